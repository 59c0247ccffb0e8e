package serial

import (
	"context"
	"errors"
	"time"

	tty "go.bug.st/serial"

	"github.com/robogen/robogen/runtime/std/datatypes"
)

const firstRetryDelay = 10 * time.Millisecond

var (
	parities = map[datatypes.Parity]tty.Parity{
		datatypes.ParityNone: tty.NoParity, datatypes.ParityOdd: tty.OddParity, datatypes.ParityEven: tty.EvenParity,
	}
	stopBits = map[uint8]tty.StopBits{1: tty.OneStopBit, 2: tty.TwoStopBits}
)

// keepOpen serves the port until ctx ends. It waits in real time, since a device knows no other.
func (c *Serial) keepOpen(ctx context.Context) error {
	delay := firstRetryDelay
	told := "" // the error that the log has already
	for ctx.Err() == nil {
		port, err := c.open()
		if err == nil {
			began := time.Now()
			c.serve(ctx, port)
			told = ""
			// A device that fails as soon as it is opened is not tried ever faster.
			if time.Since(began) > c.Params.MaxRetryDelay {
				delay = firstRetryDelay
			}
		} else if err.Error() != told {
			told = err.Error()
			c.Log().Warn("cannot open the port, and will keep trying", "device", c.Params.Device, "error", err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(delay):
		}
		delay = min(2*delay, c.Params.MaxRetryDelay)
	}
	return ctx.Err()
}

// open returns the port without what the device sent while nobody listened.
func (c *Serial) open() (tty.Port, error) {
	p := &c.Params
	port, err := tty.Open(p.Device, &tty.Mode{
		BaudRate: int(p.Baud), DataBits: int(p.DataBits), Parity: parities[p.Parity], StopBits: stopBits[p.StopBits],
	})
	if err != nil {
		return nil, err
	}
	if err := port.ResetInputBuffer(); err != nil {
		return nil, errors.Join(err, port.Close())
	}
	return port, nil
}

func (c *Serial) serve(ctx context.Context, port tty.Port) {
	box := newOutbox(c.Clock(), int(c.Params.SendBuffer))
	c.outbox.Store(box)
	c.Log().Info("the port is open", "device", c.Params.Device)
	c.Out.Connected.Post(true, box.opened)

	line := connection{port: port, outbox: box, patience: patienceAt(c.Params.Baud)}
	err := line.run(ctx, func(data []byte) { c.Out.Received.Post(data, c.Clock()) })

	c.outbox.Store(nil)
	if !errors.Is(err, context.Canceled) {
		c.Log().Warn("the port has failed", "device", c.Params.Device, "error", err, "unsent_bytes", box.size())
	}
	if ctx.Err() == nil {
		c.Out.Connected.Post(false, c.Clock())
	}
}

// patienceAt returns a second more than a sound line needs to empty a driver's buffer, twice over.
func patienceAt(baud int32) time.Duration {
	const bufferBits = 2 * 4096 * 12
	return time.Second + bufferBits*time.Second/time.Duration(baud)
}
