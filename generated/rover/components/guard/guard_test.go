package guard

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/sensormsgs"
)

func TestItStopsShortOfAnObstacle(t *testing.T) {
	h := NewHarness(t)
	h.Params.Margin = 0.5
	h.In.Wanted.Send(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: 1}})

	h.In.Scan.Send(sensormsgs.LaserScan{RangeMax: 10, Ranges: []float32{5}})
	assert.InDelta(t, 1, h.Out.Safe.Last().Data.Linear.X, 0)

	h.In.Scan.Send(sensormsgs.LaserScan{RangeMax: 10, Ranges: []float32{0.5}})
	assert.Zero(t, h.Out.Safe.Last().Data.Linear.X)
}
