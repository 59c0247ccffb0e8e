package serial

import (
	"errors"
	"sync/atomic"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// Serial is a serial port, which is opened again whenever it fails or is missing. Bytes that it cannot send in time are
// dropped with a warning, and never reach a later connection.
type Serial struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	started rt.Time
	// outbox is that of the open connection, or nil.
	outbox             atomic.Pointer[outbox]
	closed, overflowed sanity.Warning
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Serial) Start() error {
	// Start of user code start
	if c.Params.Device == "" {
		return errors.New("device is empty; name a port, such as /dev/ttyUSB0")
	}
	c.started = c.Now()
	c.Out.Connected.Write(false)
	c.Go(c.keepOpen)
	return nil
	// End of user code
}

// OnSend handles a sample from the input send.
// Wait for connected before the first.
func (c *Serial) OnSend(msg rt.Msg[[]byte]) error {
	// Start of user code on.send
	// A sample may have waited in the input's queue while the port opened. A stamp from before the start is another clock's.
	switch box := c.outbox.Load(); {
	case box == nil || c.started <= msg.Stamp && msg.Stamp < box.opened:
		c.closed.Log(c.Instance, "a sample is dropped, since the port was not open", "device", c.Params.Device)
	case !box.put(msg.Data):
		c.overflowed.Log(c.Instance, "a sample is dropped, since send_buffer is full", "device", c.Params.Device)
	}
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Serial) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Serial) Stop() error {
	// Start of user code stop
	c.Out.Connected.Write(false)
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
