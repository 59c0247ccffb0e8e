// Command bench measures generated programs beside plain Go, and prints the ratios.
//
// Its arguments choose measurements by name. With none it runs all but the soak.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/wire"
)

type measurement struct {
	name string
	run  func()
}

func main() {
	all := []measurement{
		{"pipeline", pipelineHop}, {"pair", pairOfGoroutines}, {"fanin", fourWriters}, {"roundtrip", roundTrip},
		{"goal", goalRoundTrip}, {"event", machineEvent}, {"lookup", lookingUp},
		{"sync", synchronizing}, {"loan", loaning}, {"period", punctuality}, {"scale", scaling}, {"generate", generating},
		{"build", building}, {"banks", banking}, {"library", usingALibrary}, {"codec", encoding}, {"record", recording},
		{"read", reading}, {"nats", acrossProcesses}, {"ros2", withROS}, {"inspect", inspecting}, {"world", simulating}, {"soak", soaking},
	}
	if len(os.Args) == 3 && os.Args[1] == childFlag {
		child(os.Args[2])
		return
	}
	fmt.Printf("%s %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	fmt.Printf(rowFormat, "", "robogen", "baseline", "ratio", "target")
	for _, m := range all {
		if slices.Contains(os.Args[1:], m.name) || len(os.Args) == 1 && m.name != "soak" {
			m.run()
		}
	}
}

const rowFormat = "%-50s %10s %10s %7s  %s\n"

func verdict(target string, met bool) string {
	if met {
		return target
	}
	return target + ": MISSED"
}

// printRatio prints two figures, whose ratio should be at most limit.
func printRatio(work, unit string, ours, baseline, limit float64) {
	fmt.Printf(rowFormat, work, figure(ours, unit), figure(baseline, unit), fmt.Sprintf("%.2f", ours/baseline),
		verdict(fmt.Sprint("at most ", limit), ours/baseline <= limit))
}

// printCost prints two figures for whose ratio there is no target.
func printCost(work, unit string, ours, baseline float64) {
	fmt.Printf(rowFormat, work, figure(ours, unit), figure(baseline, unit), fmt.Sprintf("%.2f", ours/baseline), "")
}

// printFigure prints a figure that should be under limit, unless that is 0.
func printFigure(work, unit string, value, limit float64) {
	target := ""
	if limit > 0 {
		target = verdict("under "+figure(limit, unit), value < limit)
	}
	fmt.Printf(rowFormat, work, figure(value, unit), "", "", target)
}

func figure(value float64, unit string) string {
	if value >= 1000 {
		return fmt.Sprintf("%.0f %s", value, unit)
	}
	return fmt.Sprintf("%.3g %s", value, unit)
}

const rounds = 7

// medians runs each function in turn, several times, so that a noisy moment hits them alike.
func medians(rounds int, runs ...func() float64) []float64 {
	results := make([][]float64, len(runs))
	for range rounds {
		for i, run := range runs {
			results[i] = append(results[i], run())
		}
	}
	middle := make([]float64, len(runs))
	for i, values := range results {
		slices.Sort(values)
		middle[i] = values[len(values)/2]
	}
	return middle
}

// nanosEach returns a function that times work, and divides by the operations in it.
func nanosEach(operations int, work func()) func() float64 {
	return func() float64 {
		runtime.GC()
		start := time.Now()
		work()
		return float64(time.Since(start).Nanoseconds()) / float64(operations)
	}
}

func compare(work string, operations int, ours, baseline func(), limit float64) {
	nanos := medians(rounds, nanosEach(operations, ours), nanosEach(operations, baseline))
	printRatio(work, "ns", nanos[0], nanos[1], limit)
}

// run runs a generated program as its main function would. Its components check what they get.
func run(root func(*wire.Scope), args ...string) {
	runSystem(context.Background(), app.System{Name: "bench", Wire: root}, args...)
}

func runSystem(ctx context.Context, system app.System, args ...string) {
	var log strings.Builder
	if app.Run(ctx, system, args, io.Discard, &log) != 0 {
		check(fmt.Errorf("the program failed:\n%s", &log))
	}
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
