// Package frametree knows where coordinate frames lie in one another, over time. Its answers depend only on the calls
// made before, so a replay repeats them.
package frametree

import (
	"math"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/pose"
)

const (
	maxFrames = 10_000
	maxName   = 256
	// unitTolerance is how far a quaternion's squared length may be from 1. It is tf2's, so that what works there works here.
	unitTolerance = 0.01
	// sameTolerance, in metres and radians, lets a fixed link come back rounded.
	sameTolerance = 1e-4
)

// Tree holds fixed and moving frames. It belongs to one goroutine, look-ups included.
type Tree struct {
	keep    time.Duration
	frames  []*frame
	byName  map[string]*frame
	names   []string // only ever appended to, so errors may share it
	room    room
	route   route
	refused [Reasons]uint64
	jumps   uint64
	landing landing
}

// frame is a frame with the link to its parent. A root has neither a fixed nor a moving one.
type frame struct {
	name   string
	index  int
	fixed  *fixedLink
	moving *movingLink
}

type fixedLink struct {
	sample
	// declared links come from the model, and no message changes them.
	declared bool
}

// New returns an empty tree that keeps each moving link's samples for so long behind its newest.
func New(keep time.Duration) *Tree {
	return &Tree{keep: max(keep, 0), byName: map[string]*frame{}, room: maxTreeSamples}
}

// Refused returns how many samples were refused, by reason.
func (t *Tree) Refused() [Reasons]uint64 { return t.refused }

// Jumps returns how often a link's time has jumped back.
func (t *Tree) Jumps() uint64 { return t.jumps }

// Moves reports whether a frame's link to its parent has stamps, and returns the name under which the tree keeps it.
func (t *Tree) Moves(child string) (name string, moves bool) {
	f := t.find(child)
	if f == nil {
		return "", false
	}
	return f.name, f.moving != nil
}

// Fix declares a link that holds for all time, whatever messages say. Here the zero rotation is the identity.
func (t *Tree) Fix(parent, child string, at pose.Transform) error {
	at.Rotation = at.Rotation.Normalized()
	f, s, refusal := t.admit(parent, child, clock.Forever, at)
	if refusal != nil {
		return refusal
	}
	t.fix(f, &fixedLink{sample: s, declared: true})
	return nil
}

// AddStatic takes a link that holds for all time, until another replaces it. The error is a *Refusal.
func (t *Tree) AddStatic(parent, child string, at pose.Transform) error {
	if f := t.find(child); f != nil && f.fixed != nil && f.fixed.declared {
		return t.Add(parent, child, clock.Forever, at)
	}
	f, s, refusal := t.admit(parent, child, clock.Forever, at)
	if refusal != nil {
		return t.count(refusal)
	}
	t.fix(f, &fixedLink{sample: s})
	return nil
}

func (t *Tree) fix(f *frame, link *fixedLink) {
	if f.moving != nil {
		f.moving.held.release(&t.room)
		f.moving.abandoned.release(&t.room)
		f.moving = nil
	}
	f.fixed = link
}

// Add takes a sample of a moving link. The error is a *Refusal: of this sample, or of earlier ones whose stamps this
// one shows to have been strays.
func (t *Tree) Add(parent, child string, stamp clock.Time, at pose.Transform) error {
	if f := t.find(child); f != nil && f.fixed != nil {
		return t.repeatFixed(parent, f, at)
	}
	f, s, refusal := t.admit(parent, child, stamp, at)
	if refusal != nil {
		return t.count(refusal)
	}
	if f.moving == nil {
		f.moving = &movingLink{keep: t.keep}
	}
	if strays := t.move(f.moving, s); strays > 0 {
		return t.count(&Refusal{Reason: StrayStamp, Parent: parent, Child: child, Samples: strays})
	}
	return nil
}

// repeatFixed lets a sample pass that says what a fixed link says already.
func (t *Tree) repeatFixed(parent string, f *frame, at pose.Transform) error {
	if refusal := checkValues(parent, f.name, at); refusal != nil {
		return t.count(refusal)
	}
	if t.find(parent) != t.frames[f.fixed.parent] || !Alike(f.fixed.at, at) {
		return t.count(t.contradiction(parent, f))
	}
	return nil
}

// Alike reports whether two placements differ only by rounding.
func Alike(a, b pose.Transform) bool {
	off := a.Between(b)
	return off.Translation.Length() <= sameTolerance && off.Rotation.Angle() <= sameTolerance
}

func (t *Tree) count(refusal *Refusal) error {
	t.refused[refusal.Reason] += uint64(refusal.Samples)
	return refusal
}

// admit checks a link, and only then makes the frames that are new. It returns the child.
func (t *Tree) admit(parent, child string, stamp clock.Time, at pose.Transform) (*frame, sample, *Refusal) {
	if refusal := checkValues(parent, child, at); refusal != nil {
		return nil, sample{}, refusal
	}
	above, below := t.find(parent), t.find(child)
	if above != nil && below != nil && t.liesBeneath(above, below, stamp) {
		return nil, sample{}, refuse(Cycle, parent, child)
	}
	if len(t.frames)+missing(above)+missing(below) > maxFrames {
		return nil, sample{}, refuse(TooManyFrames, parent, child)
	}
	if above == nil {
		above = t.newFrame(parent)
	}
	if below == nil {
		below = t.newFrame(child)
	}
	at.Rotation = at.Rotation.Normalized()
	return below, sample{stamp: stamp, parent: above.index, at: at}, nil
}

func missing(f *frame) int {
	if f == nil {
		return 1
	}
	return 0
}

func checkValues(parent, child string, at pose.Transform) *Refusal {
	parent, child = plain(parent), plain(child)
	p, q := at.Translation, at.Rotation
	switch {
	case parent == "" || child == "" || len(parent) > maxName || len(child) > maxName:
		return refuse(BadName, parent, child)
	case parent == child:
		return refuse(OwnParent, parent, child)
	case !finite(p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W):
		return refuse(NotFinite, parent, child)
	case math.Abs(q.X*q.X+q.Y*q.Y+q.Z*q.Z+q.W*q.W-1) > unitTolerance:
		return refuse(NotNormalized, parent, child)
	}
	return nil
}

func finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}

// plain drops the slash with which ROS 1's recordings often begin a frame's name.
func plain(name string) string { return strings.TrimPrefix(name, "/") }

func (t *Tree) find(name string) *frame { return t.byName[plain(name)] }

func (t *Tree) newFrame(name string) *frame {
	f := &frame{name: strings.Clone(plain(name)), index: len(t.frames)}
	t.frames = append(t.frames, f)
	t.byName[f.name] = f
	t.names = append(t.names, f.name)
	t.route.visits = append(t.route.visits, visit{})
	return f
}
