package engine

import "time"

// CallbackStats say how long a callback has taken while TimeCallbacks was on.
type CallbackStats struct {
	Name       string `json:"name"`
	Calls      uint64 `json:"calls"`
	TotalNanos uint64 `json:"total_ns"`
	MaxNanos   uint64 `json:"max_ns"`
}

type timing struct{ calls, total, longest gauge }

func (t *timing) since(start time.Time) {
	nanos := uint64(time.Since(start))
	t.calls.add(1)
	t.total.add(nanos)
	t.longest.set(max(t.longest.get(), nanos))
}

// TimeCallbacks turns the timing of Step and of the inputs' callbacks on or off. It wraps them, so that it costs
// nothing while it is off. Any goroutine may call it.
func (p *Program) TimeCallbacks(on bool) {
	for _, l := range p.leaves {
		if l.absent {
			continue
		}
		l.thread.send(errandFunc(func() {
			if timed, ok := l.code.(timedCode); ok {
				l.code = timed.Code
			}
			if on {
				l.code = timedCode{l.code, &l.stepTiming}
			}
			for _, input := range l.inputs {
				input.time(on)
			}
		}))
	}
}

type timedCode struct {
	Code
	timing *timing
}

func (c timedCode) Step() error {
	defer c.timing.since(time.Now())
	return c.Code.Step()
}

func (in *Input[T]) time(on bool) {
	if in.handle = in.untimed; on {
		in.handle = func(msg *Msg[T]) error {
			defer in.timing.since(time.Now())
			return in.untimed(msg)
		}
	}
}

func (l *Leaf) callbackStats() (stats []CallbackStats) {
	add := func(id callbackID, t *timing) {
		if calls := t.calls.get(); calls > 0 {
			stats = append(stats, CallbackStats{l.callbackName(id), calls, t.total.get(), t.longest.get()})
		}
	}
	for _, input := range l.inputs {
		add(input.base().callback, &input.base().timing)
	}
	add(callbackStep, &l.stepTiming)
	return stats
}
