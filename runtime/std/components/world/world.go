package world

import (
	"time"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/datatypes/navmsgs"
	"github.com/robogen/robogen/runtime/std/internal/sim"
)

// World moves round bodies on a map, and stops them at its walls and at each other.
type World struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	world   *sim.World
	stepped rt.Time
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *World) Start() error {
	// Start of user code start
	c.world = sim.NewWorld(c.Params.Seed)
	c.stepped = c.Now()
	return nil
	// End of user code
}

// OnMap handles a sample from the input map.
// Cells of 50 and more are walls, and so is the map's edge.
func (c *World) OnMap(msg rt.Msg[navmsgs.OccupancyGrid]) error {
	// Start of user code on.map
	covered, err := c.world.SetMap(msg.Data)
	if len(covered) > 0 {
		c.Log().Warn("the new map has walls where bodies are", "bodies", covered)
	}
	return err
	// End of user code
}

// OnRequests handles a sample from the input requests.
// From every body.
func (c *World) OnRequests(msg rt.Msg[datatypes.BodyRequest]) error {
	// Start of user code on.requests
	return c.world.Request(msg.Source, msg.Data)
	// End of user code
}

// Step runs at the end of each activation.
func (c *World) Step() error {
	// Start of user code step
	c.world.Advance(min(c.Now().Sub(c.stepped), longestStep))
	c.stepped = c.Now()
	err := c.world.Admit()
	c.Out.Scene.WriteAt(*c.world.Scene(), c.Now())
	return err
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *World) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// longestStep keeps a program that was suspended from sending its bodies far on one command.
const longestStep = time.Second

// End of user code
