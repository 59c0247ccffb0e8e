package mapfile

import (
	"math"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
)

// The values of a cell.
const (
	unknown  = -1
	free     = 0
	occupied = 100
)

// grid turns an image, whose first row is the top, into a grid, whose first row is the bottom.
func (d *description) grid(image *picture) (grid navmsgs.OccupancyGrid) {
	grid.Info.Resolution = float32(d.resolution)
	grid.Info.Width = uint32(image.width)
	grid.Info.Height = uint32(image.height)
	grid.Info.Origin.Position.X = d.x
	grid.Info.Origin.Position.Y = d.y
	grid.Info.Origin.Orientation.Z, grid.Info.Origin.Orientation.W = math.Sincos(d.yaw / 2)
	grid.Data = make([]int8, image.width*image.height)
	for y := range image.height {
		row := grid.Data[(image.height-1-y)*image.width:]
		for x := range image.width {
			row[x] = d.occupancy(image.at(x, y))
		}
	}
	return grid
}

// occupancy is Nav2's rule for one pixel.
func (d *description) occupancy(p pixel) int8 {
	if d.mode == raw {
		if value := math.Round(float64(p.brightness) / widen); value <= occupied {
			return int8(value)
		}
		return unknown
	}
	chance := float64(full-p.brightness) / full
	if d.negate {
		chance = float64(p.brightness) / full
	}
	switch {
	case !p.opaque:
		return unknown
	case chance <= d.freeThreshold:
		return free
	case chance >= d.occupiedThreshold:
		return occupied
	case d.mode == trinary:
		return unknown
	}
	return int8(math.Round((chance - d.freeThreshold) / (d.occupiedThreshold - d.freeThreshold) * occupied))
}

// freesTheUnmapped spots the maps of Nav2's saver from before mid-2025, which slam_toolbox uses too. It wrote
// three shades, and a free_thresh of 0.25 that takes in the one for unknown cells.
func (d *description) freesTheUnmapped(image *picture) (found bool) {
	unmapped := grey(205 * widen)
	if d.mode != trinary || d.occupancy(unmapped) != free {
		return false
	}
	for y := range image.height {
		for x := range image.width {
			switch image.at(x, y) {
			case unmapped:
				found = true
			case grey(0), grey(254 * widen):
			default:
				return false
			}
		}
	}
	return found
}
