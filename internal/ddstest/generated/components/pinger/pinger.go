package pinger

import (
	"fmt"
	"time"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/geometrymsgs"
	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/sensormsgs"
	"github.com/robogen/robogen/internal/ddstest/pattern"
)

// Pinger times samples through an echo, as a peer's role ping does, and ends the run.
type Pinger struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	image      sensormsgs.Image
	probed     int64 // how many echoes had come at the last tick
	running    bool
	sent, back int64
	began      time.Time
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Pinger) Start() error {
	// Start of user code start
	c.image = pattern.Image(1, uint32(c.Params.Size))
	return nil
	// End of user code
}

// OnTwist handles a sample from the input twist.
func (c *Pinger) OnTwist(msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.twist
	c.receive()
	return nil
	// End of user code
}

// OnImage handles a sample from the input image.
func (c *Pinger) OnImage(msg rt.Msg[sensormsgs.Image]) error {
	// Start of user code on.image
	c.receive()
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Pinger) Step() error {
	// Start of user code step
	// It sends probes until the echo has matched, and begins once those have all come back.
	switch {
	case c.running || !c.Ticked():
	case c.back == 0:
		c.send()
	case c.back != c.probed:
		c.probed = c.back
	default:
		c.running = true
		c.sent = 0
		c.back = 0
		for range c.Params.Window {
			c.send()
		}
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Pinger) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

func (c *Pinger) send() {
	c.sent++
	if c.Params.Size > 0 {
		c.Out.Image.Write(c.image)
	} else {
		c.Out.Twist.Write(geometrymsgs.Twist{})
	}
}

func (c *Pinger) receive() {
	c.back++
	warmUp := c.Params.Count / 10
	switch {
	case !c.running:
		return
	case c.back == warmUp:
		c.began = time.Now()
	case c.back == warmUp+c.Params.Count:
		fmt.Printf("pinger: %d ns each\n", time.Since(c.began).Nanoseconds()/c.Params.Count)
		c.Shutdown()
	}
	if c.sent < warmUp+c.Params.Count {
		c.send()
	}
}

// End of user code
