package mux

import (
	"fmt"
	"slices"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// Mux passes on the commands of the first source that has not timed out. It commands a stop when that one does, for a
// command that is not finite, and when the program ends. While it is locked or no source speaks, it repeats the stop.
type Mux struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	sources            [len(Inputs{}.Source)]speaker
	lock               speaker
	locked             bool
	lockHasSpoken      bool
	selected           int
	moving             bool // whether the last command was other than a stop
	invalid, abandoned sanity.Warning
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Mux) Start() error {
	// Start of user code start
	for i, timeout := range c.Params.Timeouts {
		if timeout <= 0 {
			return fmt.Errorf("timeouts has %s for source_%d, and must have more than 0", timeout, i)
		}
	}
	c.locked = c.Params.LockTimeout > 0
	c.lock = speaker{live: true, heard: c.Now()} // so that a lock that never speaks times out too
	c.selected = none
	c.Out.Selected.Write(none)
	return nil
	// End of user code
}

// OnSource handles a sample from the input source.
// The lower its number, the higher its priority.
func (c *Mux) OnSource(i int, msg rt.Msg[geometrymsgs.Twist]) error {
	// Start of user code on.source
	c.sources[i] = speaker{live: true, heard: c.Now()}
	c.review()
	if c.selected == i {
		c.send(sanity.Command(c.Instance, &c.invalid, msg.Data))
	}
	return nil
	// End of user code
}

// OnLock handles a sample from the input lock.
// It holds until it says false.
func (c *Mux) OnLock(msg rt.Msg[bool]) error {
	// Start of user code on.lock
	c.lock = speaker{live: true, heard: c.Now()}
	c.lockHasSpoken = true
	c.setLocked(msg.Data)
	c.review()
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Mux) Step() error {
	// Start of user code step
	if c.Ticked() {
		c.review()
		if c.selected == none {
			c.halt() // so that the readers' deadlines tell of faults, and not of a robot at rest
		}
	}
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

// speaker is an input that times out. It has no deadline, since an idle joystick is no fault.
type speaker struct {
	live  bool
	heard rt.Time
}

// expire reports whether it has timed out since the last call.
func (s *speaker) expire(now rt.Time, timeout time.Duration) bool {
	if !s.live || now.Sub(s.heard) < timeout {
		return false
	}
	s.live = false
	return true
}

// review acts on the timeouts, and chooses the source.
func (c *Mux) review() {
	if timeout := c.Params.LockTimeout; timeout > 0 && c.lock.expire(c.Now(), timeout) {
		if c.lockHasSpoken {
			c.Log().Warn("the lock is silent, which locks")
		} else {
			c.Log().Warn("the lock has never spoken, so no command passes", "hint", "connect the input lock and repeat false on it, or set lock_timeout to 0")
		}
		c.setLocked(true)
	}
	for i := range c.sources {
		if c.sources[i].expire(c.Now(), c.Params.Timeouts[i]) && i == c.selected && c.moving {
			c.abandoned.Log(c.Instance, "a source fell silent while it drove, so the robot stops", "source", i)
			c.halt() // what the next source said last may be nearly as old
		}
	}
	first := none
	if !c.locked {
		first = slices.IndexFunc(c.sources[:], func(s speaker) bool { return s.live })
	}
	if first != c.selected {
		c.selected = first
		c.Out.Selected.Write(int8(first))
	}
}

func (c *Mux) setLocked(locked bool) {
	c.locked = locked
	if locked && c.moving {
		c.halt()
	}
}

func (c *Mux) halt() { c.send(geometrymsgs.Twist{}) }

func (c *Mux) send(command geometrymsgs.Twist) {
	c.moving = command != geometrymsgs.Twist{}
	c.Out.Command.Write(command)
}

// End of user code
