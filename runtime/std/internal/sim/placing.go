package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/robogen/robogen/runtime/msgs/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/floor"
	"github.com/robogen/robogen/runtime/std/internal/sanity"
)

// Admit places the bodies that have come, once there is a map. One that cannot be placed is an error, and stays out.
func (w *World) Admit() error {
	if w.floor == nil {
		return nil
	}
	// Those with a place of their own come first, and the order of arrival decides nothing.
	slices.SortFunc(w.arrivals, func(a, b *member) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.request.Name, b.request.Name))
	})
	var problems []error
	for _, m := range w.arrivals {
		if err := w.place(m); err != nil {
			problems = append(problems, fmt.Errorf("the body %q %w", m.request.Name, err))
		}
	}
	w.arrivals = nil
	const shown = 5
	if len(problems) > shown+1 {
		problems = append(problems[:shown], fmt.Errorf("%d more bodies cannot start", len(problems)-shown))
	}
	return errors.Join(problems...)
}

func rank(m *member) int {
	if m.request.StartAnywhere {
		return 1
	}
	return 0
}

func (w *World) place(m *member) (err error) {
	request := &m.request
	body := datatypes.BodyState{
		Name:        request.Name,
		Seed:        hash(w.seed, request.Name),
		Radius:      request.Radius,
		WheelRadius: request.WheelRadius,
		Pose:        request.Start,
	}
	if request.StartAnywhere {
		body.Pose, err = w.anywhere(&body)
	} else {
		err = w.checkStart(&body)
	}
	if err != nil {
		return err
	}
	body.Pose.Theta = math.Remainder(body.Pose.Theta, 2*math.Pi)
	add(&w.scene, body)
	w.placed = append(w.placed, m)
	return nil
}

func (w *World) checkStart(body *datatypes.BodyState) error {
	p := centre(body)
	if !sanity.Finite(p.X, p.Y, body.Pose.Theta) {
		return errors.New("has a start that is not finite")
	}
	problem := ""
	switch other := w.overlapped(p, body.Radius, nil); {
	case !w.floor.Contains(p):
		low, high := w.floor.Across(0, 0), w.floor.Across(1, 1)
		return fmt.Errorf("starts at (%g, %g), off the map, which reaches from (%.2f, %.2f) to (%.2f, %.2f)", p.X, p.Y, low.X, low.Y, high.X, high.Y)
	case !w.floor.Fits(p, body.Radius):
		problem = "in a wall"
	case other != nil:
		problem = fmt.Sprintf("on the body %q", other.Name)
	default:
		return nil
	}
	cure := "give it another start"
	if free, found := w.roomNear(p, body.Radius); found {
		cure = fmt.Sprintf("there is room at {x: %.2f, y: %.2f}", free.X, free.Y)
	}
	return fmt.Errorf("starts at (%g, %g), %s; %s, or set start_anywhere", p.X, p.Y, problem, cure)
}

// overlapped returns a body, other than self, that reaches into a disc.
func (w *World) overlapped(p floor.Point, radius float64, self *datatypes.BodyState) *datatypes.BodyState {
	for other := range near(&w.scene, p, radius) {
		if other != self && centre(other).Minus(p).Length() < radius+other.Radius {
			return other
		}
	}
	return nil
}

// hasRoom reports whether a body could stand on mapped ground there, with some space around it.
func (w *World) hasRoom(p floor.Point, radius float64) bool {
	radius = radius*1.25 + 0.01
	return w.floor.Known(p) && w.floor.Fits(p, radius) && w.overlapped(p, radius, nil) == nil
}

func (w *World) roomNear(p floor.Point, radius float64) (free floor.Point, found bool) {
	for ring := 1; ring <= 50; ring++ {
		for i := range 6 * ring {
			free = p.Plus(floor.Heading(math.Pi / 3 * float64(i) / float64(ring)).Times(float64(ring) * radius / 2))
			if w.hasRoom(free, radius) {
				return free, true
			}
		}
	}
	return p, false
}

func (w *World) anywhere(body *datatypes.BodyState) (geometrymsgs.Pose2D, error) {
	const tries = 100_000
	random := rand.New(rand.NewPCG(body.Seed, 0))
	for range tries {
		if p := w.floor.Across(random.Float64(), random.Float64()); w.hasRoom(p, body.Radius) {
			return geometrymsgs.Pose2D{X: p.X, Y: p.Y, Theta: random.Float64() * 2 * math.Pi}, nil
		}
	}
	return geometrymsgs.Pose2D{}, fmt.Errorf("finds no room for its radius of %g m, beside %d others", body.Radius, len(w.placed))
}
