package car

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/rttest"
)

func TestTheEstimateBeatsRawGPS(t *testing.T) {
	h := NewHarness(t)
	gain := rttest.Watch[float64](h.Rig, "judge.gain")

	h.Advance(time.Minute)

	require.Len(t, gain.All(), 100)
	assert.Greater(t, gain.Last().Data, 2.0)
}
