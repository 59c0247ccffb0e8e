package engine

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/internal/ring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// errand is work that another goroutine leaves for a thread, to be done between activations.
type errand interface{ run() }

// thread is a goroutine with the leaves that it runs.
//
// It sweeps over the ready leaves, upstream first, and advances each by one activation. So no leaf starves,
// a sample passes a whole pipeline in one sweep, and the order of connections in the model plays no part.
type thread struct {
	program *Program
	leaves  []*Leaf // by rank
	ready   seats
	// solo is its leaf, if it has just one. Writers then rouse the thread, and need not say for whom.
	solo   *Leaf
	cursor int
	phase  phase
	active bool // whether leaves may be activated
	exit   bool
	// serving is the call in progress, which must be answered even if its leaf never returns.
	serving chan<- struct{}

	doing    gauge // a leaf's tag and a callback; 0 for no user code
	advances gauge
	blocked  gauge // 1 while a write waits for room

	_ cacheLine
	// Other goroutines touch these.
	signalled  atomic.Pointer[Leaf] // a stack of the leaves with new samples
	hasErrands atomic.Bool
	asleep     atomic.Bool
	wake       chan struct{}
	mu         sync.Mutex
	errands    ring.Ring[errand]
}

func (t *thread) add(l *Leaf) {
	l.thread, l.seat = t, len(t.leaves)
	l.tag = uint64(l.seat+1) << 32
	if t.solo = nil; l.seat == 0 {
		t.solo = l
	}
	if t.leaves = append(t.leaves, l); l.seat%64 == 0 {
		t.ready = append(t.ready, 0)
	}
}

// current returns the user code that the thread entered last, if any. Any goroutine may call it.
func (t *thread) current() (*Leaf, callbackID) {
	doing := t.doing.get()
	if doing == 0 {
		return nil, 0
	}
	return t.leaves[doing>>32-1], callbackID(doing)
}

func (t *thread) loop() {
	for !t.exit {
		t.contain(t.work)
	}
	t.program.threadsDone.Done()
}

// contain turns a panic in user code into an error of the callback that was running.
func (t *thread) contain(work func()) {
	defer func() {
		if value := recover(); value != nil {
			l, _ := t.current()
			if l == nil {
				panic(value)
			}
			l.leave(newPanicError(value))
		}
	}()
	work()
}

func (t *thread) work() {
	p := t.program
	for {
		if t.hasErrands.Load() {
			if t.runErrands(); t.exit {
				return
			}
		}
		if phase := p.currentPhase(); phase != t.phase {
			t.enterPhase(phase)
		}
		if t.signalled.Load() != nil {
			t.collectSignals()
		}
		seat := t.ready.next(t.cursor)
		if seat < 0 || !t.active {
			t.idle()
			continue
		}
		t.cursor = seat + 1
		advances := t.advances.get() + 1
		if t.advances.set(advances); advances%livelockCheckInterval == 0 {
			p.clock.checkProgress()
		}
		t.leaves[seat].way.advance()
	}
}

func (t *thread) enterPhase(phase phase) {
	t.phase = phase
	t.active = t.active && phase < phaseStopping
	for _, l := range t.leaves {
		if phase == phaseDraining && !l.absent && !l.ticks.period.IsZero() {
			tickErrand{l}.run() // the tick at the very end may not have been announced yet
		}
		for _, k := range l.links {
			if phase == phaseHalting && k.overflow != spec.Block || phase >= phaseDraining && l.is(leafRestarting) {
				k.close()
			}
		}
	}
}

func (t *thread) idle() {
	t.doing.set(0)
	t.cursor = 0
	if t.active && !t.hasErrands.Load() && t.program.clock.idle() { // an errand belongs to the present
		return
	}
	t.asleep.Store(true)
	if !t.hasNews() && !t.soloHasWork() || !t.asleep.CompareAndSwap(true, false) {
		t.program.countAsleep()
		<-t.wake
	}
	if t.solo != nil {
		t.solo.markReady()
	}
}

func (t *thread) soloHasWork() bool {
	return t.active && t.solo != nil && t.solo.is(leafRunning) && t.solo.waiting()
}

func (t *thread) hasNews() bool {
	return t.hasErrands.Load() || t.signalled.Load() != nil || t.program.currentPhase() != t.phase
}

// rouse ends the thread's sleep. Any goroutine may call it.
func (t *thread) rouse() {
	if !t.asleep.Load() {
		return
	}
	t.program.awake.Add(1) // first, so that the count is never too low
	if t.asleep.CompareAndSwap(true, false) {
		t.wake <- struct{}{}
	} else {
		t.program.countAsleep()
	}
}

// signal tells a leaf's thread that it has a sample. It is for writers in other threads.
func (l *Leaf) signal() {
	t := l.thread
	if t.solo == nil {
		if !l.listening.CompareAndSwap(true, false) {
			return
		}
		for l.nextSignalled = t.signalled.Load(); !t.signalled.CompareAndSwap(l.nextSignalled, l); {
			l.nextSignalled = t.signalled.Load()
		}
	}
	t.rouse()
}

func (t *thread) collectSignals() {
	for l := t.signalled.Swap(nil); l != nil; l = l.nextSignalled {
		l.claimed = true
		l.markReady()
	}
}

// send leaves an errand. Any goroutine may call it.
func (t *thread) send(e errand) {
	t.mu.Lock()
	*t.errands.Append() = e
	t.hasErrands.Store(true)
	t.mu.Unlock()
	t.rouse()
}

// runErrands does those that wait now; later ones must not keep the leaves from running.
func (t *thread) runErrands() {
	t.mu.Lock()
	for n := t.errands.Len(); n > 0; n-- {
		e := *t.errands.At(0)
		t.errands.DropOldest()
		t.hasErrands.Store(t.errands.Len() > 0)
		t.mu.Unlock()
		e.run()
		t.mu.Lock()
	}
	t.mu.Unlock()
}

type errandFunc func()

func (f errandFunc) run() { f() }

// call does work on the thread, and waits until that returns or is given up on. One goroutine at a time may
// use it.
func (t *thread) call(work func()) {
	done := make(chan struct{}, 1)
	t.send(errandFunc(func() {
		t.serving = done
		t.advances.add(1)
		t.doing.set(0)
		t.contain(work)
		t.doing.set(0)
		t.answer()
	}))
	<-done
}

func (t *thread) answer() {
	if t.serving != nil {
		t.serving <- struct{}{}
		t.serving = nil
	}
}

// seats is a set of a thread's leaves.
type seats []uint64

// next returns the first member at or after from, wrapping round, or -1.
func (s seats) next(from int) int {
	word := uint(from) / 64
	if word < uint(len(s)) {
		if rest := s[word] >> (uint(from) % 64); rest != 0 {
			return from + bits.TrailingZeros64(rest)
		}
	}
	for range s {
		if word++; word >= uint(len(s)) {
			word = 0
		}
		if s[word] != 0 {
			return int(word)*64 + bits.TrailingZeros64(s[word])
		}
	}
	return -1
}
