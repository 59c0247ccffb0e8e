package rosnode

import (
	"sync"
	"time"
)

// maxBacklog is how many callbacks may be due before what arrives is dropped.
const maxBacklog = 1024

// guard is the lock of an endpoint's state, with the callbacks that are due once it is released. Whoever finds
// nobody else running them runs them all, so they keep their order and may call back in.
type guard struct {
	mu      sync.Mutex
	due     []func()
	running bool
	idle    chan struct{} // set by close while callbacks run, and closed after the last
	closed  bool
}

// do runs change under the lock, and then the callbacks. It reports false, and runs nothing, after close.
func (g *guard) do(change func()) bool {
	g.mu.Lock()
	if g.closed {
		g.mu.Unlock()
		return false
	}
	change()
	g.release()
	return true
}

func (g *guard) release() {
	if g.running {
		g.mu.Unlock()
		return
	}
	g.running = true
	for len(g.due) > 0 {
		batch := g.due
		g.due = nil
		g.mu.Unlock()
		for _, callback := range batch {
			callback()
		}
		g.mu.Lock()
	}
	g.running = false
	if g.idle != nil {
		close(g.idle)
	}
	g.mu.Unlock()
}

// later makes a callback due. It needs the lock.
func (g *guard) later(callback func()) { g.due = append(g.due, callback) }

// overrun reports whether the callbacks do not keep up. It needs the lock.
func (g *guard) overrun() bool { return len(g.due) >= maxBacklog }

// after is do, some time from now. The change may still run after the timer was stopped, so it checks what it finds.
func (g *guard) after(wait time.Duration, change func()) *time.Timer {
	return time.AfterFunc(wait, func() { g.do(change) })
}

// close runs a last change, which may be nil, and waits for all callbacks.
func (g *guard) close(last func()) {
	g.mu.Lock()
	if last != nil {
		last()
	}
	g.closed = true
	idle := make(chan struct{})
	g.idle = idle
	g.release()
	<-idle
}

func stop(timer *time.Timer) {
	if timer != nil {
		timer.Stop()
	}
}
