package engine

import "cmp"

// reason is why a sample was dropped.
type reason int

const (
	overflowed reason = iota
	throttled
	expired
	unmatched
	outOfOrder
	stopped
	lost
	malformed
	wrongType
	stale
	reasons
)

// drops counts dropped samples by reason.
type drops [reasons]gauge

var reasonNames = [reasons]string{
	"overflow", "min_period", "max_age", "unmatched", "out_of_order", "stopped", "lost", "malformed", "wrong_type", "stale",
}

// Stats are a program's counters. They add up exactly once it has ended.
type Stats struct {
	Instances   []InstanceStats   `json:"instances"`
	Connections []ConnectionStats `json:"connections"`
}

// InstanceStats are a leaf's counters.
type InstanceStats struct {
	Path        string `json:"path"`
	State       string `json:"state"`
	Activations uint64 `json:"activations"`
	MissedTicks uint64 `json:"missed_ticks"`
	Errors      uint64 `json:"errors"`
	Restarts    uint64 `json:"restarts"`
	// LatePosts counts samples that were posted when the run was already ending, and so not sent.
	LatePosts uint64          `json:"late_posts"`
	LastError string          `json:"last_error,omitempty"`
	Callbacks []CallbackStats `json:"callbacks,omitempty"`
}

// ConnectionStats are a connection's counters: Written = Taken + Dropped + Queued.
type ConnectionStats struct {
	From    string `json:"from"`
	To      string `json:"to"`
	Written uint64 `json:"written"`
	Taken   uint64 `json:"taken"`
	Dropped uint64 `json:"dropped"`
	Queued  uint64 `json:"queued"`
	// Reasons divides Dropped. It has no zero entries.
	Reasons map[string]uint64 `json:"reasons,omitempty"`
}

// Stats reads the counters of an assembled program. Any goroutine may call it, at any time.
func (p *Program) Stats() Stats {
	var stats Stats
	for _, l := range p.leaves {
		if l.absent {
			continue
		}
		lastError := cmp.Or(l.lastError.Load(), new(string))
		stats.Instances = append(stats.Instances, InstanceStats{
			Path: l.spec.Name(), State: stateNames[l.state.get()],
			Activations: l.countActivations(), MissedTicks: l.ticks.missed.get(),
			Errors: l.errors.get(), Restarts: l.restarts.total.get(), LatePosts: l.tasks.late.get(),
			LastError: *lastError, Callbacks: l.callbackStats(),
		})
	}
	for _, k := range p.links {
		stats.Connections = append(stats.Connections, k.stats())
	}
	return stats
}

func (k *link) stats() ConnectionStats {
	stats := ConnectionStats{From: k.source, To: k.route.To.Path(), Taken: k.countTaken(), Queued: k.length() + k.staged.get()}
	for why, name := range reasonNames {
		if n := k.refused[why].get() + k.discarded[why].get(); n > 0 {
			if stats.Reasons == nil {
				stats.Reasons = map[string]uint64{}
			}
			stats.Reasons[name] = n
			stats.Dropped += n
		}
	}
	stats.Written = k.output.Written() + k.repeated.get()
	return stats
}

func (k *link) countTaken() uint64 { return k.taken.get() + k.expressed.get() }

func (l *Leaf) countActivations() uint64 {
	if l.express == nil {
		return l.activations.get()
	}
	return l.activations.get() + l.links[0].expressed.get()
}
