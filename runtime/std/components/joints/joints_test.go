package joints

import (
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/std/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/stdmsgs"
)

// logged is a test that keeps the component's log.
type logged struct {
	testing.TB
	log strings.Builder
}

func (l *logged) Output() io.Writer { return &l.log }

func newGripper(t testing.TB) *Harness {
	h := NewHarness(t)
	h.LoadURDF("testdata/gripper.urdf")
	return h
}

// move sends positions, and returns the last transforms by "parent>child".
func move(h *Harness, names string, positions ...float64) map[string]pose.Transform {
	h.In.States.Send(sensormsgs.JointState{Name: strings.Fields(names), Position: positions})
	places := map[string]pose.Transform{}
	for _, link := range h.Out.Tf.Last().Data.Transforms {
		places[link.Header.FrameID+">"+link.ChildFrameID] = pose.FromTransform(link.Transform)
	}
	return places
}

func assertAt(t *testing.T, want, got pose.Vector) {
	t.Helper()
	assert.InDelta(t, 0, got.Sub(want).Length(), 1e-12, "%v is not %v", got, want)
}

func TestAJointTurnsAboutItsAxisAfterItsOrigin(t *testing.T) {
	places := move(newGripper(t), "wrist", math.Pi/2)
	require.Len(t, places, 1)
	assertAt(t, pose.Vector{Z: 2}, places["base>hand"].Apply(pose.Vector{X: 1}))
}

func TestMimicsFollowAlongAChainUnlessTheyAreMeasured(t *testing.T) {
	h := newGripper(t)
	places := move(h, "open", 0.04)
	require.Len(t, places, 3)
	assertAt(t, pose.Vector{X: 0.1, Y: 0.04}, places["hand>left"].Translation)
	assertAt(t, pose.Vector{Y: -0.03}, places["hand>right"].Translation)
	assert.InDelta(t, -0.3, places["right>tip"].Rotation.Yaw(), 1e-12)

	places = move(h, "follow open", -0.02, 0.04)
	assertAt(t, pose.Vector{Y: -0.02}, places["hand>right"].Translation)
	assert.InDelta(t, -0.2, places["right>tip"].Rotation.Yaw(), 1e-12)
	assert.Len(t, move(h, "wrist", 0), 1, "old positions do not get a new stamp")
}

func TestTheStampIsTheHeadersOrElseTheSamples(t *testing.T) {
	h := newGripper(t)
	h.Advance(time.Second)
	move(h, "wrist", 0)
	assert.Equal(t, h.Now(), h.Out.Tf.Last().Data.Transforms[0].Header.Stamp)
	h.In.States.Send(sensormsgs.JointState{Header: stdmsgs.Header{Stamp: 7}, Name: []string{"wrist"}, Position: []float64{0}})
	assert.EqualValues(t, 7, h.Out.Tf.Last().Data.Transforms[0].Header.Stamp)
}

func TestWhatCannotBeUsedIsNamedAndTheRestGoesOn(t *testing.T) {
	test := &logged{TB: t}
	h := newGripper(test)
	for range 3 {
		places := move(h, "elbow free open wrist", 1, 1, math.NaN(), 1)
		assert.Equal(t, []string{"base>hand"}, slices.Collect(maps.Keys(places)))
	}
	move(h, "wrist open", 1)
	move(h, "wrist")
	assert.Len(t, h.Out.Tf.All(), 3)
	h.Stop()

	log := test.log.String()
	assert.Equal(t, 1, strings.Count(log, "joint=elbow"), log)
	assert.Contains(t, log, "joint=free")
	assert.Contains(t, log, "curl follow open wrist")
	assert.Contains(t, log, "not finite")
	assert.Contains(t, log, "names=2 positions=1")
}

func TestItNeedsAURDF(t *testing.T) {
	h := NewHarness(t)
	h.Start()
	assert.ErrorContains(t, h.Err(), `add "urdf: FILE"`)
}
