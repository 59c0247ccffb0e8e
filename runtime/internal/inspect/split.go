package inspect

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// patience is how long a process may take to answer before it counts as down.
const patience = time.Second

// split is the processes of a split run, seen as one program.
type split struct {
	*assembly.Assembly // never started
	processes          func() map[string]string
	token              string
	ended              chan struct{}

	mu     sync.Mutex
	hostOf map[string]string // the process that each leaf was last seen in
}

func newSplit(a *assembly.Assembly, processes func() map[string]string, token string) *split {
	return &split{Assembly: a, processes: processes, token: token, ended: make(chan struct{}), hostOf: map[string]string{}}
}

func (s *split) end() { close(s.ended) }

func (s *split) client(address string) inspection.Client {
	return inspection.Client{Address: address, Token: s.token}
}

// askAll asks all processes at once, and returns the answers that came, by process.
func askAll[T any](ctx context.Context, s *split, ask func(inspection.Client, context.Context) (T, error)) map[string]T {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var mu sync.Mutex
	var asking sync.WaitGroup
	answers := map[string]T{}
	for name, address := range s.processes() {
		asking.Go(func() {
			if answer, err := ask(s.client(address), ctx); err == nil {
				mu.Lock()
				defer mu.Unlock()
				answers[name] = answer
			}
		})
	}
	asking.Wait()
	return answers
}

func (s *split) stats(ctx context.Context, timings bool) inspection.Stats {
	answers := askAll(ctx, s, func(c inspection.Client, ctx context.Context) (inspection.Stats, error) { return c.Stats(ctx, timings) })
	merged, running, names := emptyStats(), map[string]inspection.InstanceStats{}, slices.Collect(maps.Keys(s.processes()))
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(answers)) {
		stats := answers[name]
		merged.Now = max(merged.Now, stats.Now)
		merged.Outputs, merged.Connections = append(merged.Outputs, stats.Outputs...), append(merged.Connections, stats.Connections...)
		merged.ROS = append(merged.ROS, stats.ROS...)
		for _, instance := range stats.Instances {
			running[instance.Path], s.hostOf[instance.Path] = instance, name
		}
	}
	for _, leaf := range s.System.Leaves {
		instance, up := running[leaf.Name()]
		if !up {
			instance = inspection.InstanceStats{Path: leaf.Name(), State: inspection.Down}
		}
		if instance.Process = s.hostOf[leaf.Name()]; up || leaf.Enabled() && !leaf.IsROS() {
			merged.Instances = append(merged.Instances, instance)
		}
	}
	names = slices.AppendSeq(names, maps.Values(s.hostOf))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		_, up := answers[name]
		merged.Processes = append(merged.Processes, inspection.Process{Name: name, Up: up})
	}
	return merged
}

// params gives a leaf whose process is down the values that it will start with.
func (s *split) params(ctx context.Context) []inspection.Param {
	live := map[string]string{}
	for _, params := range askAll(ctx, s, inspection.Client.Params) {
		for _, param := range params {
			live[param.Path] = param.Value
		}
	}
	for _, own := range listParams(s.Assembly, func(i *spec.Instance) bool { return i.Composite }) {
		delete(live, own.Path) // no process hears of a change to it
	}
	params := listParams(s.Assembly, func(*spec.Instance) bool { return true })
	for i, param := range params {
		if value, ok := live[param.Path]; ok {
			params[i].Value = value
		}
	}
	return params
}
