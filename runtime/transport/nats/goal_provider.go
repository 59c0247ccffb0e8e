package nats

import (
	"fmt"
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
)

// farProvider stands for a provider in another process, towards one caller in this.
type farProvider struct {
	*line
	caller service.GoalCaller
	source string

	// Under the line's lock:
	open           []item // without their data
	unacknowledged int    // bytes of feedback
}

func tooLarge(what string) error {
	return &outcome.ProviderError{Err: fmt.Errorf("the %s is over %d MiB, and cannot cross processes", what, maxGoalData>>20)}
}

func (f *farProvider) Send(_ service.GoalCaller, goal uint64, cell *sample.Cell) {
	data := service.Encoded(f.kinds.Goal, cell)
	p := f.member.lastStatus(f.process)
	switch {
	case len(data) > maxGoalData:
		f.caller.Done(goal, service.Ending{Outcome: outcome.Rejected, Err: tooLarge("goal")})
		return
	case !p.alive():
		f.caller.Done(goal, service.Lost("the process "+f.process+" is not there"))
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if p.Session != f.session {
		f.loseAll()
		f.session = p.Session
		f.heard = 0
	}
	if len(f.open) == 0 {
		f.heardAt = time.Now()
	}
	f.send(append(slices.Clone(f.open), item{goal: goal, kind: itemNew, data: data})...)
	f.open = append(f.open, item{goal: goal, kind: itemOpen})
}

// unanswered returns nil for a goal whose end has come, or that was given up.
func (f *farProvider) unanswered(goal uint64) *item {
	if i := slices.IndexFunc(f.open, func(i item) bool { return i.goal == goal && i.kind != itemAnswered }); i >= 0 {
		return &f.open[i]
	}
	return nil
}

func (f *farProvider) Cancel(_ service.GoalCaller, goal uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if i := f.unanswered(goal); i != nil {
		i.kind = itemCanceled
		f.send(f.open...)
	}
}

func (f *farProvider) Release(goal uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if i := slices.IndexFunc(f.open, func(i item) bool { return i.goal == goal }); i >= 0 {
		f.open = slices.Delete(f.open, i, i+1)
		f.send(f.open...)
	}
}

func (f *farProvider) beat() {
	p := f.member.lastStatus(f.process)
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.open) == 0 {
		return
	}
	if f.broken(p) {
		f.loseAll()
	}
	f.send(f.open...)
}

func (f *farProvider) loseAll() {
	for _, i := range f.open {
		if i.kind != itemAnswered {
			f.caller.Done(i.goal, service.Lost("the process "+f.process+" has ended or fallen silent"))
		}
	}
	f.open = nil
}

func (f *farProvider) take(message []byte) {
	if v, n, ok := f.assemble(message); ok {
		f.hear(&v, &n)
	}
}

func (f *farProvider) hear(v *envelope, n *note) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if v.session != f.session {
		return
	}
	f.heard = v.count
	f.heardAt = time.Now()
	for _, news := range n.items {
		switch i := f.unanswered(news.goal); {
		case i == nil:
		case news.kind == itemEnded:
			i.kind = itemAnswered
			f.caller.Done(news.goal, f.ending(news))
		case news.kind == itemFeedback:
			f.unacknowledged += feedbackCost(&news)
			f.passFeedback(news)
		}
	}
	if f.unacknowledged >= feedbackWindow/2 { // or the window would stay full until the next beat
		f.unacknowledged = 0
		f.send(f.open...)
	}
}

func (f *farProvider) passFeedback(news item) {
	if data, err := service.Decoded(f.kinds.Feedback, news.data); err == nil {
		data.Label(news.stamp, 0)
		data.SetSource(f.source)
		f.caller.Feedback(news.goal, data)
	}
}

func (f *farProvider) ending(news item) service.Ending {
	if !outcome.Known(news.outcome) {
		return service.Lost("its answer is malformed")
	}
	if news.outcome != outcome.Succeeded {
		return service.Ending{Outcome: news.outcome, Err: outcome.Retold(news.outcome, news.text)}
	}
	result, err := service.Decoded(f.kinds.Result, news.data)
	if err != nil {
		return service.Lost("its result is malformed")
	}
	return service.Ending{Outcome: outcome.Succeeded, Result: result}
}
