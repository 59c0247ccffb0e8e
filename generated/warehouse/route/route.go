// Package route plans ways across an occupancy grid.
package route

import (
	"container/heap"
	"math"
	"slices"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/pose"
)

// comfort is the distance, beyond the clearance, that a way keeps where it can.
const comfort = 0.5

// Planner knows a map.
type Planner struct {
	origin        pose.Planar
	width, height int
	resolution    float64
	clearance     float64
	room          []float64 // from each cell's centre to the nearest wall, as far as that matters
}

// New returns a planner whose ways keep a clearance from all cells that are not known to be free.
func New(grid navmsgs.OccupancyGrid, clearance float64) *Planner {
	p := &Planner{
		origin:     pose.FromPose(grid.Info.Origin).Planar(),
		width:      int(grid.Info.Width),
		height:     int(grid.Info.Height),
		resolution: float64(grid.Info.Resolution),
		clearance:  clearance,
		room:       slices.Repeat([]float64{clearance + comfort}, len(grid.Data)),
	}
	for cell, occupancy := range grid.Data {
		if occupancy != 0 {
			p.crowd(p.room, p.centre(cell), p.resolution/2)
		}
	}
	return p
}

func (p *Planner) centre(cell int) pose.Vector {
	return pose.Vector{X: float64(cell%p.width) + 0.5, Y: float64(cell/p.width) + 0.5}.Scale(p.resolution)
}

// around returns the cells that lie within some steps of a point, which counts from the grid's origin.
func (p *Planner) around(point pose.Vector, steps int) []int {
	column, row := int(math.Floor(point.X/p.resolution)), int(math.Floor(point.Y/p.resolution))
	cells := make([]int, 0, (2*steps+1)*(2*steps+1))
	for y := max(row-steps, 0); y <= min(row+steps, p.height-1); y++ {
		for x := max(column-steps, 0); x <= min(column+steps, p.width-1); x++ {
			cells = append(cells, y*p.width+x)
		}
	}
	return cells
}

// crowd takes room away from the cells near a disc.
func (p *Planner) crowd(room []float64, centre pose.Vector, radius float64) {
	for _, cell := range p.around(centre, int((p.clearance+comfort)/p.resolution)+1) {
		room[cell] = min(room[cell], p.centre(cell).Sub(centre).Length()-radius)
	}
}

// Plan returns the points of a way that ends at to, or nil. It also keeps clear of some obstacles.
func (p *Planner) Plan(from, to pose.Vector, obstacles []pose.Vector) []pose.Vector {
	onGrid := p.origin.Inverse()
	start, end := p.around(onGrid.Apply(from), 0), p.around(onGrid.Apply(to), 0)
	if len(start) == 0 || len(end) == 0 {
		return nil
	}
	room := slices.Clone(p.room)
	for _, obstacle := range obstacles {
		obstacle.Z = 0
		p.crowd(room, onGrid.Apply(obstacle), 0)
	}
	previous := p.search(room, start[0], end[0])
	if previous == nil {
		return nil
	}
	way := []pose.Vector{to}
	for cell := previous[end[0]]; cell != start[0]; cell = previous[cell] {
		way = append(way, p.origin.Apply(p.centre(cell)))
	}
	slices.Reverse(way)
	return way
}

// search is A*. It returns the cell from which each was reached, or nil.
func (p *Planner) search(room []float64, start, end int) (previous []int) {
	previous = slices.Repeat([]int{start}, len(room))
	cost := slices.Repeat([]float64{math.Inf(1)}, len(room))
	cost[start] = 0
	for open := (&frontier{{cell: start}}); open.Len() > 0; {
		here := heap.Pop(open).(lead).cell
		if here == end {
			return previous
		}
		for _, next := range p.around(p.centre(here), 1) {
			// A robot that is too close to something already may still move away from it.
			if room[next] < p.clearance && (room[next] <= max(room[here], 0) || next == end) {
				continue
			}
			unease := (p.clearance + comfort - room[next]) / comfort
			total := cost[here] + p.centre(next).Sub(p.centre(here)).Length()*(1+3*unease*unease)
			if total < cost[next] {
				cost[next] = total
				previous[next] = here
				heap.Push(open, lead{next, total + p.centre(end).Sub(p.centre(next)).Length()})
			}
		}
	}
	return nil
}

// Length returns the length of a way from a point on.
func Length(from pose.Vector, way []pose.Vector) (length float64) {
	for _, point := range way {
		length += point.Sub(from).Length()
		from = point
	}
	return length
}

type lead struct {
	cell     int
	estimate float64
}

// frontier is a heap, with the best lead first.
type frontier []lead

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].estimate < (*f)[j].estimate }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(x any)         { *f = append(*f, x.(lead)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
