package pid

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/std/internal/logtest"
)

const tick = 100 * time.Millisecond

func withGains(t *testing.T, kp, ki, kd float64) *Harness {
	h := NewHarness(t)
	h.Params = Params{Kp: kp, Ki: ki, Kd: kd, MinEffort: -10, MaxEffort: 10}
	return h
}

func effortAfter(h *Harness, gap time.Duration, setpoint, measured float64) float64 {
	h.Advance(gap)
	h.In.Setpoint.Send(setpoint)
	h.In.Measured.Send(measured)
	return h.Out.Effort.Last().Data
}

func TestTheTermsGoByTheTimeBetweenStamps(t *testing.T) {
	h := withGains(t, 2, 3, 0.5)
	assert.InDelta(t, 2, effortAfter(h, tick, 1, 0), 1e-12)
	assert.InDelta(t, 2*0.8+3*0.08-0.5*2, effortAfter(h, tick, 1, 0.2), 1e-12)
	assert.InDelta(t, 2*0.5+3*(0.08+0.15)-0.5*1, effortAfter(h, 3*tick, 1, 0.5), 1e-12)
	assert.InDelta(t, 2*0.4+3*(0.08+0.15)-0.5*1, effortAfter(h, 0, 1, 0.6), 1e-12, "no time has passed")
	h.In.Measured.SendAt(0.9, 0)
	assert.InDelta(t, 2*0.1+3*(0.08+0.15), h.Out.Effort.Last().Data, 1e-12, "time has gone back")
}

func TestANewSetpointGivesNoKick(t *testing.T) {
	h := withGains(t, 1, 0, 5)
	effortAfter(h, tick, 0, 0)
	assert.InDelta(t, 2, effortAfter(h, tick, 2, 0), 1e-12)
}

func TestTheFilterSoftensAStepInTheMeasurement(t *testing.T) {
	h := withGains(t, 0, 0, 1)
	h.Params.DerivativeFilter = 3 * tick
	effortAfter(h, tick, 0, 0)
	assert.InDelta(t, -2.5, effortAfter(h, tick, 0, 1), 1e-12)
	assert.InDelta(t, -2.5*0.75, effortAfter(h, tick, 0, 1), 1e-12)
}

func TestTheIntegralDoesNotWindUp(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		h := withGains(t, 2, 5, 0)
		for range 100 {
			effortAfter(h, tick, 3*sign, 0)
		}
		assert.InDelta(t, 10*sign, h.Out.Effort.Last().Data, 1e-12)
		assert.InDelta(t, 4*sign, effortAfter(h, tick, 3*sign, 3*sign), 1e-12, "it holds just what was missing to the limit")
	}
}

func TestItHoldsAMotorAtItsSpeedAgainstALoad(t *testing.T) {
	h := withGains(t, 4, 10, 0)
	speed := 0.0
	for i := range 500 {
		gap := time.Duration(5+i%4*5) * time.Millisecond
		speed += (effortAfter(h, gap, 2, speed) - speed - 3) * gap.Seconds()
	}
	assert.InDelta(t, 2, speed, 1e-3)
}

func TestTuningIsSmoothAndChecked(t *testing.T) {
	h := withGains(t, 0, 10, 0)
	effortAfter(h, tick, 1, 0)
	effortAfter(h, tick, 1, 0)
	require.NoError(t, h.Tune("ki=100"))
	assert.InDelta(t, 1, effortAfter(h, tick, 1, 1), 1e-12)
	require.ErrorContains(t, h.Tune("min_effort=11"), "must be less than max_effort")
	for _, name := range []string{"kp", "ki", "kd", "min_effort", "max_effort"} {
		require.ErrorContains(t, h.Tune(name+"=.inf"), "finite")
		require.Error(t, h.Tune(name+"=.nan"))
	}
	require.NoError(t, h.Tune("max_effort=0.5"))
	assert.InDelta(t, 0.5, effortAfter(h, tick, 1, 1), 1e-12)
	require.NoError(t, h.Tune("ki=0"))
	assert.Zero(t, effortAfter(h, tick, 1, 1))
}

func TestCrossedLimitsFailTheStart(t *testing.T) {
	h := withGains(t, 1, 0, 0)
	h.Params.MinEffort = 10
	h.Start()
	assert.ErrorContains(t, h.Err(), "min_effort 10 must be less than max_effort 10")
}

func TestItRestsAndForgetsWhenAnInputFails(t *testing.T) {
	for name, fault := range map[string]func(*Harness){
		"silent setpoint": func(h *Harness) {
			for range 6 {
				h.Advance(tick)
				h.In.Measured.Send(0)
			}
		},
		"silent measurement": func(h *Harness) {
			for range 6 {
				h.Advance(tick)
				h.In.Setpoint.Send(1)
			}
		},
		"NaN":               func(h *Harness) { h.In.Measured.Send(math.NaN()) },
		"infinite setpoint": func(h *Harness) { effortAfter(h, tick, math.Inf(1), 0) },
		"overflow":          func(h *Harness) { effortAfter(h, tick, 1, math.MaxFloat64) },
	} {
		t.Run(name, func(t *testing.T) {
			h := withGains(t, 1, 10, 0.1)
			effortAfter(h, tick, 1, 0)
			assert.InDelta(t, 2, effortAfter(h, tick, 1, 0), 1e-12)
			fault(h)
			assert.Zero(t, h.Out.Effort.Last().Data)
			assert.InDelta(t, 1, effortAfter(h, tick, 1, 0), 1e-12)
			h.Stop()
			assert.Zero(t, h.Out.Effort.Last().Data)
		})
	}
}

func TestStampsThatStandStillAreWarnedOf(t *testing.T) {
	log := logtest.New(t)
	h := NewHarness(log)
	h.Params.Kp = 1
	h.Params.Ki = 1
	for range 20 {
		effortAfter(h, tick, 1, 0)
		effortAfter(h, 0, 1, 0)
	}
	assert.Empty(t, log.Logged(), "a burst may share a stamp")
	for range 20 {
		h.Advance(tick)
		h.In.Setpoint.Send(1)
		h.In.Measured.SendAt(0, 0)
	}
	assert.Contains(t, log.Logged(), "the stamps of measured do not advance")
}
