package navigator

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
)

func TestItCalibratesAfterTheThirdReading(t *testing.T) {
	h := NewHarness(t)
	var asked []float64
	h.Serve.Calibrate = func(heading float64) (float64, error) {
		asked = append(asked, heading)
		return 0, nil
	}
	for range 4 {
		h.In.Heading.Send(97)
	}
	assert.Equal(t, []float64{90}, asked)
}

func TestItFailsWithoutACompass(t *testing.T) {
	h := NewHarness(t)
	for range 3 {
		h.In.Heading.Send(97)
	}
	require.ErrorIs(t, h.Err(), rt.ErrUnavailable)
}
