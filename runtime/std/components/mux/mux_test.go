package mux

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

func forwards(speed float64) geometrymsgs.Twist {
	return geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: speed}}
}

func speeds(h *Harness) (all []float64) {
	for _, twist := range h.Out.Command.Values() {
		all = append(all, twist.Linear.X)
	}
	return all
}

func TestTheFirstSourceRulesUntilItFallsSilent(t *testing.T) {
	h := NewHarness(t)
	h.In.Source[3].Send(forwards(3))
	h.In.Source[1].Send(forwards(1))
	h.Advance(400 * time.Millisecond)
	h.In.Source[3].Send(forwards(3.1))
	assert.Equal(t, []float64{3, 1}, speeds(h))

	h.Advance(100 * time.Millisecond)
	h.In.Source[3].Send(forwards(3.2))
	assert.Equal(t, []float64{3, 1, 0, 3.2}, speeds(h))

	h.Advance(time.Minute)
	assert.Equal(t, []float64{3, 1, 0, 3.2, 0}, speeds(h))
	assert.Equal(t, []int8{-1, 3, 1, 3, -1}, h.Out.Selected.Values())
}

func TestALesserSourcesSilenceDoesNotStopTheRobot(t *testing.T) {
	h := NewHarness(t)
	h.In.Source[2].Send(forwards(2))
	h.Advance(300 * time.Millisecond)
	h.In.Source[0].Send(forwards(1))
	h.Advance(300 * time.Millisecond)
	assert.Equal(t, []float64{2, 1}, speeds(h))
}

func TestALockHoldsUntilItIsReleased(t *testing.T) {
	h := NewHarness(t)
	h.In.Source[0].Send(forwards(1))
	h.In.Lock.Send(true)
	assert.Equal(t, []float64{1, 0}, speeds(h))

	h.Advance(time.Minute)
	h.In.Source[0].Send(forwards(2))
	h.In.Lock.Send(false)
	assert.Equal(t, []float64{1, 0, 0}, speeds(h), "nothing from before is repeated")

	h.Advance(time.Minute)
	h.In.Source[0].Send(forwards(3))
	assert.Equal(t, forwards(3), h.Out.Command.Last().Data, "a released lock may be silent")
}

func TestAHeartbeatMustKeepTheLockOpen(t *testing.T) {
	h := NewHarness(t)
	h.Params.LockHeartbeat = true
	h.In.Source[0].Send(forwards(1))
	h.In.Lock.Send(false)
	h.Advance(400 * time.Millisecond)
	h.In.Source[0].Send(forwards(2))
	h.Advance(100 * time.Millisecond)
	assert.Equal(t, []float64{0, 2, 0}, speeds(h))
	h.In.Source[0].Send(forwards(3))
	assert.Equal(t, []float64{0, 2, 0, 0}, speeds(h))
}

func TestACommandThatIsNotFiniteStopsAndKeepsItsPriority(t *testing.T) {
	h := NewHarness(t)
	h.In.Source[0].Send(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: 1}, Angular: geometrymsgs.Vector3{Z: math.NaN()}})
	h.In.Source[1].Send(forwards(2))
	assert.Equal(t, []geometrymsgs.Twist{{}}, h.Out.Command.Values())
}

func TestTheEndStopsTheRobot(t *testing.T) {
	h := NewHarness(t)
	h.In.Source[0].Send(forwards(1))
	h.Stop()
	assert.Equal(t, []float64{1, 0}, speeds(h))
}
