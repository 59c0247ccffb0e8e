package frametree

import (
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/pose"
)

var identity = pose.Transform{Rotation: pose.Quaternion{W: 1}}

// Outlook says what will become of a look-up.
type Outlook int

const (
	// Ready means that it succeeds now.
	Ready Outlook = iota
	// Later means that samples to come may make it succeed. Nothing says that they will come.
	Later
	// Never means that a link has passed the time without holding it, or that a name is empty.
	Never
)

// Lookup returns the transform that takes points in source to target at a time. The error is an *Error.
func (t *Tree) Lookup(target, source string, stamp clock.Time) (pose.Transform, error) {
	if t.Outlook(target, source, stamp) != Ready {
		return pose.Transform{}, t.explain(target, source, stamp)
	}
	return t.route.transform(stamp), nil
}

// Latest is Lookup at the newest time that all links between the frames have reached, which it returns too.
// That is clock.Forever if none of them moves.
func (t *Tree) Latest(target, source string) (pose.Transform, clock.Time, error) {
	var stamp clock.Time
	switch to, from := t.find(target), t.find(source); {
	case same(target, source):
		stamp = clock.Forever
	case to != nil && from != nil:
		t.trace(to, from, clock.Forever)
		if !t.route.connected {
			return pose.Transform{}, 0, t.notConnected(target, source, 0)
		}
		stamp = t.route.commonTime(false)
		if hope := t.route.commonTime(true); hope != stamp && t.Outlook(target, source, hope) == Ready {
			stamp = hope
		}
	}
	transform, err := t.Lookup(target, source, stamp)
	return transform, stamp, err
}

// same holds even for a frame that no link names, which is still where it is itself.
func same(target, source string) bool { return plain(target) == plain(source) && plain(target) != "" }

// Outlook says whether Lookup would succeed, and allocates nothing even if not. It leaves the route traced.
func (t *Tree) Outlook(target, source string, stamp clock.Time) Outlook {
	if same(target, source) {
		t.route.steps = t.route.steps[:0]
		t.route.split = 0
		return Ready
	}
	to, from := t.find(target), t.find(source)
	switch {
	case plain(target) == "" || plain(source) == "":
		return Never
	case to == nil || from == nil:
		return Later
	}
	t.trace(to, from, stamp)
	if !t.route.connected {
		return Later
	}
	switch child, _ := t.route.gap(stamp); {
	case child == nil:
		return Ready
	case child.moving.mayReach(stamp):
		return Later
	}
	return Never
}

// explain follows an Outlook that was not Ready.
func (t *Tree) explain(target, source string, stamp clock.Time) *Error {
	err := &Error{Kind: ErrUnknownFrame, Target: target, Source: source, Stamp: stamp}
	for _, name := range []string{target, source} {
		if t.find(name) == nil {
			err.Child = name
			err.known = t.names
			return err
		}
	}
	// A link that lacks the time may have another parent then. So, as in tf2, it is blamed before the connection is.
	child, parent := t.route.gap(stamp)
	if child == nil {
		return t.notConnected(target, source, stamp)
	}
	err.Parent = t.frames[parent].name
	err.Child = child.name
	err.Oldest = child.moving.held.oldest()
	err.Newest = child.moving.held.newest()
	err.Kind = ErrTooLate
	if stamp < err.Oldest {
		err.Kind = ErrTooEarly
	}
	return err
}

func (t *Tree) notConnected(target, source string, stamp clock.Time) *Error {
	return &Error{
		Kind: ErrNotConnected, Target: target, Source: source, Stamp: stamp,
		Parent: t.route.targetTop.name, Child: t.route.sourceTop.name,
	}
}
