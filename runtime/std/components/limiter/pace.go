package limiter

import (
	"time"

	rt "github.com/robogen/robogen/runtime"
)

// ordinaryGap is two ticks at the model's period. Jitter up to there counts in full, or braking would fall behind.
const ordinaryGap = 40 * time.Millisecond

// pace measures the time between ticks, whatever period a configuration gives them.
type pace struct {
	last rt.Time
	gap  time.Duration
}

// tick returns the time since the last one, but counts a sudden long gap as a short one. The robot kept its speed
// meanwhile, and cannot catch up at once.
func (p *pace) tick(now rt.Time) time.Duration {
	longest := max(2*p.gap, ordinaryGap)
	p.gap = now.Sub(p.last)
	p.last = now
	return min(p.gap, longest)
}
