package ros2

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/spool"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// publication puts an output's samples on a topic.
type publication struct {
	*link
	source    observe.Source
	depth     int // 0 for the profile's own
	publisher *rosnode.Publisher
	// local is this process's own subscription to the topic, or nil. In ROS a node hears itself.
	local *subscription

	// The node's, which tells of one change at a time:
	demand   observe.Tap
	demanded bool

	// The writer's thread's:
	encoder  cdr.Encoder
	throttle queue.Throttle
	thinner  queue.Thinner
}

func newPublication(k *link, route *spec.Route, source observe.Source) *publication {
	p := &publication{link: k, source: source, depth: route.Link.Buffer, throttle: queue.NewThrottle(spec.OrZero(route.Link.MinPeriod))}
	if rate := route.Link.MaxRate; !rate.IsZero() {
		p.thinner = queue.NewThinner(rate.Due(1))
	}
	p.demand.Interest = observe.Demanding
	k.end = p
	return p
}

func (p *publication) connect() (_ endpoint, err error) {
	m := p.member
	p.publisher, err = m.node.Publish(p.name, rostype.MessageOf(m.Model, p.source.Spec().Type), p.profile(), p.depth, p.followDemand)
	if err != nil {
		return nil, err
	}
	// This tap stays, so that no sample falls between a match and the errand that would add it.
	tap := &observe.Tap{Observe: p.observe}
	if p.local != nil {
		tap.Interest = observe.Demanding
	}
	p.source.AddTap(tap)
	return p.publisher, nil
}

func (p *publication) followDemand(subscribers int) {
	wanted := subscribers > 0
	if wanted == p.demanded || p.source.Received() { // a recording needs no demand, and its taps cannot change
		return
	}
	p.demanded = wanted
	if wanted {
		p.source.AddTap(&p.demand)
	} else {
		p.source.RemoveTap(&p.demand)
	}
}

// observe encodes a sample only if someone reads it, or may yet ask for it as the last.
func (p *publication) observe(sample *observe.Sample) {
	heard := p.publisher.Subscribers() > 0 || p.qos == config.LatchedQoS
	switch {
	case !heard && p.local == nil:
		p.drop(noSubscriber)
	case sample.Final:
		p.send(sample, heard)
	case p.throttle.TooSoon(sample.Stamp):
		p.drop(throttled)
	case p.thinner.TooSoon(sample.Stamp):
		p.drop(thinned)
	default:
		p.send(sample, heard)
	}
}

func (p *publication) send(sample *observe.Sample, heard bool) {
	sample.Encode(spool.Begin(&p.encoder))
	if p.local != nil {
		p.local.take(p.encoder.Bytes)
	}
	if heard {
		if err := p.publisher.Write(p.encoder.Bytes); err != nil {
			p.complain(unsent, "a sample cannot be sent to ROS", err)
			return
		}
	}
	p.passed.Add(1)
}
