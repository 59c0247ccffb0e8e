package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/robogen/robogen/internal/bench/generated/components/pipeline"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/wire"
)

// inspecting times a sample's way through the pipeline, beside the same without --inspect.
func inspecting() {
	const n = 3_000_000
	port := []string{"s5.out"}
	nanos := medians(rounds,
		nanosEach(n, func() { runPipeline(n) }),
		nanosEach(n, func() { runInspected(n, nil) }),
		nanosEach(n, func() { runInspected(n, &inspection.Query{Ports: port, Refresh: 20 * time.Millisecond}) }),
		nanosEach(n, func() { runInspected(n, &inspection.Query{Ports: port}) }))
	printRatio("10 hops with --inspect and no viewer", "ns", nanos[1], nanos[0], 1.05)
	printRatio("  with one port plotted in the monitor", "ns", nanos[2], nanos[0], 1.5)
	printRatio("  with one port streamed as fast as it can be", "ns", nanos[3], nanos[0], 2)
}

func runInspected(n uint64, query *inspection.Query) {
	log := &viewer{query: query}
	system := app.System{Name: "bench", Wire: func(s *wire.Scope) { pipeline.Wire(s, pipeline.Params{Count: n}) }}
	if app.Run(context.Background(), system, []string{"--inspect", "127.0.0.1:0"}, io.Discard, log) != 0 {
		check(fmt.Errorf("the program failed:\n%s", &log.text))
	}
	if log.reading.Wait(); query != nil && log.samples == 0 {
		check(errors.New("the viewer got no sample"))
	}
}

// viewer is a program's log. It opens its stream on reading the address, and so before the first sample.
type viewer struct {
	query   *inspection.Query
	text    strings.Builder
	reading sync.WaitGroup
	samples int
}

func (v *viewer) Write(line []byte) (int, error) {
	if address, ok := strings.CutPrefix(string(line), "inspecting at "); ok && v.query != nil {
		stream, err := inspection.Client{Address: strings.TrimSpace(address)}.Samples(context.Background(), *v.query)
		check(err)
		v.reading.Go(func() {
			for _, err := stream.Line(); err == nil; _, err = stream.Line() {
				v.samples++
			}
			check(stream.Close())
		})
	}
	return v.text.Write(line)
}
