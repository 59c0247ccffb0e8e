package limiter

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/std/datatypes/geometrymsgs"
)

const tenth = 100 * time.Millisecond

func twist(x, y, turn float64) geometrymsgs.Twist {
	return geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: x, Y: y}, Angular: geometrymsgs.Vector3{Z: turn}}
}

// hold wants a motion for some tenths of a second.
func hold(h *Harness, wanted geometrymsgs.Twist, tenths int) {
	for range tenths {
		h.In.Wanted.Send(wanted)
		h.Advance(tenth)
	}
}

func assertCommand(t *testing.T, h *Harness, x, y, turn float64) {
	t.Helper()
	got := h.Out.Command.Last().Data
	assert.InDeltaSlice(t, []float64{x, y, turn}, []float64{got.Linear.X, got.Linear.Y, got.Angular.Z}, 1e-9)
}

func TestItRampsUpAndKeepsTheCurveAtEachLimit(t *testing.T) {
	h := NewHarness(t)
	hold(h, twist(2, 0, 4), 2)
	assertCommand(t, h, 0.1, 0, 0.6)
	hold(h, twist(2, 0, 4), 10)
	assertCommand(t, h, 0.5, 0, 1)
	hold(h, twist(0.4, 0, -3), 20)
	assertCommand(t, h, 0.2, 0, -1.5)
	hold(h, twist(-1, 0, 1), 20)
	assertCommand(t, h, -0.25, 0, 0.25)
	hold(h, twist(3e200, 4e200, 0), 20)
	assertCommand(t, h, 0.3, 0.4, 0)
}

func TestAReversalBrakesToRestAndThenAccelerates(t *testing.T) {
	h := NewHarness(t)
	hold(h, twist(0.25, 0, 0), 10)
	hold(h, twist(-1, 0, 0), 2)
	assertCommand(t, h, 0.05, 0, 0)
	hold(h, twist(-1, 0, 0), 1)
	assertCommand(t, h, -0.025, 0, 0)
}

func TestSilenceBrakesAndThenIsPassedOn(t *testing.T) {
	h := NewHarness(t)
	h.Advance(time.Second)
	assert.Empty(t, h.Out.Command.All())
	hold(h, twist(0.5, 0, 0), 20)
	h.Advance(6 * tenth)
	assert.InDelta(t, 0.3, h.Out.Command.Last().Data.Linear.X, 0.021)
	h.Advance(time.Second)
	assert.Zero(t, h.Out.Command.Last().Data)
	written := len(h.Out.Command.All())
	h.Advance(time.Second)
	assert.Len(t, h.Out.Command.All(), written)
	hold(h, twist(0.5, 0, 0), 1)
	assertCommand(t, h, 0.05, 0, 0)
}

func TestACommandThatIsNotFiniteBrakes(t *testing.T) {
	h := NewHarness(t)
	hold(h, twist(0.5, 0, 0), 20)
	hold(h, twist(math.Inf(1), 0, 0), 1)
	assertCommand(t, h, 0.4, 0, 0)
}

func TestALowerLimitIsReachedByBraking(t *testing.T) {
	h := NewHarness(t)
	hold(h, twist(0.5, 0, 0), 20)
	require.NoError(t, h.Tune("max_speed=0.2"))
	h.Advance(tenth)
	assertCommand(t, h, 0.4, 0, 0)
	h.Stop()
	assertCommand(t, h, 0, 0, 0)
}
