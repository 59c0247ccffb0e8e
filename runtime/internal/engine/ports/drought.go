package ports

import (
	"fmt"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// leastPatience is how long a connection may drop every sample before a warning says why.
const leastPatience = 2 * time.Second

// patience allows for the gaps that the model asks for.
func patience(route *spec.Route, pause time.Duration) time.Duration {
	return max(leastPatience, 2*(thinnedGap(route)+pause))
}

func thinnedGap(route *spec.Route) time.Duration {
	return max(spec.OrZero(route.Link.MinPeriod), meanPeriod(route.Link.MaxRate))
}

// Pauses tells how long the model lets a leaf go between two activations: by its period, and by those upstream.
type Pauses struct {
	causes map[*spec.Instance][]*spec.Route
	known  map[*spec.Instance]time.Duration
}

// NewPauses takes all the routes of a system, also those of other processes.
func NewPauses(routes []*spec.Route) Pauses {
	p := Pauses{causes: map[*spec.Instance][]*spec.Route{}, known: map[*spec.Instance]time.Duration{}}
	for _, route := range routes {
		if route.To.Activates() {
			p.causes[route.To.Owner] = append(p.causes[route.To.Owner], route)
		}
	}
	return p
}

func (p Pauses) of(leaf *spec.Instance) time.Duration {
	if _, visited := p.known[leaf]; !visited {
		p.known[leaf] = meanPeriod(leaf.Run.Period) // first, since the way upstream may lead back here
		for _, route := range p.causes[leaf] {
			p.known[leaf] = max(p.known[leaf], thinnedGap(route), p.of(route.From.Owner))
		}
	}
	return p.known[leaf]
}

// AllowFor has a link whose samples wait for an activation allow for its reader's pauses. It comes before Start.
func (k *Link) AllowFor(pauses Pauses) {
	if k.gate != nil {
		k = k.gate.exit
	}
	if !k.activates {
		k.queue.Patience = patience(k.route, pauses.of(k.route.To.Owner))
	}
}

func (k *Link) warnOfDrought(d queue.Drought) {
	k.to.set.owner.Log().Warn("samples come, and none gets through",
		"connection", k.route.String(), "reason", d.Why.String(), "cause", k.explain(d), "dropped", d.Dropped)
}

func (k *Link) explain(d queue.Drought) string {
	switch d.Why {
	case queue.Expired:
		return fmt.Sprintf("one was %s old by this run's clock, and max_age is %s", k.to.runner.Clock().Sub(d.Stamp), k.queue.MaxAge)
	case queue.Throttled, queue.Thinned:
		return fmt.Sprintf("%s goes by stamps, and these do not advance; the last was %s", d.Why, d.Stamp)
	case queue.OutOfOrder:
		return fmt.Sprintf("their stamps go back, but by too little to be a new start; the last was %s", d.Stamp)
	case queue.Unmatched:
		return "they find no partners on the other synchronized inputs"
	case queue.Overflowed:
		if d.Taken > 0 {
			return "the reader takes no more: either its code has not returned, or " + k.whyUnread()
		}
		return "the reader takes none, since " + k.whyUnread()
	default:
		return "they do not arrive fit for use from the writer's process or recording"
	}
}

func (k *Link) whyUnread() string {
	switch reader := k.route.To.Owner; {
	case reader.Policy() == spec.Synchronized:
		return "its inputs form no set"
	case reader.Policy() == spec.Triggered && !k.activates:
		return "nothing comes on its trigger " + reader.Run.Trigger
	default:
		return "it has not been activated"
	}
}
