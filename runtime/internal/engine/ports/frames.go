package ports

import (
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
)

// Frames is a leaf's tree of frames. Its code lies outside the engine, so that only a program with frames links it.
type Frames interface {
	// Reset leaves only the fixed frames. It comes before each Start.
	Reset()
	// Ready reports whether a frame can be looked up from a target at a stamp, or else whether it never can.
	Ready(target, frame string, stamp clock.Time) (now, never bool)
	// Explain returns the error of that look-up.
	Explain(target, frame string, stamp clock.Time) error
	// Misspelt reports whether a frame is unknown, and its name close to a known one.
	Misspelt(frame string) bool
	// Refusals is for any goroutine.
	Refusals() []observe.Refusal
}

// Transforms reads the samples of an input that feeds frames.
type Transforms interface {
	// Absorb adds a sample's transforms to the tree.
	Absorb(*sample.Cell)
	// Subject is the same for two samples that place the same frames.
	Subject(*sample.Cell) string
}

// Header returns the frame and the stamp in a sample's header.
type Header func(*sample.Cell) (frame string, stamp clock.Time)

// SetFrames gives the leaf its tree.
func (s *Set) SetFrames(frames Frames) { s.frames = frames }

// Frames returns nil for a leaf without one.
func (s *Set) Frames() Frames { return s.frames }

// FeedFrames has each sample that the input takes go to the tree, before any callback.
func (in *Input) FeedFrames(transforms Transforms) {
	in.transforms = transforms
	in.attended = true
}

// Transforms returns what FeedFrames was given, or nil.
func (in *Input) Transforms() Transforms { return in.transforms }

// AwaitFrame gives each link into the input a gate. It comes before those are made.
func (in *Input) AwaitFrame(header Header) { in.header = header }

// Copy returns one of the input's samples in a cell of its own.
func (in *Input) Copy(c *sample.Cell) *sample.Cell {
	kept := in.kind.New("")
	in.kind.Copy(kept, c)
	return kept
}

// keepsSamples reports whether a sample may still be in use when the input has taken the next.
func (in *Input) keepsSamples() bool {
	return !in.port.Input.Borrow || in.header != nil || in.port.FeedsStaticFrames()
}

func (s *Set) getsTransforms() bool {
	for _, in := range s.inputs {
		if in.transforms != nil && len(in.links) > 0 {
			return true
		}
	}
	return false
}

// whyOnlyFixed is for a leaf that gets no transforms.
func (s *Set) whyOnlyFixed() string {
	for _, in := range s.inputs {
		if in.transforms != nil {
			return "the leaf knows only the fixed frames, as nothing feeds its input " + in.port.Declared()
		}
	}
	return "the leaf knows only the fixed frames; for others, its model needs frames: {from: INPUT}"
}
