package engine

import (
	"fmt"
	"slices"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Fetch returns a recorded sample's payload, as the given type.
type Fetch func(Taken, *spec.Type) ([]byte, error)

// script gives a leaf's code the answers that it got when an entry was recorded.
type script struct {
	calls   []Call
	answers []bool
	fetch   Fetch
	err     error // why the entry cannot be followed
}

func (s *script) nextAnswer() (answer bool) {
	if len(s.answers) == 0 {
		return true // it did not ask then, so it did the work
	}
	answer, s.answers = s.answers[0], s.answers[1:]
	return answer
}

func (s *script) nextReply(port *spec.Port, t *spec.Type) (payload []byte, err error) {
	i := slices.IndexFunc(s.calls, func(c Call) bool { return c.Reply.Port == port.Name })
	if i < 0 {
		return nil, ErrUnavailable // the request shows as a difference
	}
	call := s.calls[i]
	if s.calls = slices.Delete(s.calls, i, i+1); call.Outcome.Kind != answered {
		return nil, call.Outcome.Err()
	}
	if payload, err = s.fetch(call.Reply, t); err != nil {
		s.err = err
	}
	return payload, err
}

// Reenact runs a leaf's code as an entry says, within Do, in a program in which every leaf is absent. tune
// applies an entry of KindTune. It returns the code's own error, and then any that kept it from following the entry.
func (p *Program) Reenact(instance *spec.Instance, e *Entry, at Time, fetch Fetch, tune func() error) (failure, err error) {
	l := p.leafOf[instance]
	if e.NowRead {
		at = e.Now
	}
	p.virtual.time.set(uint64(at))
	l.script = &script{calls: e.Calls, answers: e.Answers, fetch: fetch}
	switch e.Kind {
	case KindStart:
		l.endReenactment() // its process may have been killed
		failure = l.startAfresh()
	case KindStop:
		l.endTasks()
		l.started, failure = false, l.guarded(KindStop, callbackStop, l.code.Stop)
		l.awaitTasks()
	case KindTune:
		failure = tune()
	case KindServe:
		failure = l.reenactServe(e)
	default:
		failure = l.guarded(KindActivation, callbackStep, func() error { return l.reenactActivation(e) })
	}
	return failure, l.script.err
}

// Outputs returns a leaf's outputs, with the requests that it makes and the responses that it gives.
func (p *Program) Outputs(instance *spec.Instance) (sources []Source) {
	for _, output := range p.leafOf[instance].outputs {
		if !output.base().given {
			sources = append(sources, output)
		}
	}
	return sources
}

// endReenactment stops a leaf whose Stop the recording does not reach.
func (l *Leaf) endReenactment() {
	if l.started {
		l.muted = true
		l.stop()
		l.muted = false
	}
}

func (l *Leaf) reenactServe(e *Entry) error {
	i := slices.IndexFunc(l.spec.Provides, func(port *spec.Port) bool { return port.Name == e.Name })
	if i < 0 || len(e.Taken) != 1 {
		l.script.err = fmt.Errorf("it no longer provides %s", e.Name)
		return nil
	}
	port := l.spec.Provides[i]
	request, err := l.script.fetch(e.Taken[0], port.Type)
	if l.script.err = err; err != nil {
		return nil //nolint:nilerr // it is the script's error, and not the code's
	}
	return l.program.providers[port].ServeRecorded(request)
}

func (l *Leaf) reenactActivation(e *Entry) error {
	if l.stamp = e.Stamp; e.Ticked {
		l.tickTurn = l.turn
	}
	callbacks := make([]func() error, len(e.Taken))
	for n, taken := range e.Taken {
		i := slices.Index(l.spec.InputNames(), taken.Port)
		if i < 0 {
			l.script.err = fmt.Errorf("it no longer has the input %s", taken.Port)
			return nil
		}
		payload, err := l.script.fetch(taken, l.spec.Inputs[i].Type)
		if err == nil {
			callbacks[n], err = l.inputs[i].takeRecorded(taken, payload)
		}
		if l.script.err = err; err != nil {
			return nil //nolint:nilerr // it is the script's error, and not the code's
		}
	}
	for _, callback := range callbacks {
		if err := callback(); err != nil || l.fault != nil {
			return err
		}
	}
	return l.code.Step()
}

// takeRecorded makes a recorded sample the last one, and returns its callback.
func (in *Input[T]) takeRecorded(taken Taken, payload []byte) (func() error, error) {
	msg := &Msg[T]{Stamp: taken.Stamp, Seq: taken.Seq, Source: taken.Source}
	if err := in.typ.decode(payload, &msg.Data); err != nil {
		return nil, err
	}
	if in.own, in.turn = *msg, in.leaf.turn; in.historySize > 0 {
		in.remember()
	}
	return func() error { return in.handle(msg) }, nil
}
