// Package tracker keeps one leaf's tree of frames through its restarts, and accounts for the transforms that it refuses.
package tracker

import (
	"errors"
	"log/slog"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/frametree"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Leaf is what a tracker needs of the running leaf.
type Leaf interface {
	Spec() *spec.Instance
	Log() *slog.Logger
	Clock() clock.Time
}

// Tracker is for its leaf's thread, apart from Refusals. It has only unexported fields, since frames.Tree shares them.
type Tracker struct {
	leaf     Leaf
	tree     *frametree.Tree
	refusals refusals
	warnings [frametree.Reasons]clock.Limiter
	jumps    clock.Limiter
	writers  writers
}

// New returns a tracker that needs Reset before it is used.
func New(leaf Leaf) *Tracker { return &Tracker{leaf: leaf} }

// Tree returns the present tree.
func (t *Tracker) Tree() *frametree.Tree { return t.tree }

// Joints returns the program's movable joints.
func (t *Tracker) Joints() []spec.Joint { return t.leaf.Spec().Top().Geometry.Joints }

// Placement returns where a frame lies in its parent.
func Placement(f spec.Frame) pose.Transform {
	return pose.Transform{
		Translation: pose.Vector{X: f.XYZ[0], Y: f.XYZ[1], Z: f.XYZ[2]},
		Rotation:    pose.RPY(f.RPY[0], f.RPY[1], f.RPY[2]),
	}
}

// Reset implements ports.Frames.
func (t *Tracker) Reset() {
	instance := t.leaf.Spec()
	t.tree = frametree.New(instance.Frames.Kept())
	t.writers.reset(t.leaf)
	for _, frame := range instance.Top().Geometry.Frames {
		t.account(t.tree.Fix(frame.Parent, frame.Name, Placement(frame)))
	}
}

// From names the writer of the transforms that follow.
func (t *Tracker) From(writer string) { t.writers.begin(writer) }

// Add takes a transform that holds at its stamp.
func (t *Tracker) Add(parent, child string, stamp clock.Time, at pose.Transform) {
	jumps := t.tree.Jumps()
	err := t.tree.Add(parent, child, stamp, at)
	t.account(err)
	if name, moves := t.tree.Moves(child); moves && err == nil {
		t.writers.noteMoving(name, stamp)
	}
	if t.tree.Jumps() > jumps && t.jumps.Allow(t.leaf.Clock()) {
		t.leaf.Log().Warn("the stamps of transforms have jumped back", "frame", child, "stamp", stamp.String())
	}
}

// AddStatic takes one that holds for all time.
func (t *Tracker) AddStatic(parent, child string, _ clock.Time, at pose.Transform) {
	before, unplaced := t.tree.Lookup(parent, child, clock.Forever)
	err := t.tree.AddStatic(parent, child, at)
	t.account(err)
	if name, _ := t.tree.Moves(child); err == nil {
		t.writers.noteStatic(name, unplaced != nil || !frametree.Alike(before, at))
	}
}

// Misspelt implements ports.Frames.
func (t *Tracker) Misspelt(frame string) bool { return t.tree.Misspelt(frame) }

// Ready implements ports.Frames.
func (t *Tracker) Ready(target, frame string, stamp clock.Time) (now, never bool) {
	outlook := t.tree.Outlook(target, frame, stamp)
	return outlook == frametree.Ready, outlook == frametree.Never
}

// Explain implements ports.Frames.
func (t *Tracker) Explain(target, frame string, stamp clock.Time) error {
	_, err := t.tree.Lookup(target, frame, stamp)
	return err
}

func (t *Tracker) account(err error) {
	if err == nil {
		return
	}
	refusal, ok := errors.AsType[*frametree.Refusal](err)
	if !ok {
		t.leaf.Log().Warn("a transform is refused", "error", err.Error())
		return
	}
	count := t.refusals.add(refusal)
	if t.warnings[refusal.Reason].Allow(t.leaf.Clock()) {
		t.leaf.Log().Warn("a transform is refused", "error", refusal.Error(), "refused", count)
	}
}
