// Package mapfile reads the maps of Nav2's map server: a YAML file, and the PGM or PNG image that it names.
package mapfile

import (
	"errors"
	"fmt"
	"io/fs"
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
// A warning is about a key or a value that looks mistaken.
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
	if d.freesTheUnmapped(image) {
		diags.Warnf(d.freeThresholdPos, "this free_thresh makes free space of the grey that Nav2 saves for unknown cells; write 0.196 to keep them unknown")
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
