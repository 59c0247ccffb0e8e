package nats

import (
	"bytes"
	"errors"
	"sync/atomic"
	"time"

	client "github.com/nats-io/nats.go"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
)

// maxSample is the largest sample that crosses processes.
const maxSample = 256 << 20

// receiver feeds one inlet from one subject. Apart from the atomics, it belongs to the inbox goroutine.
type receiver struct {
	inlet                    *ports.Inlet
	namespace, path, subject string
	typeID                   uint64

	envelope       envelope // the last message
	injected       bool     // that was a sample, which the inlet has got
	session, count uint64   // of the last sample that is accounted for
	latched        bool     // of another namespace's output, only its marks tell
	assembler      assembler
	herald         herald
	held           *envelope // a latched sample that came late, until it is known to be the last
	samples, marks *client.Subscription
	warned         map[queue.Reason]time.Time

	// The last sample that need not come again, so that its writer can tell whether to repeat a latched one.
	hadSession, hadSeq atomic.Uint64
	apart              atomic.Bool
	reached            atomic.Bool // by a sample, or the first piece of one
	// nothingLatched means that a mark has shown that there is no latched sample to wait for.
	nothingLatched atomic.Bool
}

// openReceivers subscribes with one channel for all, which keeps a peer's status behind its samples.
func (m *member) openReceivers() error {
	for _, inlet := range m.program.Inlets() {
		if inlet.Spec().Owner.IsROS() {
			continue
		}
		r := &receiver{inlet: inlet, namespace: m.Namespace, path: inlet.Spec().Path(), typeID: typeID(inlet.Spec().Type), warned: map[queue.Reason]time.Time{}}
		if namespace, path, foreign := config.Foreign(inlet.Spec()); foreign {
			if r.namespace, r.path = namespace, path; namespace == m.Namespace {
				return errors.New(inlet.Spec().Path() + " is in this robot's own namespace; write it as " + path)
			}
		}
		r.latched = inlet.Spec().Output.Latched
		r.subject = dataSubject(r.namespace, r.path, inlet.MinPeriod())
		if err := m.subscribe(r, r.subject); err != nil {
			return err
		}
		m.receivers = append(m.receivers, r)
	}
	_, err := m.conn.ChanSubscribe(statusSubject(m.Namespace), m.inbox)
	return err
}

// subscribe has a receiver read a subject, and its marks.
func (m *member) subscribe(r *receiver, subject string) error {
	samples, err := m.conn.ChanSubscribe(subject, m.inbox)
	if err != nil {
		return err
	}
	marks, err := m.conn.ChanSubscribe(markSubject(subject), m.inbox)
	if err != nil {
		return err
	}
	r.samples = samples
	r.marks = marks
	m.feeds[samples] = r
	m.feeds[marks] = r
	return nil
}

func (m *member) receive() {
	for {
		select {
		case <-m.left:
			return
		case message := <-m.inbox:
			for more := len(m.inbox); ; more-- { // without the cost of select for each
				if m.handle(message); more == 0 {
					break
				}
				message = <-m.inbox
			}
		}
	}
}

func (m *member) handle(message *client.Msg) {
	switch r := m.feeds[message.Sub]; {
	case message.Sub == nil:
		m.sounded(decodeSounding(message.Data))
	case r == nil && m.goals.bySubscription[message.Sub] != nil:
		m.goals.bySubscription[message.Sub].take(message.Data)
	case r == nil:
		m.hear(message.Data)
	case message.Sub == r.samples:
		m.take(r, message.Data)
	case message.Sub == r.marks:
		m.echo(r, message.Data)
	}
}

// take handles a sample, or a piece of one.
func (m *member) take(r *receiver, message []byte) {
	v := &r.envelope
	r.injected = false
	if err := v.decode(message); err != nil || v.size > maxSample {
		m.refuse(r, queue.Malformed, "a malformed message is dropped")
		return
	}
	if !r.reached.Load() {
		defer m.Changed() // which Begin may be waiting for
		defer r.reached.Store(true)
	}
	delay := m.delay(v.session, v.sent, false)
	payload, heldUp, whole := r.assembler.add(v, delay > staleAfter && !r.herald.excuses(v, delay, wallClock()))
	if !whole {
		return
	}
	v.payload = payload
	repeated := v.session == r.session && v.count <= r.count
	if repeated && r.hadSession.Load() == v.session && r.hadSeq.Load() >= v.seq {
		r.injected = r.held == nil && v.typeID == r.typeID && r.hadSeq.Load() == v.seq
		return
	}
	r.account(v.session, v.count, 1)
	if r.held != nil {
		r.held = nil
		m.refuse(r, queue.Stale, staleRefusal)
	}
	switch {
	case v.typeID != r.typeID:
		m.refuse(r, queue.WrongType, typeRefusal)
		r.had(v)
	case !heldUp:
		r.injected = m.inject(r, v)
	case r.latched:
		r.held = new(*v)
		r.held.payload = bytes.Clone(payload)
		r.had(v)
	default:
		m.refuse(r, queue.Stale, staleRefusal)
	}
}

func (m *member) inject(r *receiver, v *envelope) (ok bool) {
	ok = r.inlet.Inject(v.payload, v.stamp, v.seq, v.final) == nil
	if !ok {
		m.refuse(r, queue.Malformed, "a malformed message is dropped")
	}
	r.had(v)
	return ok
}

func (r *receiver) had(v *envelope) {
	r.hadSession.Store(v.session)
	r.hadSeq.Store(v.seq)
}

// release injects a held sample, once a status or a mark that is not late has shown that none follows it.
func (m *member) release(r *receiver, session, count uint64) {
	if r.held != nil && r.held.session == session && r.held.count >= count {
		m.inject(r, r.held)
		r.held = nil
	}
}

const (
	typeRefusal  = "the connection is refused: its writer was built with another definition of the type"
	staleRefusal = "a sample that was held up on its way is dropped"
)

// account counts as lost the samples of a session up to count that have not come, apart from the last few, which just have.
func (r *receiver) account(session, count, arrived uint64) {
	if session != r.session {
		r.session, r.count = session, 0
	}
	if count > r.count+arrived {
		r.inlet.CountLost(count-r.count-arrived, queue.Lost)
	}
	r.count = max(r.count, count)
}

// accountOffer counts what a status shows to be lost. A latched output's last sample is not: its writer repeats it.
func (r *receiver) accountOffer(session, count uint64, writerGone bool) {
	if r.latched && count > 0 && !writerGone {
		count--
	}
	r.account(session, count, 0)
}

func (m *member) refuse(r *receiver, why queue.Reason, message string) {
	r.inlet.CountLost(1, why)
	m.warn(r, why, message)
}

func (m *member) warn(r *receiver, why queue.Reason, message string) {
	if time.Since(r.warned[why]) < 5*time.Second {
		return
	}
	r.warned[why] = time.Now()
	for _, route := range m.System.Routes {
		if route.From == r.inlet.Spec() && m.here(route.To.Owner) {
			m.program.Log().Warn(message, "connection", route.String(), "type", route.To.Type.String())
		}
	}
}
