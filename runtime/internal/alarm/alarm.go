// Package alarm is a timer that is as punctual as the platform allows.
package alarm

import "time"

// Timer wakes one waiting goroutine. It may wake it early, so the waiter checks its own clock.
type Timer interface {
	// Set makes Wait return after d, in place of any earlier setting. Calls must not overlap.
	Set(d time.Duration)
	// Wait blocks until the set time has come. It returns false once the timer is closed.
	Wait() bool
	Close()
}

// Portable returns a Timer on Go's own timers, which can be a millisecond late.
func Portable() Timer {
	t := &portable{timer: time.NewTimer(time.Hour), closed: make(chan struct{})}
	t.timer.Stop()
	return t
}

type portable struct {
	timer  *time.Timer
	closed chan struct{}
}

func (t *portable) Set(d time.Duration) { t.timer.Reset(d) }

func (t *portable) Wait() bool {
	select {
	case <-t.timer.C:
		return true
	case <-t.closed:
		return false
	}
}

func (t *portable) Close() {
	t.timer.Stop()
	close(t.closed)
}
