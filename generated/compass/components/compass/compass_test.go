package compass

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
)

func TestCalibrationAndTuning(t *testing.T) {
	h := NewHarness(t)
	h.Advance(100 * time.Millisecond)
	correction, err := h.Call.Calibrate(90)
	require.NoError(t, err)
	assert.InDelta(t, -7, correction, 0)
	h.Advance(100 * time.Millisecond)
	require.NoError(t, h.Tune("north=-100"))
	h.Advance(100 * time.Millisecond)
	assert.Equal(t, []float64{97, 90, 350}, h.Out.Heading.Values())

	require.EqualError(t, h.Tune("north=200"), "parameter compass.north must be at most 180, not 200")
	_, err = h.Call.Calibrate(400)
	require.ErrorIs(t, err, rt.ErrProvider)
}
