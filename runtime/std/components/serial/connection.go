package serial

import (
	"context"
	"errors"
	"syscall"
	"time"

	tty "go.bug.st/serial"
)

const (
	// chunkSize fits a driver's emptied buffer, so that a blocked write returns once that is discarded.
	chunkSize = 1024
	// lastWords is how long the end of the program waits for bytes that are still to be sent.
	lastWords = 500 * time.Millisecond
)

var errStalled = errors.New("the device takes no more bytes")

// connection is one time for which the port is open. It has a goroutine that reads and one that writes.
type connection struct {
	port   tty.Port
	outbox *outbox
	// patience is how long one write may take.
	patience time.Duration
}

// run returns when the port fails or ctx ends, and closes the port.
func (c *connection) run(ctx context.Context, received func([]byte)) error {
	alive, fail := context.WithCancelCause(context.WithoutCancel(ctx))
	defer fail(nil)
	read, written := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(read)
		fail(c.read(received))
	}()
	go func() {
		defer close(written)
		fail(c.write(alive, ctx.Done(), fail))
	}()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(lastWords, func() { fail(errStalled) }) })()

	<-alive.Done()
	cause := context.Cause(alive)
	if !errors.Is(cause, context.Canceled) {
		c.discard(written)
	}
	_ = c.port.Close() // it is of no more use either way
	<-read
	return cause
}

func (c *connection) read(received func([]byte)) error {
	buffer := make([]byte, 4096)
	for {
		n, err := c.port.Read(buffer)
		if n > 0 {
			received(buffer[:n])
		}
		if err != nil {
			return err
		}
	}
}

// write sends what comes into the outbox. Once ending is closed it sends the rest, and returns nil.
func (c *connection) write(alive context.Context, ending <-chan struct{}, fail func(error)) error {
	buffer := make([]byte, chunkSize)
	for last := false; !last; {
		select {
		case <-alive.Done():
			return nil
		case <-ending:
			last = true
		case <-c.outbox.ready:
		}
		for chunk := c.outbox.take(buffer); len(chunk) > 0; chunk = c.outbox.take(buffer) {
			watchdog := time.AfterFunc(c.patience, func() { fail(errStalled) })
			err := c.writeAll(alive, chunk)
			watchdog.Stop()
			if err != nil {
				return err
			}
		}
	}
	return c.port.Drain()
}

func (c *connection) writeAll(alive context.Context, chunk []byte) error {
	for len(chunk) > 0 && alive.Err() == nil {
		n, err := c.port.Write(chunk)
		if err != nil && !errors.Is(err, syscall.EINTR) {
			return err
		}
		chunk = chunk[n:]
	}
	return alive.Err()
}

// discard empties the driver's buffer, whose bytes would go out late. That also frees a blocked writer, as closing
// the port would not. One that stays blocked writes nothing further.
func (c *connection) discard(written <-chan struct{}) {
	for range 10 {
		_ = c.port.ResetOutputBuffer() // a port that is gone has none
		select {
		case <-written:
			_ = c.port.ResetOutputBuffer() // the freed write has filled it again
			return
		case <-time.After(50 * time.Millisecond):
		}
	}
}
