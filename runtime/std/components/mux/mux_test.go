package mux

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/std/internal/logtest"
)

func forwards(speed float64) geometrymsgs.Twist {
	return geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: speed}}
}

// speeds returns the commands without their repetitions.
func speeds(h *Harness) (all []float64) {
	for _, twist := range h.Out.Command.Values() {
		all = append(all, twist.Linear.X)
	}
	return slices.Compact(all)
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
	assert.Equal(t, []float64{1, 0}, speeds(h), "nothing from before is repeated")

	h.Advance(time.Minute)
	h.In.Source[0].Send(forwards(3))
	assert.Equal(t, forwards(3), h.Out.Command.Last().Data, "a released lock may be silent")
}

func TestAHeartbeatMustKeepTheLockOpen(t *testing.T) {
	h := NewHarness(t)
	h.Params.LockTimeout = 500 * time.Millisecond
	h.In.Source[0].Send(forwards(1))
	assert.Empty(t, speeds(h))
	h.In.Lock.Send(false)
	h.Advance(400 * time.Millisecond)
	h.In.Source[0].Send(forwards(2))
	h.Advance(100 * time.Millisecond)
	assert.Equal(t, []float64{2, 0}, speeds(h))
	h.In.Source[0].Send(forwards(3))
	assert.Equal(t, []float64{2, 0}, speeds(h))
	h.In.Lock.Send(false)
	h.In.Source[0].Send(forwards(4))
	assert.Equal(t, []float64{2, 0, 4}, speeds(h))
}

func TestEachSourceHasItsOwnTimeoutWhichHoldsBetweenTicks(t *testing.T) {
	h := NewHarness(t)
	h.Params.Timeouts[0] = 10 * time.Millisecond
	h.Params.Timeouts[1] = 2 * time.Second
	h.In.Source[0].Send(forwards(1))
	h.Advance(10 * time.Millisecond)
	h.In.Source[1].Send(forwards(2))
	h.Advance(1900 * time.Millisecond)
	assert.Equal(t, []float64{1, 0, 2}, speeds(h))
	h.Advance(150 * time.Millisecond)
	assert.Equal(t, []float64{1, 0, 2, 0}, speeds(h))
}

func TestATimeoutOfZeroFailsTheStart(t *testing.T) {
	h := NewHarness(t)
	h.Params.Timeouts[2] = 0
	h.Start()
	assert.ErrorContains(t, h.Err(), "0s for source_2")
}

func TestARobotAtRestIsToldSoAgainAndAgain(t *testing.T) {
	h := NewHarness(t)
	h.Advance(time.Second)
	assert.Equal(t, make([]geometrymsgs.Twist, 20), h.Out.Command.Values())
	h.In.Lock.Send(true)
	h.In.Source[0].Send(forwards(1))
	h.Advance(time.Second)
	assert.Equal(t, make([]geometrymsgs.Twist, 40), h.Out.Command.Values())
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

func TestALockThatNeverSpeaksSaysWhyNothingPasses(t *testing.T) {
	log := logtest.New(t)
	h := NewHarness(log)
	h.Params.LockTimeout = time.Second
	h.Advance(900 * time.Millisecond)
	assert.Empty(t, log.Logged())
	h.Advance(time.Minute)
	h.In.Source[0].Send(forwards(1))
	assert.Equal(t, []float64{0}, speeds(h))
	assert.Equal(t, 1, strings.Count(log.Logged(), "the lock has never spoken"))
}
