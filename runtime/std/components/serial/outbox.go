package serial

import (
	"bytes"
	"sync"

	rt "github.com/robogen/robogen/runtime"
)

// outbox holds the bytes that wait for one connection, and dies with it. The leaf puts, and one goroutine takes.
type outbox struct {
	opened rt.Time
	limit  int
	// ready holds a token whenever something has been put since the taker last looked.
	ready chan struct{}

	mu      sync.Mutex
	waiting bytes.Buffer
}

func newOutbox(opened rt.Time, limit int) *outbox {
	return &outbox{opened: opened, limit: limit, ready: make(chan struct{}, 1)}
}

// put takes all of a sample or none, and never waits for the port. An empty outbox takes any size.
func (o *outbox) put(data []byte) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.waiting.Len() > 0 && o.waiting.Len()+len(data) > o.limit {
		return false
	}
	o.waiting.Write(data)
	select {
	case o.ready <- struct{}{}:
	default:
	}
	return true
}

// take moves the oldest bytes into a buffer, and returns the part that they fill.
func (o *outbox) take(buffer []byte) []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	return buffer[:copy(buffer, o.waiting.Next(len(buffer)))]
}

func (o *outbox) size() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.waiting.Len()
}
