// Package frames is what a leaf with the key frames has as c.Frames: where its robot's frames lie in each other.
package frames

import (
	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/tracker"
	"github.com/robogen/robogen/runtime/pose"
)

// Tree holds the program's fixed frames, and the transforms that one leaf has taken since its Start. Use it only in
// the leaf's own methods.
type Tree tracker.Tracker

func inner(t *Tree) *tracker.Tracker { return (*tracker.Tracker)(t) }

// Lookup returns the transform that takes points in source to target at a stamp. It interpolates between the
// transforms around that, and never extrapolates. Stamp 0 is a time like any other. An error is an [*Error].
func (t *Tree) Lookup(target, source string, stamp rt.Time) (pose.Transform, error) {
	return inner(t).Tree().Lookup(target, source, stamp)
}

// Latest is Lookup at the newest time that all links between the two frames hold, however old that is.
func (t *Tree) Latest(target, source string) (pose.Transform, error) {
	transform, _, err := inner(t).Tree().Latest(target, source)
	return transform, err
}
