package pose_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	owngeometry "github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	ownnav "github.com/robogen/robogen/generated/rover/datatypes/navmsgs"
	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/msgs/geometrymsgs"
	"github.com/robogen/robogen/runtime/msgs/navmsgs"
	"github.com/robogen/robogen/runtime/msgs/stdmsgs"
	"github.com/robogen/robogen/runtime/pose"
)

// midway takes a blend as an input's Interpolate does, so the compiler must infer the same.
func midway[T any](before, after T, blend func(before, after T, fraction float64) T) T {
	return blend(before, after, 0.5)
}

func TestSharedMessagesConvertBothWays(t *testing.T) {
	v, q := pose.Vector{X: 1, Y: 2, Z: 3}, pose.Quaternion{X: 4, Y: 5, Z: 6, W: 7}
	at := pose.Transform{Translation: v, Rotation: q}
	u := pose.Uncertain{Mean: at, Covariance: [36]float64{1: 8}}
	msg := geometrymsgs.Pose{Position: geometrymsgs.Point{X: 1, Y: 2, Z: 3}, Orientation: geometrymsgs.Quaternion{X: 4, Y: 5, Z: 6, W: 7}}
	assert.Equal(t, msg, pose.ToPose[geometrymsgs.Pose](at))
	assert.Equal(t, at, pose.FromPose(msg))
	assert.Equal(t, v, pose.FromPoint(pose.ToPoint[geometrymsgs.Point](v)))
	assert.Equal(t, v, pose.FromVector3(pose.ToVector3[geometrymsgs.Vector3](v)))
	assert.Equal(t, q, pose.FromQuaternion(pose.ToQuaternion[geometrymsgs.Quaternion](q)))
	assert.Equal(t, at, pose.FromTransform(pose.ToTransform[geometrymsgs.Transform](at)))
	assert.Equal(t, u, pose.FromPoseWithCovariance(pose.ToPoseWithCovariance[geometrymsgs.PoseWithCovariance](u)))
	assert.Equal(t, pose.Planar{X: 1, Theta: 2}, pose.FromPose2D(geometrymsgs.Pose2D{X: 1, Theta: 2}))
	assert.Equal(t, geometrymsgs.Quaternion{W: 1}, pose.ToTransform[geometrymsgs.Transform](pose.Transform{}).Rotation)
}

func TestAModelsOwnMessagesConvertAndBlend(t *testing.T) {
	require.NotEqual(t, reflect.TypeFor[geometrymsgs.Pose](), reflect.TypeFor[owngeometry.Pose](), "this needs a model without libraries")
	u := pose.Uncertain{Mean: pose.Planar{X: 2, Theta: 1}.Transform(), Covariance: [36]float64{7: 4}}
	assert.Equal(t, u.Mean, pose.FromPose(pose.ToPose[owngeometry.Pose](u.Mean)))

	after := ownnav.Odometry{Pose: pose.ToPoseWithCovariance[owngeometry.PoseWithCovariance](u)}
	middle := pose.FromPoseWithCovariance(midway(ownnav.Odometry{}, after, pose.BlendOdometry).Pose)
	same(t, pose.Planar{X: 1, Theta: 0.5}.Transform(), middle.Mean)
	assert.Equal(t, [36]float64{7: 2}, middle.Covariance)

	stamped := midway(owngeometry.PoseStamped{}, owngeometry.PoseStamped{Pose: after.Pose.Pose}, pose.BlendPoseStamped)
	same(t, middle.Mean, pose.FromPose(stamped.Pose))

	turned := midway(pose.ToPose2D[owngeometry.Pose2D](pose.Planar{Theta: 3}), owngeometry.Pose2D{Y: 2, Theta: -2.9}, pose.BlendPose2D)
	same(t, pose.Planar{Y: 1, Theta: 0.05 - math.Pi}.Transform(), pose.FromPose2D(turned).Transform())
}

func TestBlendsOfStampedMessages(t *testing.T) {
	const today = rt.Time(1_800_000_000_000_000_001)
	header := func(offset rt.Time) stdmsgs.Header { return stdmsgs.Header{Stamp: today + offset, FrameID: "odom"} }
	odometry := func(n float64) navmsgs.Odometry {
		msg := navmsgs.Odometry{Header: header(rt.Time(n)), ChildFrameID: "base"}
		msg.Pose.Pose = pose.ToPose[geometrymsgs.Pose](pose.Planar{X: n}.Transform())
		msg.Pose.Covariance = [36]float64{0: n, 14: math.Inf(1)}
		msg.Twist.Twist = geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: 2 * n}, Angular: geometrymsgs.Vector3{Z: 3 * n}}
		msg.Twist.Covariance[35] = 4 * n
		return msg
	}
	assert.Equal(t, odometry(2), midway(odometry(1), odometry(3), pose.BlendOdometry))
	elsewhere := odometry(3)
	elsewhere.Header.FrameID = "map"
	assert.Equal(t, odometry(1), midway(odometry(1), elsewhere, pose.BlendOdometry))

	link := func(n float64, child string) geometrymsgs.TransformStamped {
		at := pose.ToTransform[geometrymsgs.Transform](pose.Planar{Y: n}.Transform())
		return geometrymsgs.TransformStamped{Header: header(rt.Time(n)), ChildFrameID: child, Transform: at}
	}
	assert.Equal(t, link(2, "a"), midway(link(1, "a"), link(3, "a"), pose.BlendTransformStamped))
	assert.Equal(t, link(1, "a"), midway(link(1, "a"), link(3, "b"), pose.BlendTransformStamped))

	first := geometrymsgs.PoseStamped{Header: header(0)}
	assert.Equal(t, first, midway(first, geometrymsgs.PoseStamped{Header: elsewhere.Header}, pose.BlendPoseStamped))

	half := midway(geometrymsgs.Quaternion{W: 1}, geometrymsgs.Quaternion{Z: 1}, pose.BlendQuaternion)
	assert.InDelta(t, math.Pi/2, pose.FromQuaternion(half).Yaw(), exact)
}

func TestNothingAllocates(t *testing.T) {
	d := newDice()
	u := pose.Uncertain{Mean: d.transform(), Covariance: d.noise(0, 5).covariance()}
	var odometry navmsgs.Odometry
	var stamped geometrymsgs.PoseStamped
	var link geometrymsgs.TransformStamped
	var flat geometrymsgs.Pose2D
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		u = u.Between(u.Planar().Between(u.Planar()).Uncertain())
		u.Mean = u.Mean.Interpolate(pose.FromTransform(link.Transform), 0.3)
		u.Mean.Rotation = pose.RPY(u.Mean.Rotation.RPY()).Compose(pose.AxisAngle(u.Mean.Translation, 1)).Normalized()
		odometry.Pose = pose.ToPoseWithCovariance[geometrymsgs.PoseWithCovariance](u)
		odometry = midway(odometry, navmsgs.Odometry{}, pose.BlendOdometry)
		stamped = midway(stamped, stamped, pose.BlendPoseStamped)
		link = midway(link, link, pose.BlendTransformStamped)
		flat = midway(flat, flat, pose.BlendPose2D)
		u = pose.FromPoseWithCovariance(odometry.Pose)
	}))
}
