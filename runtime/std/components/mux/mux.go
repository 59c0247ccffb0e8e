package mux

import (
	"slices"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// Mux: Passes on the commands of the first source that has not fallen silent. It commands a stop when that one
// does, for a command that is not finite, while it is locked, and when the program ends.
type Mux struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	live     [len(Inputs{}.Source)]bool
	locked   bool
	selected int
	invalid  sanity.Warning
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Mux) Start() error {
	// Start of user code start
	c.locked = c.Params.LockHeartbeat
	c.selected = none
	c.Out.Selected.Write(none)
	return nil
	// End of user code
}

// OnSource handles a sample from the input source.
// The lower its number, the higher its priority.
func (c *Mux) OnSource(i int, msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.source
	c.live[i] = true
	c.choose()
	if c.selected == i {
		c.Out.Command.Write(sanity.Command(c.Instance, &c.invalid, msg.Data))
	} else if c.locked {
		c.halt() // again, in case a reader has missed it
	}
	return nil
	// End of user code
}

// MissedSource runs once for each silence in which the input source misses its deadline.
func (c *Mux) MissedSource(i int) error {
	// Start of user code missed.source
	c.live[i] = false
	if c.selected == i {
		c.halt() // what the next source said last may be nearly as old
	}
	c.choose()
	return nil
	// End of user code
}

// OnLock handles a sample from the input lock.
// Its deadline matters only with lock_heartbeat.
func (c *Mux) OnLock(msg rt.Msg[bool]) error {
	// Start of user code on.lock
	c.lock(msg.Data)
	return nil
	// End of user code
}

// MissedLock runs once for each silence in which the input lock misses its deadline.
func (c *Mux) MissedLock() error {
	// Start of user code missed.lock
	if c.Params.LockHeartbeat {
		c.Log().Warn("the lock is silent, which locks")
		c.lock(true)
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Mux) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Mux) Stop() error {
	// Start of user code stop
	c.halt()
	return nil
	// End of user code
}

// Start of user code helpers

const none = -1

func (c *Mux) halt() { c.Out.Command.Write(geometrymsgs.Twist{}) }

func (c *Mux) lock(locked bool) {
	if locked {
		c.halt()
	}
	c.locked = locked
	c.choose()
}

func (c *Mux) choose() {
	first := none
	if !c.locked {
		first = slices.Index(c.live[:], true)
	}
	if first != c.selected {
		c.selected = first
		c.Out.Selected.Write(int8(first))
	}
}

// End of user code
