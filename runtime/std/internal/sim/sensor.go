package sim

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/std/datatypes"
)

// Sensor is what all sensors have in common: a body, a rhythm and noise.
type Sensor struct {
	name   string // of its body
	number int    // where its body last was in a scene
	slot   int64  // the period in which it last measured
	begun  bool
	stream uint64
	source rand.PCG
	random *rand.Rand
}

// MountOn takes a sample of a body's output mount. The kind keeps its noise apart from that of the body's other sensors.
func (s *Sensor) MountOn(mount rt.Msg[string], kind string) {
	s.name = nameOf(mount.Data, mount.Source)
	s.stream = hash(0, kind)
	s.random = rand.New(&s.source)
}

// Due returns the sensor's body for the first scene of each period, and otherwise nil. Periods count from time 0,
// so sensors with the same one measure the same scenes.
func (s *Sensor) Due(scene *rt.Msg[datatypes.Scene], period time.Duration) *datatypes.BodyState {
	slot := int64(scene.Stamp) / int64(period)
	if s.random == nil || s.begun && slot == s.slot {
		return nil
	}
	body := s.find(scene.Data.Bodies)
	if body == nil {
		return nil
	}
	s.slot = slot
	s.begun = true
	s.source.Seed(body.Seed^s.stream, uint64(scene.Stamp))
	return body
}

func (s *Sensor) find(bodies []datatypes.BodyState) *datatypes.BodyState {
	if s.number >= len(bodies) || bodies[s.number].Name != s.name {
		found := slices.IndexFunc(bodies, func(b datatypes.BodyState) bool { return b.Name == s.name })
		if found < 0 {
			return nil
		}
		s.number = found
	}
	return &bodies[s.number]
}

// Noise returns the random numbers for the measurement that is due. They depend only on the world's seed,
// the body's name, the sensor's kind and the time.
func (s *Sensor) Noise() *rand.Rand { return s.random }

// Encoder measures one wheel's travel, with an error that wanders as the wheel rolls.
type Encoder struct {
	travel, drift float64
	begun         bool
}

// Measure takes the true travel, and the variance that a metre adds.
func (e *Encoder) Measure(travel, slip float64, noise *rand.Rand) float64 {
	if e.begun {
		e.drift += noise.NormFloat64() * math.Sqrt(slip*math.Abs(travel-e.travel))
	}
	e.travel = travel
	e.begun = true
	return travel + e.drift
}

// Wrap returns what a counter of some bits shows.
func Wrap(counts float64, bits uint8) int64 {
	return int64(math.Round(counts)) & int64(^uint64(0)>>(64-bits))
}
