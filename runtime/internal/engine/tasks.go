package engine

import (
	"context"
	"sync"

	"github.com/robogen/robogen/runtime/internal/ring"
)

// maxPosted is how many posted samples wait for a leaf's thread before Post waits too.
const maxPosted = 64

// tasks is what a leaf shares with the goroutines that it starts. They leave samples and errors here, and
// the leaf's thread acts on them between activations, so an output keeps its single writer.
type tasks struct {
	mu       sync.Mutex
	changed  sync.Cond
	ctx      context.Context
	cancel   context.CancelFunc
	live     int
	ended    bool // the context is cancelled, or will be born so
	finished bool // Finish was called
	notified bool // the thread has been told of news
	posts    ring.Ring[outputPort]
	failures []error
	late     gauge // posts that came after the end
}

// Go runs work in a supervised goroutine.
func (l *Leaf) Go(work func(ctx context.Context) error) {
	t := &l.tasks
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ctx == nil {
		t.ctx, t.cancel = context.WithCancel(context.Background())
	}
	if t.ended {
		t.cancel()
	}
	t.live++
	l.notify()
	go l.supervise(t.ctx, work)
}

func (l *Leaf) supervise(ctx context.Context, work func(ctx context.Context) error) {
	var failure error
	defer func() {
		if value := recover(); value != nil {
			failure = newPanicError(value)
		}
		t := &l.tasks
		t.mu.Lock()
		defer t.mu.Unlock()
		if failure != nil {
			t.failures = append(t.failures, failure)
		}
		t.live--
		t.changed.Broadcast()
		l.notify()
	}()
	// After the end an error is the echo of stopping, such as a read on a closed port.
	if err := work(ctx); ctx.Err() == nil {
		failure = err
	}
}

// Finish ends the leaf's activations after the current one. Any goroutine may call it.
func (l *Leaf) Finish() {
	l.tasks.mu.Lock()
	defer l.tasks.mu.Unlock()
	l.tasks.finished = true
	l.notify()
}

// notify tells the thread that the tasks have news. The caller has their lock.
func (l *Leaf) notify() {
	if !l.tasks.notified {
		l.tasks.notified = true
		l.thread.send(newsErrand{l})
	}
}

type newsErrand struct{ *Leaf }

func (e newsErrand) run() {
	l, t := e.Leaf, &e.tasks
	t.mu.Lock()
	t.notified = false
	finished, posted := t.finished, t.posts.Len() > 0
	t.mu.Unlock()
	if posted {
		l.postsDue = true
		l.chooseWay()
		l.markReady()
	}
	l.reportTaskFailures()
	if finished && l.alive() {
		l.retire(leafFinished)
		l.endTasks()
	}
	l.updateDriving()
}

func (l *Leaf) reportTaskFailures() {
	l.tasks.mu.Lock()
	failures := l.tasks.failures
	l.tasks.failures = nil
	l.tasks.mu.Unlock()
	for _, err := range failures {
		l.fail(callbackGo, err)
	}
}

func (l *Leaf) hasLiveTasks() bool {
	l.tasks.mu.Lock()
	defer l.tasks.mu.Unlock()
	return l.tasks.live > 0 || len(l.tasks.failures) > 0 // a failure may yet bring a restart
}

func (l *Leaf) hasHadTasks() bool {
	l.tasks.mu.Lock()
	defer l.tasks.mu.Unlock()
	return l.tasks.ctx != nil
}

// endTasks cancels the goroutines' context. Any goroutine may call it.
func (l *Leaf) endTasks() {
	t := &l.tasks
	t.mu.Lock()
	defer t.mu.Unlock()
	t.ended = true
	if t.cancel != nil {
		t.cancel()
	}
	t.changed.Broadcast()
}

func (l *Leaf) awaitTasks() {
	l.enter(callbackGo)
	t := &l.tasks
	t.mu.Lock()
	for t.live > 0 {
		t.changed.Wait()
	}
	t.mu.Unlock()
	l.leave(nil)
	l.reportTaskFailures()
}

// reopenTasks readies the leaf for another Start.
func (l *Leaf) reopenTasks() {
	l.tasks.mu.Lock()
	defer l.tasks.mu.Unlock()
	l.tasks.ctx, l.tasks.cancel, l.tasks.ended = nil, nil, false
}

// Post leaves a copy of *data for the leaf's thread to send. Any other goroutine may call it.
func (o *Output[T]) Post(data *T, stamp Time) {
	value := o.typ.copy(*data)
	l, t := o.leaf, &o.leaf.tasks
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.posts.Len() >= maxPosted && !t.ended {
		t.changed.Wait()
	}
	if t.ended || l.program.Ending() || l.absent {
		t.late.add(1)
		return
	}
	*o.posted.Append() = Msg[T]{Data: value, Stamp: stamp}
	*t.posts.Append() = o
	l.notify()
}

// sendPosted is entered with the tasks' lock, and releases it: sending can block.
func (o *Output[T]) sendPosted() {
	msg := *o.posted.At(0)
	o.posted.DropOldest()
	o.leaf.tasks.mu.Unlock()
	o.send(&msg.Data, msg.Stamp, false, nil)
}

// sendPost sends one posted sample, so that the thread's other leaves get their turn in between.
func (l *Leaf) sendPost() {
	t := &l.tasks
	t.mu.Lock()
	if l.postsDue = t.posts.Len() > 1; t.posts.Len() == 0 {
		t.mu.Unlock()
		return
	}
	output := *t.posts.At(0)
	if t.posts.DropOldest(); t.posts.Len() == maxPosted/2 {
		t.changed.Broadcast()
	}
	l.enter(callbackPost)
	output.sendPosted()
	l.leave(nil)
}
