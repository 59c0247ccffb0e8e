package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/robogen/robogen/internal/bench/generated/components/tenthousand"
	"github.com/robogen/robogen/internal/bench/generated/components/thousand"
	"github.com/robogen/robogen/runtime/wire"
)

// childFlag has this program measure one size in a process of its own, whose heap starts empty.
const childFlag = "-child"

// observer is a leaf that starts after all others, and then looks at a program that has nothing to do.
type observer struct {
	began  time.Time
	watch  func(func(context.Context) error)
	memory uint64
}

func (o *observer) Step() error { return nil }
func (o *observer) Stop() error { return nil }

func (o *observer) Start() error {
	startUp := time.Since(o.began)
	o.watch(func(context.Context) error {
		const idle = time.Second
		time.Sleep(100 * time.Millisecond)
		memory := memoryInUse() - o.memory
		time.Sleep(100 * time.Millisecond)
		before := cpuTime()
		time.Sleep(idle)
		fmt.Println(startUp.Seconds()*1000, float64(memory)/1e6, 100*float64(cpuTime()-before)/float64(idle))
		return nil
	})
	return nil
}

func memoryInUse() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapInuse + stats.StackInuse
}

func child(size string) {
	o := &observer{memory: memoryInUse(), began: time.Now()}
	run(func(s *wire.Scope) {
		s.Composite("Observed")
		if size == "1000" {
			thousand.Wire(s.Part("chain"))
		} else {
			tenthousand.Wire(s.Part("chain"))
		}
		o.watch = s.Part("observer").Leaf("Observer", o, nil).Go
	})
}

func scaling() {
	self, err := os.Executable()
	check(err)
	figures := map[string][3]float64{}
	startUp := func(size string) func() float64 {
		return func() float64 {
			output, err := exec.CommandContext(context.Background(), self, childFlag, size).Output()
			check(err)
			var f [3]float64
			_, err = fmt.Sscan(string(output), &f[0], &f[1], &f[2])
			check(err)
			figures[size] = f
			return f[0]
		}
	}
	times := medians(5, startUp("10000"), startUp("1000"))
	printRatio("10,000 instances beside 1,000, start-up", "ms", times[0], times[1], 12)
	printRatio("  memory", "MB", figures["10000"][1], figures["1000"][1], 12)
	printFigure("  share of one core when idle", "%", figures["10000"][2], 0.1)
}
