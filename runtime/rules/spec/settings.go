// Package spec describes a system as plain data: its types, settings, instances and routes.
// Models are checked in these terms, and generated programs state themselves in them.
//
// What v0.1.0 exported stays, and so do the types and fields that generated code or packages inspection and frames
// name. The rest is for robogen's own use, and may change in any release.
package spec

import (
	"cmp"
	"maps"
	"time"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Policy says when a leaf activates.
type Policy string

// The policies.
const (
	FIFO         Policy = "fifo"
	Triggered    Policy = "triggered"
	Periodic     Policy = "periodic"
	Synchronized Policy = "synchronized"
)

// Match says how a synchronized leaf chooses its sets.
type Match string

// The ways of matching.
const (
	First   Match = "first"
	Nearest Match = "nearest"
)

// OnError says what follows an error or a panic in user code.
type OnError string

// The reactions to an error.
const (
	Stop     OnError = "stop"
	Continue OnError = "continue"
	Restart  OnError = "restart"
)

// Overflow says what a full connection does with one more sample.
type Overflow string

// The reactions to overflow.
const (
	DropOldest Overflow = "drop_oldest"
	DropNewest Overflow = "drop_newest"
	Block      Overflow = "block"
)

// Where holds the place at which each setting was written, by key. Generated code leaves it nil.
type Where map[string]diag.Pos

func (w Where) over(base Where) Where {
	if len(w) == 0 {
		return base
	}
	merged := Where{}
	maps.Copy(merged, base)
	maps.Copy(merged, w)
	return merged
}

// Run holds a leaf's run settings. A zero field is not set.
type Run struct {
	Policy    Policy
	Trigger   string
	Period    Period
	Tolerance *time.Duration
	Match     Match
	Sync      []string
	Thread    string
	OnError   OnError
	Where     Where
}

// Over returns base with r's settings in place of its own.
func (r Run) Over(base Run) Run {
	if r.Policy != "" && r.Policy != base.Policy {
		// These belonged to the policy that r replaces.
		base.Trigger, base.Tolerance, base.Match, base.Sync = "", nil, "", nil
	}
	if r.Sync == nil {
		r.Sync = base.Sync
	}
	r.Policy = cmp.Or(r.Policy, base.Policy)
	r.Trigger = cmp.Or(r.Trigger, base.Trigger)
	r.Period = cmp.Or(r.Period, base.Period)
	r.Tolerance = cmp.Or(r.Tolerance, base.Tolerance)
	r.Match = cmp.Or(r.Match, base.Match)
	r.Thread = cmp.Or(r.Thread, base.Thread)
	r.OnError = cmp.Or(r.OnError, base.OnError)
	r.Where = r.Where.over(base.Where)
	return r
}

// Link holds a connection's settings. A zero field is not set.
type Link struct {
	Buffer    int
	Overflow  Overflow
	MinPeriod *time.Duration
	MaxRate   Period
	MaxAge    *time.Duration
	Timeout   *time.Duration // between service ports
	Where     Where
}

// Over returns base with l's settings in place of its own.
func (l Link) Over(base Link) Link {
	return Link{
		Buffer:    cmp.Or(l.Buffer, base.Buffer),
		Overflow:  cmp.Or(l.Overflow, base.Overflow),
		MinPeriod: cmp.Or(l.MinPeriod, base.MinPeriod),
		MaxRate:   cmp.Or(l.MaxRate, base.MaxRate),
		MaxAge:    cmp.Or(l.MaxAge, base.MaxAge),
		Timeout:   cmp.Or(l.Timeout, base.Timeout),
		Where:     l.Where.over(base.Where),
	}
}

// Input holds the settings of an input port.
type Input struct {
	Link     Link // defaults for the connections into it
	Optional bool
	Borrow   bool
	History  int
	// Deadline is how long it may go without a sample, or 0 for any time.
	Deadline time.Duration
	// AwaitFrame is the frame from which a sample's own must be found before it is taken, or "". In a model it may be "$param".
	AwaitFrame string
}

// Output holds the settings of an output port.
type Output struct {
	Latched bool
}

// OrZero returns an optional duration, or 0 where it is not set.
func OrZero(d *time.Duration) time.Duration {
	if d == nil {
		return 0
	}
	return *d
}
