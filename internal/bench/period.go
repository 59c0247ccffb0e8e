package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/robogen/robogen/internal/bench/generated/components/beat"
	"github.com/robogen/robogen/internal/bench/probe"
	"github.com/robogen/robogen/runtime/wire"
)

const (
	tickPeriod = time.Millisecond
	ticks      = 3000
)

// ticking is what one run of ticks showed.
type ticking struct {
	p99, lost, cpu float64
}

func measureTicks(work func(late func(time.Duration))) ticking {
	lateness := make([]time.Duration, 0, ticks)
	before := cpuTime()
	work(func(d time.Duration) { lateness = append(lateness, d) })
	used := cpuTime() - before
	slices.Sort(lateness)
	return ticking{
		p99:  float64(lateness[len(lateness)*99/100].Microseconds()),
		lost: 100 * float64(ticks-len(lateness)) / ticks,
		cpu:  100 * float64(used) / float64(ticks*tickPeriod),
	}
}

func generatedTicks(late func(time.Duration)) {
	probe.Lateness = late
	run(func(s *wire.Scope) { beat.Wire(s) }, "--for", (ticks * tickPeriod).String())
}

// tickerTicks measures lateness from the time that each tick carries, which is when it was due.
func tickerTicks(late func(time.Duration)) {
	ticker := time.NewTicker(tickPeriod)
	defer ticker.Stop()
	end := time.Now().Add(ticks*tickPeriod + tickPeriod/2)
	for due := range ticker.C {
		if due.After(end) {
			return
		}
		late(time.Since(due))
	}
}

func punctuality() {
	var ours, theirs []ticking
	for range 3 {
		ours, theirs = append(ours, measureTicks(generatedTicks)), append(theirs, measureTicks(tickerTicks))
	}
	median := func(runs []ticking, of func(ticking) float64) float64 {
		values := []float64{of(runs[0]), of(runs[1]), of(runs[2])}
		slices.Sort(values)
		return values[1]
	}
	p99, lost := func(t ticking) float64 { return t.p99 }, func(t ticking) float64 { return t.lost }
	printRatio("1 kHz for 3 s, p99 lateness, beside time.Ticker", "µs", median(ours, p99), median(theirs, p99), 0.25)
	fmt.Printf(rowFormat, "  ticks lost", figure(median(ours, lost), "%"), figure(median(theirs, lost), "%"), "", verdict("under 0.1 %", median(ours, lost) < 0.1))
	cpu := func(t ticking) float64 { return t.cpu }
	fmt.Printf(rowFormat, "  share of one core", figure(median(ours, cpu), "%"), figure(median(theirs, cpu), "%"), "", "")
}
