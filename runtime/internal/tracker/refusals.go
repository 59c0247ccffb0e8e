package tracker

import (
	"slices"
	"strings"
	"sync"

	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/frametree"
)

// The names of frames come from samples, so what is kept of them is bounded.
const (
	maxNamed      = 100
	maxNameLength = 200
	otherFrames   = "(others)"
)

// refusals counts by frame and reason.
type refusals struct {
	mu     sync.Mutex
	counts []observe.Refusal
}

// add returns the count that it has added to.
func (r *refusals) add(refusal *frametree.Refusal) uint64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	frame, reason := refusal.Child[:min(len(refusal.Child), maxNameLength)], refusal.Reason.String()
	i := r.index(frame, reason)
	if i < 0 && len(r.counts) >= maxNamed {
		frame = otherFrames
		i = r.index(frame, reason)
	}
	if i < 0 {
		i = len(r.counts)
		r.counts = append(r.counts, observe.Refusal{Frame: strings.Clone(frame), Reason: reason})
	}
	r.counts[i].Count += uint64(max(refusal.Samples, 1))
	return r.counts[i].Count
}

func (r *refusals) index(frame, reason string) int {
	return slices.IndexFunc(r.counts, func(c observe.Refusal) bool { return c.Frame == frame && c.Reason == reason })
}

// Refusals implements ports.Frames.
func (t *Tracker) Refusals() []observe.Refusal {
	t.refusals.mu.Lock()
	defer t.refusals.mu.Unlock()
	return slices.Clone(t.refusals.counts)
}
