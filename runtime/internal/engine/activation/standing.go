package activation

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
)

// maxStanding bounds the samples that are kept for a restart.
const maxStanding = 1024

// standing is the static transforms that a leaf has taken. Their writers say each once, and a latch repeats only the
// last, so a fresh struct takes them again from here. That way its tree still follows from its own journal.
type standing struct {
	samples []standingSample // oldest first
	left    int              // how many of the newest the struct has yet to take
}

type standingSample struct {
	Delivery
	subject string
}

// note keeps a sample, if it is of static transforms, in place of an earlier one about the same frames.
func (s *standing) note(in *ports.Input, c *sample.Cell) {
	if !in.Spec().FeedsStaticFrames() {
		return
	}
	subject := in.Transforms().Subject(c)
	s.samples = slices.DeleteFunc(s.samples, func(old standingSample) bool { return old.subject == subject })
	if len(s.samples) == maxStanding {
		s.samples = slices.Delete(s.samples, 0, 1)
	}
	s.samples = append(s.samples, standingSample{Delivery{in, in.Copy(c)}, subject})
}

func (s *standing) repeat() { s.left = len(s.samples) }

func (s *standing) owed() bool { return s.left > 0 }

func (s *standing) next() (d Delivery, ok bool) {
	if !s.owed() {
		return d, false
	}
	d = s.samples[len(s.samples)-s.left].Delivery
	s.left--
	return d, true
}
