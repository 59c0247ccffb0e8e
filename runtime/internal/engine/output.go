package engine

import (
	"fmt"
	"sync/atomic"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/ring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// outputPort is an output without its type.
type outputPort interface {
	Source
	base() *outputBase
	sendAgain(*link)
	// connect adds a queue to an input of the same type.
	connect(route *spec.Route, to inputPort) *link
	// sendPosted sends the oldest sample that Post has left.
	sendPosted()
}

type outputBase struct {
	leaf    *Leaf
	port    *spec.Port
	links   []*link
	written gauge
	// kept means that some reader may keep a sample, so its storage cannot be lent again.
	kept bool
	// seqOffset keeps an inlet's numbers those of its writer.
	seqOffset uint64
	readers   atomic.Int64 // those that are running, and taps that listen
	// given means that it shows taps what a service port gets, and inlet that its leaf is absent.
	given, inlet  bool
	wasFinal      bool
	writtenBefore uint64 // the journal's open entry
	decoder       cdr.Decoder
}

func (o *outputBase) base() *outputBase { return o }

// Output is an output port.
type Output[T any] struct {
	outputBase
	typ    Type[T]
	queues []*queue[T]
	// direct means that a written value needs nothing but to be queued.
	direct bool
	// scratch is where a value is checked and tapped, since a pointer to the argument would move it to the heap.
	scratch *Msg[T]
	taps    []*Tap
	tapped  Tapped
	latest  *Msg[T] // of a latched output
	loans   lender[T]
	posted  ring.Ring[Msg[T]] // under the lock of the leaf's tasks
}

// NewOutput adds an output to a leaf.
func NewOutput[T any](l *Leaf, port *spec.Port, typ Type[T]) *Output[T] {
	o := newOutput(l, port, typ)
	l.program.outputs[port] = o
	return o
}

func newOutput[T any](l *Leaf, port *spec.Port, typ Type[T]) *Output[T] {
	o := &Output[T]{typ: typ}
	o.leaf, o.port, o.kept = l, port, port.Output.Latched
	o.direct, l.outputs = o.needsNothing(), append(l.outputs, o)
	return o
}

// BoundaryOutput stands for an output of a composite. It can be connected, and nothing else.
func BoundaryOutput[T any](port *spec.Port) *Output[T] {
	return &Output[T]{outputBase: outputBase{port: port}}
}

// OutputSpec describes an output.
func OutputSpec[T any](o *Output[T]) *spec.Port { return o.port }

func (o *Output[T]) connect(route *spec.Route, to inputPort) *link {
	in, ok := to.(*Input[T])
	if !ok {
		panic(fmt.Sprintf("robogen: the ends of %s have different Go types", route))
	}
	q := &queue[T]{to: in, pointers: o.typ.Clone != nil}
	q.init(route, o.leaf, in.leaf)
	q.input, q.output, q.samples, in.only = in, o, q, q
	o.queues, o.links, in.links = append(o.queues, q), append(o.links, &q.link), append(in.links, &q.link)
	o.kept = o.kept || !route.To.Input.Borrow
	return &q.link
}

// Write is WriteAt with the activation's stamp.
func (o *Output[T]) Write(data *T) { o.put(data, o.leaf.stamp, nil, false) }

// WriteAt sends a copy of *data.
func (o *Output[T]) WriteAt(data *T, stamp Time) { o.put(data, stamp, nil, false) }

// put numbers a sample and queues it for every reader. One that send has not prepared takes the way through
// send, unless there is nothing to do there.
func (o *Output[T]) put(data *T, stamp Time, loan *loan[T], prepared bool) {
	if !prepared && (!o.direct || o.leaf.troubled.Load()) {
		o.send(data, stamp, true, nil)
		return
	}
	o.written.add(1)
	seq := o.written.get() + o.seqOffset
	for _, q := range o.queues {
		tail := q.tail.get()
		if tail >= q.roomUntil {
			if q.roomUntil = q.head.get() + q.unchecked; tail >= q.roomUntil && !q.admit(stamp) {
				continue
			}
		}
		s, reader := q.slots.at(tail), q.reader
		s.msg.Data, s.msg.Stamp, s.msg.Seq = *data, stamp, seq
		if loan != nil {
			s.loan = loan.retain()
		}
		if q.merged {
			s.arrival = reader.nextArrival()
		}
		if q.shared {
			if q.tail.publish(tail + 1); q.activates && q.needsSignal.Load() {
				reader.signal()
			}
		} else if q.tail.set(tail + 1); q.activates {
			reader.markReady()
		}
	}
}

// send checks, taps and queues a sample. It clones *data where the writer keeps it, and shares loan among the readers.
func (o *Output[T]) send(data *T, stamp Time, clone bool, loan *loan[T]) {
	if o.leaf.abandoned.Load() {
		o.leaf.quit()
	}
	if o.scratch == nil {
		o.scratch = &Msg[T]{Source: o.port.Path()}
	}
	msg := o.scratch
	msg.Data, msg.Stamp, msg.Seq = *data, stamp, o.written.get()+o.seqOffset+1
	if !o.leaf.muted && o.withinBounds(&msg.Data) {
		if len(o.taps) > 0 {
			o.observe()
		}
		latched := o.port.Output.Latched
		if clone && (len(o.queues) > 0 || latched) {
			msg.Data = o.typ.copy(msg.Data)
		}
		if latched {
			if o.latest == nil {
				o.latest = new(Msg[T])
			}
			*o.latest = *msg
		}
		o.put(&msg.Data, stamp, loan, true)
	}
	var zero T
	msg.Data = zero
}

func (o *Output[T]) withinBounds(data *T) bool {
	if o.typ.Check == nil {
		return true
	}
	err := o.typ.Check(data)
	if err != nil {
		o.leaf.noteFault(fmt.Errorf("cannot write to %s: %w", o.port.Name, err))
	}
	return err == nil
}
