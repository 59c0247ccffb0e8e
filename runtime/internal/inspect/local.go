package inspect

import (
	"context"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// timingLease is how long callbacks are timed after the last request for timings.
const timingLease = 5 * time.Second

// local is the program in this process.
type local struct {
	*assembly.Assembly
	runs    map[string]bool // by the name of each leaf in this process
	outputs []observe.Source
	byPath  map[string]observe.Source
	// shownElsewhere has the foreign ports that another process of a split run reads too, and answers for.
	shownElsewhere map[string]bool
	ended          chan struct{}

	mu    sync.Mutex
	feeds map[*feed]bool
	lease *time.Timer // nil while callbacks are not timed
}

func newLocal(a *assembly.Assembly) *local {
	l := &local{Assembly: a, runs: map[string]bool{}, byPath: map[string]observe.Source{}, ended: make(chan struct{}), feeds: map[*feed]bool{}}
	for _, instance := range a.Program.Stats().Instances {
		l.runs[instance.Path] = true
	}
	l.shownElsewhere = map[string]bool{}
	watched := watchedRoutes(a.System)
	for _, source := range a.Program.Sources() {
		if route := watched[source.Spec()]; route != nil {
			l.addForeign(source, route)
		}
		if source.Received() {
			continue
		}
		l.byPath[source.Spec().Path()] = source
		if observe.IsOutput(source) {
			l.outputs = append(l.outputs, source)
		}
	}
	return l
}

func (l *local) end() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if close(l.ended); l.lease != nil {
		l.lease.Stop()
	}
}

func (l *local) stats(_ context.Context, timings bool) inspection.Stats {
	if timings {
		l.renewTiming()
	}
	stats, counters, stamps := emptyStats(), l.Program.Stats(), l.lastStamps()
	for _, i := range counters.Instances {
		instance := inspection.InstanceStats{
			Path: i.Path, State: i.State, Activations: i.Activations, MissedTicks: i.MissedTicks,
			Errors: i.Errors, Restarts: i.Restarts, LatePosts: i.LatePosts, LastError: i.LastError,
			MissedDeadlines: i.MissedDeadlines, Overdue: i.Overdue, Machine: machineStats(i.Machine),
		}
		for _, c := range i.Callbacks {
			instance.Callbacks = append(instance.Callbacks, inspection.CallbackStats{Name: c.Name, Calls: c.Calls, TotalNanos: c.TotalNanos, MaxNanos: c.MaxNanos})
		}
		for _, g := range i.Goals {
			instance.Goals = append(instance.Goals, inspection.GoalStats(g))
		}
		for _, r := range i.RefusedTransforms {
			instance.RefusedTransforms = append(instance.RefusedTransforms, inspection.TransformRefusal(r))
		}
		stats.Instances = append(stats.Instances, instance)
	}
	for _, c := range counters.Connections {
		stats.Connections = append(stats.Connections, inspection.ConnectionStats{
			From: c.From, To: c.To, Written: c.Written, Taken: c.Taken, Dropped: c.Dropped, Queued: c.Queued, Reasons: c.Reasons,
		})
	}
	for _, output := range l.outputs {
		stats.Outputs = append(stats.Outputs, inspection.OutputStats{Path: output.Spec().Path(), Written: output.Written(), Stamp: stamps[output.Spec()]})
	}
	stats.ROS = rosNodes(counters.ROS)
	stats.Now = int64(l.Program.Now())
	return stats
}

func (l *local) lastStamps() map[*spec.Port]*int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	stamps := map[*spec.Port]*int64{}
	for f := range l.feeds {
		if stamp := f.lastStamp.Load(); stamp != noStamp {
			stamps[f.source.Spec()] = &stamp
		}
	}
	return stamps
}

func (l *local) renewTiming() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lease == nil {
		l.Program.TimeCallbacks(true)
	} else {
		l.lease.Stop()
	}
	var lease *time.Timer
	lease = time.AfterFunc(timingLease, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.lease == lease {
			l.lease = nil
			l.Program.TimeCallbacks(false)
		}
	})
	l.lease = lease
}

// params leaves out the leaves of other processes, whose values it cannot know.
func (l *local) params(context.Context) []inspection.Param {
	return listParams(l.Assembly, func(i *spec.Instance) bool { return i.Composite || l.runs[i.Name()] })
}
