package frames_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/frames"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rttest"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
	"github.com/robogen/robogen/runtime/wire/framewire"
)

const gripper = `<robot name="gripper">
  <link name="base"/><link name="palm"/><link name="left"/><link name="right"/>
  <joint name="mount" type="fixed"><parent link="base"/><child link="palm"/><origin xyz="1 0 0"/></joint>
  <joint name="open" type="continuous"><parent link="palm"/><child link="left"/><origin xyz="0 1 0"/><axis xyz="0 0 2"/></joint>
  <joint name="follow" type="continuous"><parent link="palm"/><child link="right"/><mimic joint="open" multiplier="-1"/></joint>
</robot>`

func TestAHarnessTakesAURDFAndFixedFrames(t *testing.T) {
	path := filepath.Join(t.TempDir(), "gripper.urdf")
	require.NoError(t, os.WriteFile(path, []byte(gripper), 0o666))
	var tree *frames.Tree
	rig := rttest.New(t, "mapper", func(s *wire.Scope) {
		s.Leaf("Mapper", new(mapper), nil)
		tree = framewire.Leaf(s, spec.FrameUse{})
	})
	rig.LoadURDF(path)
	rig.SetFrames("palm: {rpy: [0, 0, 1.5707963267948966]}\ncamera: {parent: palm, xyz: [2, 0, 0]}")
	rig.Stop()

	camera, err := tree.Lookup("base", "camera", 0)
	require.NoError(t, err)
	assert.InDelta(t, 0, camera.Translation.Sub(pose.Vector{X: 1, Y: 2}).Length(), 1e-12)
	assert.InDelta(t, math.Pi/2, camera.Rotation.Yaw(), 1e-12)
	identity := pose.Quaternion{W: 1}
	assert.Equal(t, []frames.Joint{
		{
			Name: "open", Kind: frames.Continuous, Parent: "palm", Child: "left",
			Origin: pose.Transform{Translation: pose.Vector{Y: 1}, Rotation: identity}, Axis: pose.Vector{Z: 1},
		},
		{
			Name: "follow", Kind: frames.Continuous, Parent: "palm", Child: "right",
			Origin: pose.Transform{Rotation: identity}, Axis: pose.Vector{X: 1}, Mimic: &frames.Mimic{Joint: "open", Multiplier: -1},
		},
	}, tree.Joints())
}

func TestAFramesQuaternionIsThatOfItsAngles(t *testing.T) {
	x, y, z, w := spec.Frame{RPY: [3]float64{0.3, -1.1, 2.5}}.Quaternion()
	assert.InDelta(t, 0, pose.RPY(0.3, -1.1, 2.5).Between(pose.Quaternion{X: x, Y: y, Z: z, W: w}).Angle(), 1e-7)
}
