// Package ports is a leaf's inputs and outputs, and the links between them.
//
// Unless a comment says otherwise, a port is for its leaf's thread.
package ports

import (
	"log/slog"
	"slices"

	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/tasks"
)

// Owner is the leaf that has the ports. Any goroutine may call its methods.
type Owner interface {
	Log() *slog.Logger
	// ReadersChanged says that a reader of one of the outputs has come or gone.
	ReadersChanged(change int, interest observe.Interest)
}

// Set is the ports of one leaf.
type Set struct {
	owner  Owner
	runner *invoke.Runner
	tasks  *tasks.Group

	inputs   []*Input
	outputs  []*Output
	incoming []*Link
	outgoing []*Link
	local    []*queue.Queue // those of either kind that stay within its thread
	holding  []*queue.Queue // those of them that it has filled beyond their buffers
	mode     Mode
	frames   Frames
}

// Mode says what becomes of the samples that a leaf writes.
type Mode int

// The modes.
const (
	Ordinary Mode = iota
	Final         // the leaf is stopping, and they pass every link, however full
	Muted         // they go nowhere
)

// NewSet returns a set without ports.
func NewSet(owner Owner, runner *invoke.Runner, group *tasks.Group) *Set {
	return &Set{owner: owner, runner: runner, tasks: group}
}

// Inputs returns the inputs, in the order in which they were added.
func (s *Set) Inputs() []*Input { return s.inputs }

// Outputs returns the outputs, with those that show the calls of its service ports.
func (s *Set) Outputs() []*Output { return s.outputs }

// Incoming returns the links into its inputs.
func (s *Set) Incoming() []*Link { return s.incoming }

// Outgoing returns the links from its outputs.
func (s *Set) Outgoing() []*Link { return s.outgoing }

// SetMode applies to what is written from now on.
func (s *Set) SetMode(mode Mode) {
	s.mode = mode
	for _, o := range s.outputs {
		o.review()
	}
}

// Mode returns what SetMode has set.
func (s *Set) Mode() Mode { return s.mode }

// Held reports whether a full blocking link to a reader in its thread keeps the leaf from its next activation.
func (s *Set) Held() bool { return len(s.holding) > 0 && s.stillHeld() }

func (s *Set) stillHeld() bool {
	s.holding = slices.DeleteFunc(s.holding, func(q *queue.Queue) bool { return !q.HoldsWriter() })
	return len(s.holding) > 0
}

// Journalled returns the outputs whose samples the leaf's code has written.
func (s *Set) Journalled() (outputs []journal.Output) {
	for _, o := range s.outputs {
		if !o.Given() {
			outputs = append(outputs, journal.Output{Name: o.port.Name, Written: o.written.Count})
		}
	}
	return outputs
}

// Publish copies the counters that other goroutines cannot read.
func (s *Set) Publish() {
	for _, o := range s.outputs {
		o.written.Publish()
	}
	for _, q := range s.local {
		q.Publish()
	}
}

// Detach cuts off the ports of a leaf that has been abandoned, without touching what its goroutine may be using.
// Final samples are queued outside its seat, so what it has written while stopping still reaches its readers.
func (s *Set) Detach() {
	inUse := s.incoming
	if s.mode != Final {
		inUse = slices.Concat(s.incoming, s.outgoing)
	}
	for _, k := range inUse {
		if !k.queue.Shared {
			k.queue.Sever()
		}
	}
}
