package diagram

import "slices"

// markFeedback chooses the edges that run against the flow, so that a loop is drawn with few of them and the parts of
// a composite stay together. Left to itself, Graphviz breaks a loop wherever its search happens to close it.
func (d *Diagram) markFeedback() {
	place := map[*box]int{}
	d.looped = map[pin]bool{}
	for i, b := range d.top.inFlowOrder(d.edges) {
		place[b] = i
	}
	for i, e := range d.edges {
		if place[e.from.box] > place[e.to.box] {
			d.edges[i].feedback, d.looped[e.from], d.looped[e.to] = true, true, true
		}
	}
}

// inFlowOrder returns the boxes within f, at any depth, upstream first.
func (f *frame) inFlowOrder(edges []edge) (order []*box) {
	var groups [][]*box
	for _, b := range f.boxes {
		groups = append(groups, []*box{b})
	}
	for _, inner := range f.frames {
		groups = append(groups, inner.inFlowOrder(edges))
	}
	groupOf := map[*box]int{}
	for i, group := range groups {
		for _, b := range group {
			groupOf[b] = i
		}
	}
	var arcs []arc
	for _, e := range edges {
		if from, inside := groupOf[e.from.box]; inside {
			if to, inside := groupOf[e.to.box]; inside && from != to {
				arcs = append(arcs, arc{from, to})
			}
		}
	}
	for _, i := range fewestBackwards(len(groups), arcs) {
		order = append(order, groups[i]...)
	}
	return order
}

type arc struct{ from, to int }

// fewestBackwards orders n nodes greedily: sinks go last, sources first, and within a loop the node that sends most
// beyond what it receives.
func fewestBackwards(n int, arcs []arc) []int {
	in, out, left := make([]int, n), make([]int, n), make([]int, n)
	touching := make([][]arc, n)
	for i := range left {
		left[i] = i
	}
	for _, a := range arcs {
		out[a.from]++
		in[a.to]++
		touching[a.from], touching[a.to] = append(touching[a.from], a), append(touching[a.to], a)
	}
	var first, last []int
	for len(left) > 0 {
		at := slices.IndexFunc(left, func(i int) bool { return in[i] == 0 || out[i] == 0 })
		if at < 0 {
			at = slices.Index(left, slices.MaxFunc(left, func(a, b int) int { return out[a] - in[a] - (out[b] - in[b]) }))
		}
		node := left[at]
		if left = slices.Delete(left, at, at+1); out[node] == 0 {
			last = append(last, node)
		} else {
			first = append(first, node)
		}
		for _, a := range touching[node] {
			out[a.from]--
			in[a.to]--
		}
	}
	slices.Reverse(last)
	return append(first, last...)
}
