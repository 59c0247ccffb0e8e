package ports

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
)

// Deadline follows the silences on one input. Writers note their arrivals; the rest is for the reader's thread.
type Deadline struct {
	input    *Input
	callback invoke.Callback
	missed   func() error
	// arrived is when the last sample came, or else when the leaf started.
	arrived atomic.Int64
	// reported is when it fell in the silence for which missed ran last.
	reported clock.Time
	stale    atomic.Bool
	revived  func()
}

// noSilence is no time at which anything arrives.
const noSilence = math.MinInt64

// SetDeadline gives an input that has a deadline the code to run when that is missed.
func (in *Input) SetDeadline(callback string, missed func() error) {
	in.deadline = &Deadline{input: in, callback: in.runner.AddCallback(callback), missed: missed, revived: func() {}}
	in.deadline.arrived.Store(noSilence)
	in.attended = true
}

// Deadline returns nil for an input without one.
func (in *Input) Deadline() *Deadline { return in.deadline }

// Input returns the input that it belongs to.
func (d *Deadline) Input() *Input { return d.input }

// Code returns the callback for a silence.
func (d *Deadline) Code() (invoke.Callback, func() error) { return d.callback, d.missed }

// OnRevival has revived called, within the leaf's code, whenever a stale input takes a sample.
func (d *Deadline) OnRevival(revived func()) { d.revived = revived }

// Restart counts from a time, for a leaf that has started.
func (d *Deadline) Restart(now clock.Time) {
	d.reported = noSilence
	d.noteArrival(now)
}

func (d *Deadline) noteArrival(now clock.Time) {
	for last := d.arrived.Load(); last < int64(now); last = d.arrived.Load() {
		d.arrived.CompareAndSwap(last, int64(now))
	}
}

func (d *Deadline) length() time.Duration { return d.input.port.Input.Deadline }

// Falls returns when the deadline falls or fell, unless a sample comes first.
func (d *Deadline) Falls() clock.Time {
	arrived := clock.Time(d.arrived.Load())
	if length := d.length(); arrived < clock.Forever.Add(-length) {
		return arrived.Add(length)
	}
	return clock.Forever
}

// Report reports whether a deadline that fell at a time is news. It is not where the input has only taken a sample
// from before that silence.
func (d *Deadline) Report(fell clock.Time) (news bool) {
	news = fell != d.reported
	d.reported = fell
	return news
}

// MarkStale has Read say so until the next sample is taken.
func (d *Deadline) MarkStale() { d.stale.Store(true) }

// Stale reports whether it is marked so. Any goroutine may call it.
func (d *Deadline) Stale() bool { return d != nil && d.stale.Load() }

// Queued reports whether a sample is about to cause an activation.
func (d *Deadline) Queued() bool {
	for _, k := range d.input.links {
		if k.activates && k.queue.Waiting() || k.gate != nil && k.gate.entry.queue.Waiting() {
			return true
		}
	}
	return false
}

func (d *Deadline) noteTaken() {
	if d.Stale() {
		d.stale.Store(false)
		d.revived()
	}
}
