package rtps

import (
	"context"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/network"
	"github.com/robogen/robogen/runtime/internal/rtps/state"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

func (p *Participant) keepReceiving(socket network.Socket) {
	buffer := make([]byte, 64<<10)
	for {
		n, from, err := socket.Receive(buffer)
		if err != nil {
			return
		}
		p.turn <- struct{}{}
		more := p.deliver(func(now time.Time) ([]stream.Delivery, bool) { return p.state.Receive(buffer[:n], from, now) })
		for more {
			more = p.deliver(p.state.Resume)
		}
		<-p.turn
	}
}

// deliver takes one step through a datagram under the lock, and calls the readers without it.
func (p *Participant) deliver(step func(now time.Time) ([]stream.Delivery, bool)) (more bool) {
	var ready []stream.Delivery
	p.change(func(now time.Time) { ready, more = step(now) })
	for i := range ready {
		ready[i].Reader.OnSample(&ready[i])
	}
	return more
}

// alarm is only ever brought forward, since setting a timer for each sample would cost more than ringing in vain.
type alarm struct {
	timer *time.Timer
	due   time.Time
}

func newAlarm() alarm {
	timer := time.NewTimer(time.Hour)
	timer.Stop()
	return alarm{timer: timer}
}

func (a *alarm) ringBy(due, now time.Time) {
	if !due.IsZero() && (a.due.IsZero() || due.Before(a.due)) {
		a.due = due
		a.timer.Reset(due.Sub(now))
	}
}

func (p *Participant) keepTime(ctx context.Context) {
	defer p.alarm.timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-p.alarm.timer.C:
		}
		p.change(func(now time.Time) {
			p.alarm.due = time.Time{}
			p.state.Advance(now)
		})
	}
}

func (p *Participant) keepNotifying(ctx context.Context, onChange func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-p.news:
		}
		var changed bool
		var locals []*state.Local
		p.change(func(time.Time) { changed, locals = p.state.TakeChanges() })
		for _, l := range locals {
			if l.OnMatch != nil {
				l.OnMatch()
			}
		}
		if changed && onChange != nil {
			onChange()
		}
	}
}
