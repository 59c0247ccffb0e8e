package service

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/engine/outcome"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// What the two ends of an action say to each other. The ports themselves are in package action, which a program
// without actions does not link. A transport or a recording can stand in for either end.

// GoalKinds are the three types of an action.
type GoalKinds struct{ Goal, Feedback, Result *sample.Kind }

// GoalProvider takes goals. Any goroutine may call its methods, and none of them waits.
type GoalProvider interface {
	// Send hands over the cell. The caller's Done follows once.
	Send(from GoalCaller, goal uint64, data *sample.Cell)
	Cancel(from GoalCaller, goal uint64)
	// Release follows each Send once, when the caller has dealt with the goal's end or no longer waits for it.
	Release(goal uint64)
}

// GoalCaller hears of its goals. Any goroutine may call its methods, and none of them waits.
type GoalCaller interface {
	// Feedback hands over the cell, and reports false where that, or one before it, is dropped on the way.
	Feedback(goal uint64, data *sample.Cell) bool
	Done(goal uint64, end Ending)
}

// GoalAcceptee is a GoalCaller that also hears when Accept has taken a goal. Feedback, and the end, may come first.
type GoalAcceptee interface{ Accepted(goal uint64) }

// Ending is how a goal has ended.
type Ending struct {
	Outcome outcome.Goal
	Err     error
	Result  *sample.Cell // nil unless it has succeeded
}

// Lost returns the ending of a goal whose provider is not there for it.
func Lost(why string) Ending { return Ending{Outcome: outcome.Lost, Err: outcome.Unavailable(why)} }

// GoalClient is a leaf's port that requires an action.
type GoalClient interface {
	GoalCaller
	Kinds() GoalKinds
	// Connect comes before the program starts.
	Connect(GoalProvider)
}

// GoalServer is a leaf's port that provides an action.
type GoalServer interface {
	GoalProvider
	Kinds() GoalKinds
}

// These follow a port's name in the names of the outputs that show taps its goals.
const (
	// At the caller. The number of a sample of SendTap is that of its goal.
	SendTap     = "send"
	CancelTap   = "cancel"
	FeedbackTap = "feedback"
	ResultTap   = "result"
	DoneTap     = "done"

	// At the provider.
	GoalTap     = "goal"
	ProgressTap = "progress"
	SuccessTap  = "success"
	EndTap      = "end"
)

// Verdict is an Ending as taps see it. Goal is the number of the sample that holds the goal on the same port.
type Verdict struct {
	Goal    uint64
	Outcome outcome.Goal
	Error   string
}

// Ending returns all of it but the result.
func (v Verdict) Ending() Ending {
	return Ending{Outcome: v.Outcome, Err: outcome.Retold(v.Outcome, v.Error)}
}

// VerdictKind returns the kind of DoneTap and EndTap. It spells the outcome, so that any reader of a recording shows its name.
func VerdictKind() *sample.Kind {
	return sample.KindOf(&sample.Type[Verdict]{
		Spec: &spec.Type{Kind: spec.Struct, Name: "robogen_msgs/GoalEnd", Fields: []spec.Field{
			{Name: "goal", Type: &spec.Type{Kind: spec.Uint64}},
			{Name: "outcome", Type: &spec.Type{Kind: spec.String}},
			{Name: "error", Type: &spec.Type{Kind: spec.String}},
		}},
		Encode: func(e *cdr.Encoder, v *Verdict) {
			cdr.Put(e, v.Goal)
			cdr.PutString(e, v.Outcome.String())
			cdr.PutString(e, v.Error)
		},
		Decode: func(d *cdr.Decoder, v *Verdict) {
			cdr.Get(d, &v.Goal)
			v.Outcome = outcome.Named(string(cdr.StringBytes(d, 0)))
			cdr.GetString(d, &v.Error, 0)
		},
	})
}

// NumberKind returns the kind of CancelTap, whose samples are the numbers of goals.
func NumberKind() *sample.Kind {
	return sample.KindOf(&sample.Type[uint64]{
		Spec:   &spec.Type{Kind: spec.Uint64},
		Encode: func(e *cdr.Encoder, v *uint64) { cdr.Put(e, *v) },
		Decode: cdr.Get[uint64],
	})
}

// Decoded returns a payload in a new cell.
func Decoded(kind *sample.Kind, payload []byte) (*sample.Cell, error) {
	c := kind.New("")
	return c, kind.Decode(new(cdr.Decoder), payload, c)
}

// Encoded is the reverse of Decoded.
func Encoded(kind *sample.Kind, c *sample.Cell) []byte {
	var e cdr.Encoder
	e.Begin()
	kind.Encode(&e, c)
	return e.Bytes
}
