package control

import (
	"slices"
	"testing"

	"robot.local/pump/datatypes"
)

func TestItFillsUpToTheTarget(t *testing.T) {
	h := NewHarness(t)
	h.Params.Target = 10
	h.Serve.SetMode = func(mode datatypes.Mode) (bool, error) { return mode == datatypes.ModeFill, nil }
	h.In.Level.Send(4)
	if err := h.Tune("target=3"); err != nil {
		t.Fatal(err)
	}
	h.In.Level.Send(5)
	h.Stop()
	if got := h.Out.Flow.Values(); !slices.Equal(got, []float64{6, 0}) {
		t.Errorf("the flows are %v", got)
	}
}
