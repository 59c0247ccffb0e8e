package scope

import (
	"context"
	"errors"
	"maps"
	"sync"
	"time"

	"github.com/robogen/robogen/internal/meter"
	"github.com/robogen/robogen/runtime/inspection"
)

// maxValueSize keeps images and point clouds off the network: a row has no room for them.
const maxValueSize = 16 << 10

// Watch calls show with a fresh table each period, until show returns false or ctx ends. Where the program goes
// away, it shows why, and waits for the next.
func Watch(ctx context.Context, program inspection.Client, period time.Duration, show func(Table, error) bool) error {
	for shown := false; ; {
		err := watchRun(ctx, program, period, func(table Table) bool {
			shown = true
			return show(table, nil)
		})
		if err == nil || !shown || ctx.Err() != nil || !show(Table{}, err) || !pause(ctx, period) {
			return err
		}
	}
}

var errRestarted = errors.New("the program has restarted")

func watchRun(ctx context.Context, program inspection.Client, period time.Duration, show func(Table) bool) error {
	first, err := program.Stats(ctx, false)
	if err != nil {
		return err
	}
	graph, err := program.Graph(ctx)
	if err != nil {
		return err
	}
	values := &latest{samples: map[string]inspection.Sample{}}
	var following sync.WaitGroup
	defer following.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	following.Go(func() { values.follow(ctx, program, &graph, period) })

	m := meter.New(&graph)
	for m.Read(first); pause(ctx, period); {
		stats, err := program.Stats(ctx, false)
		switch {
		case err != nil:
			return err
		case stats.Run != first.Run:
			return errRestarted
		case !show(newTable(&graph, m.Read(stats), values.snapshot())):
			return nil
		}
	}
	return ctx.Err()
}

func pause(ctx context.Context, period time.Duration) bool {
	select {
	case <-time.After(period):
		return true
	case <-ctx.Done():
		return false
	}
}

// latest holds a recent sample of each output.
type latest struct {
	mu      sync.Mutex
	samples map[string]inspection.Sample
}

// follow is passive, so that a look at the table does not start every leaf that runs on demand.
func (l *latest) follow(ctx context.Context, program inspection.Client, graph *inspection.Graph, period time.Duration) {
	query := inspection.Query{Refresh: period / 4, MaxSize: maxValueSize, Here: true}
	for _, output := range graph.Outputs() {
		query.Passive = append(query.Passive, output.Name)
	}
	stream, err := program.Samples(ctx, query)
	if err != nil {
		return // there are no outputs, or the counters will tell what is wrong
	}
	defer func() { _ = stream.Close() }()
	for sample, err := stream.Next(); err == nil; sample, err = stream.Next() {
		l.mu.Lock()
		l.samples[sample.Port] = sample
		l.mu.Unlock()
	}
}

func (l *latest) snapshot() map[string]inspection.Sample {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.samples)
}
