package frametree

import (
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/pose"
)

// step is the link from a frame to its parent, at a time.
type step struct {
	child         *frame
	before, after *sample
	// known is false where the link lacks the time. Then before is its nearest sample, which still names a parent.
	known bool
}

// stepUp returns false for a root.
func (f *frame) stepUp(stamp clock.Time) (step, bool) {
	switch {
	case f.moving != nil:
		before, after, known := f.moving.at(stamp)
		return step{f, before, after, known}, true
	case f.fixed != nil:
		return step{f, &f.fixed.sample, &f.fixed.sample, true}, true
	}
	return step{}, false
}

func (s *step) transform(stamp clock.Time) pose.Transform {
	if s.before == s.after {
		return s.before.at
	}
	return s.before.at.Interpolate(s.after.at, float64(stamp-s.before.stamp)/float64(s.after.stamp-s.before.stamp))
}

// route is the way between two frames. A tree has one, which every look-up uses again.
type route struct {
	// steps lead up from the source, and from split on up from the target: to where the two meet, or else to their roots.
	steps     []step
	split     int
	connected bool
	// sourceTop and targetTop are where the two climbs ended.
	sourceTop, targetTop *frame

	// visits has an entry for each frame, and climbs numbers the climbs, so that none needs clearing.
	visits []visit
	climbs uint64
}

type visit struct {
	climb uint64
	// steps is how long the route was on reaching the frame.
	steps int
}

// trace finds the route at a time.
func (t *Tree) trace(target, source *frame, stamp clock.Time) {
	r := &t.route
	r.steps = r.steps[:0]
	first := r.climbs + 1
	r.sourceTop = t.climb(source, target, stamp, first)
	r.split = len(r.steps)
	r.targetTop = t.climb(target, nil, stamp, first)
	meeting := r.visits[r.targetTop.index]
	r.connected = meeting.climb == first
	if r.connected {
		r.steps = append(r.steps[:meeting.steps], r.steps[r.split:]...)
		r.split = meeting.steps
	}
}

// climb goes up from a frame until the goal, a root, or a frame visited since some climb, and returns that.
// So it also ends in a cycle, which samples out of order can still make for some past time.
func (t *Tree) climb(f, goal *frame, stamp clock.Time, since uint64) *frame {
	r := &t.route
	r.climbs++
	for r.visits[f.index].climb < since {
		r.visits[f.index] = visit{r.climbs, len(r.steps)}
		if f == goal {
			break
		}
		up, hasParent := f.stepUp(stamp)
		if !hasParent {
			break
		}
		r.steps = append(r.steps, up)
		f = t.frames[up.before.parent]
	}
	return f
}

// liesBeneath reports whether a frame descends from another at a time.
func (t *Tree) liesBeneath(f, ancestor *frame, stamp clock.Time) bool {
	t.route.steps = t.route.steps[:0]
	return t.climb(f, ancestor, stamp, t.route.climbs+1) == ancestor
}

// gap returns the frame whose link lacks the time, or nil. One that will never have it comes first.
func (r *route) gap(stamp clock.Time) (child *frame, parent int) {
	for i := range r.steps {
		switch s := &r.steps[i]; {
		case s.known:
		case !s.child.moving.mayReach(stamp):
			return s.child, s.before.parent
		case child == nil:
			child = s.child
			parent = s.before.parent
		}
	}
	return child, parent
}

// transform takes points from the source to the target, on a route that is connected and has no gap.
func (r *route) transform(stamp clock.Time) pose.Transform {
	source := chain(r.steps[:r.split], stamp)
	if r.split == len(r.steps) {
		return source
	}
	return chain(r.steps[r.split:], stamp).Between(source)
}

func chain(steps []step, stamp clock.Time) pose.Transform {
	if len(steps) == 0 {
		return identity
	}
	result := steps[0].transform(stamp)
	for i := 1; i < len(steps); i++ {
		result = steps[i].transform(stamp).Compose(result)
	}
	return result
}

// commonTime returns the newest time that all moving links have reached.
func (r *route) commonTime(hopeful bool) clock.Time {
	common := clock.Forever
	for _, s := range r.steps {
		if link := s.child.moving; link != nil {
			common = min(common, link.newest(hopeful))
		}
	}
	return common
}
