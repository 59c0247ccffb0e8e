package ports

import (
	"fmt"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Link is a connection: a queue, with the ports at its ends.
type Link struct {
	queue     queue.Queue
	bell      sched.Bell
	writer    *sched.Seat
	reader    *sched.Seat
	activates bool

	route    *spec.Route
	from     *sender
	to       *Input
	warnings clock.Limiter // the writer's
	gate     *Gate         // nil unless its input awaits a frame
}

// connect adds a link to an input of the same type.
func (s *sender) connect(route *spec.Route, to *Input, minPeriod time.Duration) *Link {
	if !s.kind.Is(to.kind) {
		panic(fmt.Sprintf("robogen: the ends of %s have different Go types", route))
	}
	k := &Link{route: route, from: s, to: to, writer: s.set.runner.Seat(), reader: to.runner.Seat(), activates: route.To.Activates()}
	settings := queue.Settings{
		Kind:       s.kind,
		Source:     s.port.Path(),
		Buffer:     uint64(route.Buffer()),
		Overflow:   route.Overflow(),
		MinPeriod:  minPeriod,
		MaxAge:     spec.OrZero(route.Link.MaxAge),
		MeanPeriod: meanPeriod(route.Link.MaxRate),
		Patience:   patience(route, 0),
		Announces:  to.deadline != nil,
		Shared:     !k.writer.SharesThread(k.reader),
	}
	if to.header != nil {
		settings = k.addGate(settings)
	}
	k.activates = k.activates || k.gate != nil || to.transforms != nil
	k.queue.Init(settings, (*ends)(k))
	k.bell = sched.SilentBell()
	if k.activates {
		k.bell = sched.NewBell(k.writer, k.reader)
	}
	s.links = append(s.links, k)
	s.set.outgoing = append(s.set.outgoing, k)
	if !settings.Shared {
		s.set.local = append(s.set.local, &k.queue)
	}
	if !settings.Shared && to.set != s.set {
		to.set.local = append(to.set.local, &k.queue)
	}
	if k.gate == nil {
		to.links = append(to.links, k)
	} else {
		to.links = append(to.links, k.gate.exit)
		to.set.local = append(to.set.local, &k.gate.exit.queue)
	}
	to.set.incoming = append(to.set.incoming, k)
	return k
}

// meanPeriod returns 0 for a period that is not set.
func meanPeriod(p spec.Period) time.Duration {
	if p.IsZero() {
		return 0
	}
	return p.Due(1)
}

// Route describes the link.
func (k *Link) Route() *spec.Route { return k.route }

// Queue returns its queue.
func (k *Link) Queue() *queue.Queue { return &k.queue }

// Alone reports whether it is the only link into its reader.
func (k *Link) Alone() bool { return len(k.to.set.incoming) == 1 }

// Input returns the input that it leads to.
func (k *Link) Input() *Input { return k.to }

// Activates reports whether its reader takes its samples as they come: for an activation, its frames or a gate.
func (k *Link) Activates() bool { return k.activates }

// CountReader tells the writer that the reader has come or gone.
func (k *Link) CountReader(change int, interest observe.Interest) {
	k.from.countReader(change, interest)
}

// WarnOfOverflow logs that the link is losing samples, as often as a limiter allows.
func (k *Link) WarnOfOverflow(limiter *clock.Limiter) {
	if k.queue.Buffer == 1 && k.queue.Overflow == spec.DropOldest {
		return // keeping only the latest value is the point of it
	}
	if limiter.Allow(k.to.runner.Clock()) {
		k.to.set.owner.Log().Warn("a full connection is dropping samples",
			"connection", k.route.String(), "buffer", k.queue.Buffer, "dropped", k.queue.Overflows())
	}
}

// Stats returns its counters. Any goroutine may call it.
func (k *Link) Stats() observe.ConnectionStats {
	counts := k.queue.Counts()
	if k.gate != nil {
		counts = k.gate.counts()
	}
	stats := observe.ConnectionStats{
		From: k.route.From.Path(), To: k.route.To.Path(),
		Written: counts.Written, Taken: counts.Taken, Queued: counts.Queued, Dropped: counts.Dropped.Total(),
	}
	if stats.Dropped > 0 {
		stats.Reasons = map[string]uint64{}
	}
	for why, n := range counts.Dropped {
		if n > 0 {
			stats.Reasons[queue.Reason(why).String()] = n
		}
	}
	return stats
}

// ends is a link as its queue sees it.
type ends Link

func (k *ends) Now() clock.Time          { return k.to.runner.Now() }
func (k *ends) Clock() clock.Time        { return k.to.runner.Clock() }
func (k *ends) Starving(d queue.Drought) { (*Link)(k).warnOfDrought(d) }
func (k *ends) Overflowed()              { (*Link)(k).WarnOfOverflow(&k.warnings) }
func (k *ends) Hold()                    { k.from.set.holding = append(k.from.set.holding, &k.queue) }
func (k *ends) Resume()                  { k.reader.Wake(k.writer) }

// Arrived does not count a sample that is too old already, and so will never be taken.
func (k *ends) Arrived(stamp clock.Time) {
	if now := k.Clock(); k.queue.MaxAge == 0 || now.Sub(stamp) <= k.queue.MaxAge {
		k.to.deadline.noteArrival(now)
	}
}

// Block does not wait during Start and Stop, when no reader would make room.
func (k *ends) Block() {
	if k.writer.Active() {
		k.writer.Block(k.queue.AwaitRoom)
	}
}
