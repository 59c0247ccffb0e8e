package odometer

import (
	"time"

	"github.com/robogen/robogen/generated/rover/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/stdmsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/tf2msgs"
	"github.com/robogen/robogen/generated/rover/plane"
	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
)

// Odometer reports where the wheels had taken the rover a moment ago.
type Odometer struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Odometer) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnTruth handles a sample from the input truth.
func (c *Odometer) OnTruth(msg rt.Msg[geometrymsgs.Pose2D]) error {
	// Start of user code on.truth
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Odometer) Step() error {
	// Start of user code step
	stamp := c.Now().Add(-c.Params.Latency)
	if pose, err := c.In.Truth.Interpolate(stamp, plane.Blend); err == nil {
		odometry := navmsgs.Odometry{Header: stdmsgs.Header{Stamp: stamp, FrameID: "room"}, ChildFrameID: "base_link"}
		odometry.Pose.Pose = plane.Lift(pose)
		if c.Params.MeasureSpeed {
			odometry.Twist.Twist = c.speedAt(pose, stamp)
		}
		c.Out.Odometry.WriteAt(odometry, stamp)
		c.Out.Tf.WriteAt(transformOf(odometry), stamp)
	}
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Odometer) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers

// speedWindow is the time over which a speed is averaged.
const speedWindow = 20 * time.Millisecond

// speedAt returns the twist in the rover's own frame. It is zero until there is enough history.
func (c *Odometer) speedAt(pose geometrymsgs.Pose2D, stamp rt.Time) (twist geometrymsgs.Twist) {
	before, err := c.In.Truth.Interpolate(stamp.Add(-speedWindow), plane.Blend)
	if err != nil {
		return twist
	}
	ahead, _ := plane.Relative(before, pose.X, pose.Y)
	twist.Linear.X = ahead / speedWindow.Seconds()
	twist.Angular.Z = plane.Wrap(pose.Theta-before.Theta) / speedWindow.Seconds()
	return twist
}

func transformOf(odometry navmsgs.Odometry) tf2msgs.TFMessage {
	pose := odometry.Pose.Pose
	return tf2msgs.TFMessage{Transforms: []geometrymsgs.TransformStamped{{
		Header:       odometry.Header,
		ChildFrameID: odometry.ChildFrameID,
		Transform:    geometrymsgs.Transform{Translation: geometrymsgs.Vector3(pose.Position), Rotation: pose.Orientation},
	}}}
}

// End of user code
