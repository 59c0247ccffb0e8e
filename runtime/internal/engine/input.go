package engine

import (
	"github.com/robogen/robogen/runtime/internal/ring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// inputPort is an input without its type.
type inputPort interface {
	base() *inputBase
	// call runs the callback for the last sample, and reports whether the activation goes on.
	call() bool
	// gather takes all that waits, and callGathered runs the callback for each of those samples.
	gather()
	callGathered() bool
	lane
	newInlet(writer *Leaf, key inletKey) inletPort
	takeRecorded(Taken, []byte) (callback func() error, err error)
	time(on bool)
	forget()
}

type inputBase struct {
	leaf     *Leaf
	port     *spec.Port
	links    []*link
	merger   merger
	callback callbackID
	turn     uint64 // of the leaf, when the last sample was taken; 0 for never
	timing   timing
}

func (in *inputBase) base() *inputBase { return in }

// Input is an input port.
type Input[T any] struct {
	inputBase
	// handle takes a pointer, so that the sample is copied once on its way to the callback.
	handle, untimed func(*Msg[T]) error
	typ             Type[T]
	history         ring.Ring[Msg[T]]
	historySize     int
	last            *Msg[T] // own, or else a slot of an express link
	own             Msg[T]
	borrowed        *loan[T] // what last points into
	gathered        []Msg[T]
	spent           []*loan[T] // what gathered points into, apart from borrowed
	staged          ring.Ring[slot[T]]
	only            *queue[T] // of a synchronized input
}

// NewInput adds an input to a leaf. The callback's name is for messages.
func NewInput[T any](l *Leaf, port *spec.Port, typ Type[T], name string, handle func(*Msg[T]) error) *Input[T] {
	in := &Input[T]{typ: typ, handle: handle, untimed: handle, historySize: port.Input.History}
	in.leaf, in.port, in.callback, in.last = l, port, l.addCallback(name), &in.own
	l.inputs = append(l.inputs, in)
	l.program.inputs[port] = in
	return in
}

// BoundaryInput stands for an input of a composite. It can be connected, and nothing else.
func BoundaryInput[T any](port *spec.Port) *Input[T] {
	return &Input[T]{inputBase: inputBase{port: port}}
}

// InputSpec describes an input.
func InputSpec[T any](in *Input[T]) *spec.Port { return in.port }

// Read returns the last sample taken.
func (in *Input[T]) Read() (Msg[T], Status) {
	switch in.turn {
	case 0:
		return *in.last, NoData
	case in.leaf.turn:
		return *in.last, NewData
	}
	return *in.last, OldData
}

// forget readies the input for a fresh struct, which has taken nothing.
func (in *Input[T]) forget() {
	in.borrowed.release()
	in.own, in.last, in.turn, in.borrowed, in.history = Msg[T]{}, &in.own, 0, nil, ring.Ring[Msg[T]]{}
}

// accept makes a sample the last one, and its stamp the activation's.
func (in *Input[T]) accept(s *slot[T], from *link) {
	in.own, in.turn, in.leaf.stamp = s.msg, in.leaf.turn, s.msg.Stamp
	if from.taken.add(1); from.inPlace {
		in.last = &in.own
	}
	if in.historySize > 0 {
		in.remember()
	}
	if in.leaf.journal != nil {
		in.leaf.noteTaken(from, s.msg.Seq, s.msg.Stamp)
	}
	if in.borrowed != nil || s.loan != nil {
		in.borrowed.release()
		in.borrowed = s.loan
	}
}

func (in *Input[T]) call() bool {
	in.leaf.enter(in.callback)
	return in.leaf.leave(in.handle(in.last))
}

func (in *Input[T]) gather() {
	for _, loan := range in.spent {
		loan.release()
	}
	clear(in.gathered)
	in.gathered, in.spent = in.gathered[:0], in.spent[:0]
	// Only what waits now, or a fast writer could keep the activation from ever starting.
	var waiting uint64
	for _, k := range in.links {
		waiting += k.length()
	}
	for ; waiting > 0; waiting-- {
		if len(in.gathered) > 0 && in.borrowed != nil {
			in.spent = append(in.spent, in.borrowed.retain())
		}
		if in.merger.take() == nil {
			return
		}
		in.gathered = append(in.gathered, in.own)
	}
}

func (in *Input[T]) callGathered() bool {
	for i := range in.gathered {
		in.leaf.enter(in.callback)
		if !in.leaf.leave(in.handle(&in.gathered[i])) {
			return false
		}
	}
	return true
}

func (in *Input[T]) stage() (Time, bool) { return in.only.move(&in.staged) }

func (in *Input[T]) oldestStamp() Time { return in.staged.At(0).msg.Stamp }

func (in *Input[T]) takeStaged() {
	s := in.staged.At(0)
	in.accept(s, &in.only.link)
	in.only.clear(s)
	in.staged.SkipOldest()
	in.only.staged.set(uint64(in.staged.Len()))
}

func (in *Input[T]) dropStaged(i int, why reason) {
	in.staged.At(i).loan.release()
	if i == 0 {
		in.staged.DropOldest()
	} else {
		in.staged.Remove(i)
	}
	in.only.staged.set(uint64(in.staged.Len()))
	in.only.discarded[why].add(1)
}
