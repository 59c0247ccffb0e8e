package engine

import (
	"cmp"
	"io"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/alarm"
	"github.com/robogen/robogen/runtime/internal/graph"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// DefaultStopTimeout is how long a callback may take once the program is ending.
const DefaultStopTimeout = 5 * time.Second

// Options say how a program runs.
type Options struct {
	Virtual bool
	// Stepped is virtual time that moves only by AdvanceTo, in a program that does not end by itself.
	Stepped bool
	// For ends the run after this long, unless it is nil.
	For         *time.Duration
	StopTimeout time.Duration
	Log         io.Writer
	// PortableTimer is for tests under testing/synctest, whose clock only Go's timers follow.
	PortableTimer bool
}

// Program is a system's leaves, joined and run.
type Program struct {
	leafOf  map[*spec.Instance]*Leaf
	inputs  map[*spec.Port]inputPort
	outputs map[*spec.Port]outputPort

	options    Options
	leaves     []*Leaf // in model order
	byRank     []*Leaf
	startOrder []*Leaf
	links      []*link
	feedback   []*link // those that close a loop
	threads    []*thread
	clock      clock
	virtual    *virtualClock // the clock, unless it is live
	log        *slog.Logger
	logOutput  *lockedWriter

	// Set once, between the last Start and the first activation.
	began       bool
	hasSources  bool
	origin, end Time

	phase   atomic.Int32
	halted  atomic.Bool
	drivers atomic.Int64
	// awake counts the threads that are not asleep, and restarting the leaves that wait for their next Start.
	awake, restarting atomic.Int64
	settling          atomic.Bool // someone waits for awake to reach zero
	// The goroutine in Wait listens to changed, and the supervisor to phaseChanged.
	changed, phaseChanged chan struct{}
	stopSupervisor        func()
	threadsDone           sync.WaitGroup

	mu       sync.Mutex
	failures []error
}

// NewProgram returns a program to add leaves to.
func NewProgram() *Program {
	return &Program{
		leafOf:       map[*spec.Instance]*Leaf{},
		inputs:       map[*spec.Port]inputPort{},
		outputs:      map[*spec.Port]outputPort{},
		end:          forever,
		changed:      make(chan struct{}, 1),
		phaseChanged: make(chan struct{}, 1),
	}
}

// Assemble joins the leaves as a checked system says.
func (p *Program) Assemble(system *spec.System, options Options) {
	options.Virtual = options.Virtual || options.Stepped
	options.StopTimeout = cmp.Or(options.StopTimeout, DefaultStopTimeout)
	p.options = options
	p.openLog()
	p.orderLeaves(system)
	p.assignThreads()
	// In an order of their own, so that the order of the model's connections changes nothing.
	routes := slices.SortedFunc(slices.Values(system.Routes), func(a, b *spec.Route) int {
		return cmp.Or(
			p.leafOf[a.From.Owner].rank-p.leafOf[b.From.Owner].rank, p.leafOf[a.To.Owner].rank-p.leafOf[b.To.Owner].rank,
			cmp.Compare(a.From.Name, b.From.Name), int(p.inputs[a.To].base().callback)-int(p.inputs[b.To].base().callback))
	})
	for _, route := range routes {
		k := p.outputs[route.From].connect(route, p.inputs[route.To])
		if p.links = append(p.links, k); k.reader.rank <= k.writer.rank {
			p.feedback = append(p.feedback, k)
		}
	}
	for _, l := range p.leaves {
		l.applyPolicy()
	}
	for _, l := range p.leaves {
		l.batches = l.mayBatch()
	}
}

func (p *Program) orderLeaves(system *spec.System) {
	index := make(map[*spec.Instance]int, len(system.Leaves))
	for i, instance := range system.Leaves {
		index[instance], p.leaves = i, append(p.leaves, p.leafOf[instance])
	}
	flow := make(graph.Graph, len(p.leaves))
	for _, route := range system.Routes {
		from := index[route.From.Owner]
		flow[from] = append(flow[from], index[route.To.Owner])
	}
	for rank, i := range flow.Order() {
		p.leaves[i].rank, p.byRank = rank, append(p.byRank, p.leaves[i])
	}
	for _, i := range flow.Reversed().Order() {
		p.startOrder = append(p.startOrder, p.leaves[i])
	}
}

func (p *Program) assignThreads() {
	named := map[string]*thread{}
	for _, l := range p.byRank {
		name := l.spec.Thread()
		if p.options.Virtual {
			name = "virtual"
		}
		t := named[name]
		if t == nil || name == "" {
			t = &thread{program: p, wake: make(chan struct{}, 1)}
			named[name], p.threads = t, append(p.threads, t)
		}
		t.add(l)
	}
}

func (p *Program) openClock() {
	switch {
	case p.options.Virtual:
		p.virtual = &virtualClock{program: p, agenda: newAgenda(), horizon: forever}
		if p.clock = p.virtual; p.options.Stepped {
			p.virtual.horizon = 0
		}
	case p.options.PortableTimer:
		p.clock = newLiveClock(p, alarm.Portable())
	default:
		p.clock = newLiveClock(p, alarm.Precise())
	}
}

// Now reads the clock of a program that has been started.
func (p *Program) Now() Time { return p.clock.now() }
