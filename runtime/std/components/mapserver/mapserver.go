package mapserver

import (
	"github.com/robogen/robogen/runtime/std/internal/mapfile"
)

// MapServer reads a map in Nav2's format at its start.
type MapServer struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *MapServer) Start() error {
	// Start of user code start
	grid, warnings, err := mapfile.Load(c.Params.File)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		c.Log().Warn(warning)
	}
	grid.Header.FrameID = c.Params.Frame
	grid.Header.Stamp = c.Now()
	grid.Info.MapLoadTime = c.Now()
	c.Out.Map.Write(grid)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *MapServer) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *MapServer) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
