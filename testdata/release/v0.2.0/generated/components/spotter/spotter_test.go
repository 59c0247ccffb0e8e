package spotter

import (
	"testing"

	"robot.local/crane/datatypes/geometrymsgs"
	"robot.local/crane/datatypes/stdmsgs"
)

func TestALoadIsPlacedOnTheGround(t *testing.T) {
	h := NewHarness(t)
	h.SetFrames("mast: {parent: tower, xyz: [0, 0, 1]}")
	h.In.Load.Send(geometrymsgs.PointStamped{Header: stdmsgs.Header{FrameID: "mast"}})
	if got := h.Out.Position.Last().Data; got.Z != 6 {
		t.Errorf("the load is at %v", got)
	}
}
