// Package route plans ways across an occupancy grid.
package route

import (
	"math"
	"slices"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/pose"
)

// comfort is the distance, beyond the clearance, that a way keeps where it can.
const comfort = 0.5

type cell struct {
	centre   pose.Vector
	room     float64 // to the nearest wall or obstacle, as far as that matters
	cost     float64 // of the best way here
	previous *cell   // on that way
}

type grid struct {
	navmsgs.MapMetaData
	cells []cell
}

// Plan returns the points of a way that ends at to, or nil. The way keeps a clearance from the obstacles,
// and from all cells that are not known to be free.
func Plan(floor navmsgs.OccupancyGrid, obstacles []pose.Vector, clearance float64, from, to pose.Vector) []pose.Vector {
	if len(floor.Data) == 0 {
		return nil
	}
	g := newGrid(floor, slices.Clip(obstacles), clearance+comfort)
	start, end := g.around(from, 0), g.around(to, 0)
	if len(start) == 0 || len(end) == 0 {
		return nil
	}
	g.flood(start[0], clearance)
	if math.IsInf(end[0].cost, 1) || end[0].room < clearance {
		return nil
	}
	way := []pose.Vector{to}
	for c := end[0].previous; c != nil; c = c.previous {
		way = append(way, c.centre)
	}
	slices.Reverse(way)
	return way
}

func newGrid(floor navmsgs.OccupancyGrid, obstacles []pose.Vector, reach float64) grid {
	g := grid{floor.Info, make([]cell, len(floor.Data))}
	for i, occupancy := range floor.Data {
		middle := pose.Vector{X: float64(i%int(g.Width)) + 0.5, Y: float64(i/int(g.Width)) + 0.5}
		g.cells[i] = cell{centre: pose.FromPose(g.Origin).Apply(middle.Scale(float64(g.Resolution))), room: reach, cost: math.Inf(1)}
		if occupancy != 0 {
			obstacles = append(obstacles, g.cells[i].centre)
		}
	}
	for _, obstacle := range obstacles {
		for _, c := range g.around(obstacle, int(reach/float64(g.Resolution))+1) {
			c.room = min(c.room, math.Hypot(c.centre.X-obstacle.X, c.centre.Y-obstacle.Y))
		}
	}
	return g
}

// around returns the cells that lie within some steps of a point.
func (g grid) around(point pose.Vector, steps int) []*cell {
	point = pose.FromPose(g.Origin).Inverse().Apply(point).Scale(1 / float64(g.Resolution))
	column, row := int(math.Floor(point.X)), int(math.Floor(point.Y))
	cells := make([]*cell, 0, (2*steps+1)*(2*steps+1))
	for y := max(row-steps, 0); y <= min(row+steps, int(g.Height)-1); y++ {
		for x := max(column-steps, 0); x <= min(column+steps, int(g.Width)-1); x++ {
			cells = append(cells, &g.cells[y*int(g.Width)+x])
		}
	}
	return cells
}

// flood finds the best way to each cell. A robot that is too close to something already may still move away from it.
func (g grid) flood(start *cell, clearance float64) {
	start.cost = 0
	for queue := []*cell{start}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		for _, next := range g.around(here.centre, 1) {
			unease := (clearance + comfort - next.room) / comfort
			cost := here.cost + next.centre.Sub(here.centre).Length()*(1+3*unease*unease)
			if cost < next.cost && (next.room >= clearance || next.room > here.room) {
				next.cost = cost
				next.previous = here
				queue = append(queue, next)
			}
		}
	}
}
