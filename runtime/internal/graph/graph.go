// Package graph orders the nodes of a directed graph and finds its loops.
package graph

import (
	"cmp"
	"slices"

	"github.com/robogen/robogen/runtime/internal/minheap"
)

// Graph lists the successors of each node. Nodes are numbered from 0.
type Graph [][]int

// Reversed returns g with every edge turned round.
func (g Graph) Reversed() Graph {
	reversed := make(Graph, len(g))
	for from, successors := range g {
		for _, to := range successors {
			reversed[to] = append(reversed[to], from)
		}
	}
	return reversed
}

// Groups returns, for each node, the lowest node that shares a loop with it, or else the node itself.
func (g Graph) Groups() []int {
	var finished []int
	visited := make([]bool, len(g))
	for node := range g {
		finished = g.postorder(node, visited, finished)
	}
	clear(visited)
	reversed, group := g.Reversed(), make([]int, len(g))
	var members []int
	for _, node := range slices.Backward(finished) {
		if members = reversed.postorder(node, visited, members[:0]); len(members) > 0 {
			lowest := slices.Min(members)
			for _, member := range members {
				group[member] = lowest
			}
		}
	}
	return group
}

func (g Graph) postorder(node int, visited []bool, order []int) []int {
	if visited[node] {
		return order
	}
	visited[node] = true
	for _, next := range g[node] {
		order = g.postorder(next, visited, order)
	}
	return append(order, node)
}

// Order returns the nodes so that each comes before its successors. Within a loop, and among nodes that
// are free to go next, the lower number goes first.
func (g Graph) Order() []int {
	group := g.Groups()
	members, waiting := make([][]int, len(g)), make([]int, len(g))
	for node, successors := range g {
		members[group[node]] = append(members[group[node]], node)
		for _, next := range successors {
			if group[next] != group[node] {
				waiting[group[next]]++
			}
		}
	}
	free := minheap.New(cmp.Less[int])
	for node := range g {
		if group[node] == node && waiting[node] == 0 {
			free.Push(node)
		}
	}
	order := make([]int, 0, len(g))
	for free.Len() > 0 {
		current := free.Pop()
		for _, node := range members[current] {
			order = append(order, node)
			for _, next := range g[node] {
				if other := group[next]; other != current {
					if waiting[other]--; waiting[other] == 0 {
						free.Push(other)
					}
				}
			}
		}
	}
	return order
}

// Loops returns one shortest loop through the lowest node of each group that has any, as a list of nodes.
func (g Graph) Loops() [][]int {
	group := g.Groups()
	var loops [][]int
	for node := range g {
		if group[node] == node {
			if loop := g.loopThrough(node, group); loop != nil {
				loops = append(loops, loop)
			}
		}
	}
	return loops
}

func (g Graph) loopThrough(start int, group []int) []int {
	cameFrom := map[int]int{}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		node := queue[0]
		for _, next := range g[node] {
			if next == start {
				loop := []int{node}
				for ; node != start; node = cameFrom[node] {
					loop = append(loop, cameFrom[node])
				}
				slices.Reverse(loop)
				return loop
			}
			if _, seen := cameFrom[next]; !seen && group[next] == start {
				cameFrom[next] = node
				queue = append(queue, next)
			}
		}
	}
	return nil
}
