package frametree

import (
	"errors"
	"fmt"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
)

// The kinds of Error, for errors.Is.
var (
	ErrUnknownFrame = errors.New("unknown frame")
	ErrNotConnected = errors.New("not connected")
	ErrTooEarly     = errors.New("too early")
	ErrTooLate      = errors.New("too late")
)

// Error says why a look-up failed.
type Error struct {
	// Kind is ErrUnknownFrame, ErrNotConnected, ErrTooEarly or ErrTooLate.
	Kind error
	// Target, Source and Stamp are what was asked for.
	Target, Source string
	Stamp          clock.Time
	// Parent and Child are the link that lacks the time. An unknown frame is in Child. For frames that are not
	// connected, they are the roots above Target and Source.
	Parent, Child string
	// Oldest and Newest are the times that the link holds.
	Oldest, Newest clock.Time

	known []string // the tree's frames at the time
}

// Unwrap returns the kind.
func (e *Error) Unwrap() error { return e.Kind }

func (e *Error) Error() string {
	what := fmt.Sprintf("cannot look up %.256q in %.256q", e.Source, e.Target)
	switch {
	case errors.Is(e.Kind, ErrUnknownFrame):
		return what + ": " + e.unknownFrames()
	case errors.Is(e.Kind, ErrNotConnected):
		return fmt.Sprintf("%s: they are not connected; their trees have the roots %q and %q", what, e.Child, e.Parent)
	}
	return fmt.Sprintf("%s at %v: %v for the link from %q to %q, which holds %v to %v",
		what, e.Stamp, e.Kind, e.Parent, e.Child, e.Oldest, e.Newest)
}

// Reason is why a sample was refused.
type Reason int

// The reasons. Reasons is their number.
const (
	NotFinite Reason = iota
	NotNormalized
	BadName
	OwnParent
	Cycle
	ContradictsFixed
	StrayStamp
	TooManyFrames
	Reasons
)

func (r Reason) String() string {
	return [Reasons]string{
		NotFinite:        "a number is NaN or infinite",
		NotNormalized:    "the quaternion's length is not 1",
		BadName:          "a frame's name is empty or too long",
		OwnParent:        "the frame is its own parent",
		Cycle:            "the link would close a cycle",
		ContradictsFixed: "it contradicts a fixed frame",
		StrayStamp:       "the stamp is further from the link's others than they are kept",
		TooManyFrames:    "there are too many frames",
	}[r]
}

// Refusal says why samples of a link were not taken.
type Refusal struct {
	Reason        Reason
	Parent, Child string
	// Samples is how many were refused.
	Samples int

	detail string
}

func refuse(reason Reason, parent, child string) *Refusal {
	return &Refusal{Reason: reason, Parent: parent, Child: child, Samples: 1}
}

func (r *Refusal) Error() string {
	text := fmt.Sprintf("refused a transform from %.256q to %.256q: %v", r.Parent, r.Child, r.Reason)
	if r.detail != "" {
		text += ": " + r.detail
	}
	return text
}
