// Package mapfile reads the maps of Nav2's map server: a YAML file, and the PGM or PNG image that it names.
package mapfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Limits on an image. The cells cover 500 m by 500 m at 5 cm.
const (
	maxCells      = 100_000_000
	maxImageBytes = 512 << 20
)

// Load reads the map that a YAML file describes, and leaves its header to the caller.
// A warning is about a key that looks misspelled.
func Load(path string) (grid navmsgs.OccupancyGrid, warnings []string, err error) {
	var diags diag.List
	grid = load(path, &diags)
	if diags.Failed() {
		return navmsgs.OccupancyGrid{}, nil, errors.New(strings.TrimSpace(diags.String()))
	}
	for _, warning := range diags.All() {
		warnings = append(warnings, fmt.Sprintf("%s: %s", warning.Pos, warning.Message))
	}
	return grid, warnings, nil
}

func load(path string, diags *diag.List) (grid navmsgs.OccupancyGrid) {
	text, err := readFile(path, rules.MaxFileSize)
	if err != nil {
		problem := diags.Errorf(diag.WholeFile(path), "cannot read the map: %v", err)
		if folder, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
			problem.Hintf("the path counts from the folder in which the program runs, %s", folder)
		}
		return grid
	}
	d := describe(path, text, diags)
	if diags.Failed() {
		return grid
	}
	imagePath := rules.RelativeTo(path, d.image.Text)
	image, err := readPicture(imagePath)
	if err != nil {
		diags.Errorf(d.image.Pos, "cannot read the image %s: %v", imagePath, err)
		return grid
	}
	return d.grid(image)
}

func readPicture(path string) (*picture, error) {
	data, err := readFile(path, maxImageBytes)
	if err != nil {
		return nil, err
	}
	return decode(data, maxCells)
}

// readFile looks before it opens, since a pipe would block and a device might never end.
func readFile(path string, limit int64) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, cause(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > limit:
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", limit>>20)
	}
	data, err := os.ReadFile(path)
	return data, cause(err)
}

func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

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
			row[x] = d.occupancy(image.at(x, y), image.hasAlpha)
		}
	}
	return grid
}

// The values of a cell.
const (
	unknown  = -1
	free     = 0
	occupied = 100
)

// occupancy is Nav2's rule for one pixel.
func (d *description) occupancy(p pixel, hasAlpha bool) int8 {
	shade := float64(p.colours) / 3 / full
	if d.mode == trinary && hasAlpha {
		shade = float64(p.colours+p.alpha) / 4 / full
	}
	if d.mode == raw {
		if value := math.Round(shade * 255); value <= occupied {
			return int8(value)
		}
		return unknown
	}
	chance := 1 - shade
	if d.negate {
		chance = shade
	}
	switch {
	case d.mode == scale && p.alpha != full:
		return unknown
	case chance > d.occupiedThreshold:
		return occupied
	case chance < d.freeThreshold:
		return free
	case d.mode == trinary:
		return unknown
	case d.occupiedThreshold == d.freeThreshold:
		return occupied // there is no range to scale, and Nav2 divides by zero
	}
	return int8(math.RoundToEven((chance - d.freeThreshold) / (d.occupiedThreshold - d.freeThreshold) * 100))
}
