package engine_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/face"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func TestMain(m *testing.M) {
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("github.com/robogen/robogen/runtime/internal/engine/sched.park"))
}

const ms = time.Millisecond

// mode is a way to deploy a system. The live ones run under synctest, where sleeping takes no time.
type mode string

const (
	virtual   mode = "virtual"
	oneThread mode = "one thread"
	threads   mode = "threads"
)

var (
	liveModes = []mode{oneThread, threads}
	allModes  = []mode{virtual, oneThread, threads}
	block     = spec.Link{Overflow: spec.Block}
)

// bench is a system put together by hand.
type bench struct {
	*testing.T
	mode    mode
	program *engine.Program
	root    *spec.Instance
	ctx     context.Context
	// interrupt is SIGINT.
	interrupt context.CancelFunc
	origin    rt.Time
	// meanwhile, if set, runs beside the program.
	meanwhile func()

	mu     sync.Mutex
	log    strings.Builder
	events []string
}

func each(t *testing.T, modes []mode, test func(b *bench)) {
	for _, m := range modes {
		t.Run(string(m), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { test(newBench(t, m)) })
		})
	}
}

func newBench(t *testing.T, m mode) *bench {
	b := &bench{T: t, mode: m, program: engine.NewProgram(), root: &spec.Instance{Composite: true}}
	if m == oneThread {
		b.root.Run.Thread = "all"
	}
	if m != virtual {
		b.origin = rt.Time(time.Now().UnixNano())
	}
	b.ctx, b.interrupt = context.WithCancel(t.Context())
	return b
}

func (b *bench) Write(text []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.log.Write(text)
}

func (b *bench) note(format string, args ...any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.events = append(b.events, fmt.Sprintf(format, args...))
}

// since returns a time counted from the start of the run.
func (b *bench) since(t rt.Time) time.Duration { return t.Sub(b.origin) }

// node is a leaf whose code is a set of closures.
type node struct {
	*rt.Instance
	program           *engine.Program
	instance          *spec.Instance
	start, step, stop func() error
	resets            int
}

func call(f func() error) error {
	if f == nil {
		return nil
	}
	return f()
}

func (n *node) Start() error { return call(n.start) }
func (n *node) Step() error  { return call(n.step) }
func (n *node) Stop() error  { return call(n.stop) }

// do is code that cannot fail.
func do(f func()) func() error {
	return func() error {
		f()
		return nil
	}
}

func (b *bench) leaf(name string, run spec.Run) *node {
	n := &node{program: b.program, instance: b.root.AddPart(name)}
	n.instance.Component = name
	n.instance.Run = run
	n.Instance = (*rt.Instance)(face.NewInstance(b.program.AddLeaf(n.instance, n, func() { n.resets++ })))
	return n
}

func every(period time.Duration) spec.Run { return spec.Run{Period: spec.Every(period)} }

var intType = sample.Type[int]{Spec: &spec.Type{Kind: spec.Int64}}

// output is an output of ints.
type output = *rt.Output[int]

func typedOutput[T any](n *node, name string, t sample.Type[T]) *rt.Output[T] {
	return (*rt.Output[T])(face.NewOutput(n.program.AddOutput(n.instance.AddOutput(name, t.Spec), sample.KindOf(&t))))
}

func (n *node) output(name string) output { return typedOutput(n, name, intType) }

// input is an input that keeps what it gets.
type input[T any] struct {
	*rt.Input[T]
	port   *spec.Port
	got    []rt.Msg[T]
	handle func(rt.Msg[T]) error
}

func typedInput[T any](n *node, name string, settings spec.Input) *input[T] {
	in := &input[T]{port: n.instance.AddInput(name, intType.Spec, settings)}
	in.Input = (*rt.Input[T])(face.NewInput(n.program.AddInput(in.port, "OnIn", sample.HandlerOf(new(sample.Type[T]), in.OnIn))))
	return in
}

// OnIn is a method as in a skeleton, so that a stack shows its name.
func (in *input[T]) OnIn(msg *rt.Msg[T]) error {
	in.got = append(in.got, *msg)
	if in.handle == nil {
		return nil
	}
	return in.handle(*msg)
}

func (n *node) input(name string) *input[int] { return typedInput[int](n, name, spec.Input{}) }

func (in *input[T]) on(handle func(rt.Msg[T])) *input[T] {
	in.handle = func(msg rt.Msg[T]) error {
		handle(msg)
		return nil
	}
	return in
}

func (in *input[T]) values() (values []T) {
	for _, msg := range in.got {
		values = append(values, msg.Data)
	}
	return values
}

func connect[T any](b *bench, from *rt.Output[T], to *input[T], link spec.Link) *input[T] {
	b.root.Connect(from.Spec(), to.port, link)
	return to
}

func (b *bench) connect(from output, to *input[int], link spec.Link) *input[int] {
	return connect(b, from, to, link)
}

// counter adds a source that writes 1, 2, 3…, so many at each tick, and finishes after the last, unless that is 0.
func (b *bench) counter(name string, period time.Duration, burst, last int) output {
	n := b.leaf(name, every(period))
	out, count := n.output("out"), 0
	n.step = do(func() {
		for range burst {
			count++
			if out.Write(count); count == last {
				n.Finish()
				return
			}
		}
	})
	return out
}

func (b *bench) assemble(options engine.Options) {
	system, diags := spec.Flatten(b.root), new(diag.List)
	for _, leaf := range system.Leaves {
		rules.CheckRun(leaf, diags)
	}
	rules.CheckSystem(system, diags)
	require.Empty(b, diags.String())
	options.Virtual, options.Log, options.PortableTimer = b.mode == virtual, b, true
	b.program.Assemble(system, options)
}

// run runs the system for a time, or to its end if that is 0.
func (b *bench) run(limit time.Duration) error {
	var options engine.Options
	if limit > 0 {
		options.For = &limit
	}
	b.assemble(options)
	if b.meanwhile != nil {
		go b.meanwhile()
	}
	return b.program.Run(b.ctx)
}

func (b *bench) mustRun(limit time.Duration) { require.NoError(b, b.run(limit), b.log.String()) }

func (b *bench) instance(path string) observe.InstanceStats {
	all := b.program.Stats().Instances
	return all[slices.IndexFunc(all, func(s observe.InstanceStats) bool { return s.Path == path })]
}

func (b *bench) connection(to string) observe.ConnectionStats {
	all := b.program.Stats().Connections
	return all[slices.IndexFunc(all, func(s observe.ConnectionStats) bool { return s.To == to })]
}

func upTo(first, last int) (values []int) {
	for v := first; v <= last; v++ {
		values = append(values, v)
	}
	return values
}
