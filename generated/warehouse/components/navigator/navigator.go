package navigator

import (
	"cmp"
	"errors"
	"math"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/warehouse/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/sensormsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/stdmsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/tf2msgs"
	"github.com/robogen/robogen/generated/warehouse/route"
	"github.com/robogen/robogen/runtime/pose"
)

// Navigator plans round the map's walls and whatever the laser sees, and steers along the plan.
type Navigator struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	goal          *rt.Goal[geometrymsgs.Pose2D, float64, rt.None]
	robot         pose.Planar   // on the map, at the last scan
	seen          []pose.Vector // by that scan
	way           []pose.Vector // what is left of it
	steps, marked int           // of the last plan, and of the one that progress counts from
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Navigator) Start() error {
	// Start of user code start
	return nil
	// End of user code
}

// OnMap handles a sample from the input map.
func (c *Navigator) OnMap(msg rt.Msg[navmsgs.OccupancyGrid]) error {
	// Start of user code on.map
	return nil
	// End of user code
}

// OnTf handles a sample from the input tf.
func (c *Navigator) OnTf(msg rt.Msg[tf2msgs.TFMessage]) error {
	// Start of user code on.tf
	return nil
	// End of user code
}

// OnScan handles a sample from the input scan.
func (c *Navigator) OnScan(msg rt.Msg[sensormsgs.LaserScan]) error {
	// Start of user code on.scan
	scan := msg.Data
	robot, robotErr := c.Frames.Lookup("map", "base_link", scan.Header.Stamp)
	laser, laserErr := c.Frames.Lookup("map", scan.Header.FrameID, scan.Header.Stamp)
	c.robot = robot.Planar()
	c.seen = c.seen[:0]
	for i, distance := range scan.Ranges {
		if distance >= scan.RangeMin && distance <= scan.RangeMax {
			sin, cos := math.Sincos(float64(scan.AngleMin + float32(i)*scan.AngleIncrement))
			c.seen = append(c.seen, laser.Apply(pose.Vector{X: cos, Y: sin}.Scale(float64(distance))))
		}
	}
	return errors.Join(robotErr, laserErr)
	// End of user code
}

// MissedScan runs once for each silence in which the input scan misses its deadline.
func (c *Navigator) MissedScan() error {
	// Start of user code missed.scan
	return nil
	// End of user code
}

// AcceptGoTo takes on a goal at the port go_to, to be ended now or later; an error rejects it.
func (c *Navigator) AcceptGoTo(goal *rt.Goal[geometrymsgs.Pose2D, float64, rt.None]) error {
	// Start of user code accept.go_to
	c.goal = goal
	c.Raise.Accepted()
	return nil
	// End of user code
}

// CancelGoTo stops the work on a goal at the port go_to, which then ends.
func (c *Navigator) CancelGoTo(goal *rt.Goal[geometrymsgs.Pose2D, float64, rt.None]) error {
	// Start of user code cancel.go_to
	c.Raise.Canceled()
	return nil
	// End of user code
}

// IfThere is the guard there: it says whether a transition is taken.
func (c *Navigator) IfThere() bool {
	// Start of user code if.there
	return c.distance() < c.Params.Tolerance
	// End of user code
}

// IfNoWay is the guard no_way: it says whether a transition is taken.
func (c *Navigator) IfNoWay() bool {
	// Start of user code if.no_way
	return c.way == nil
	// End of user code
}

// IfCloser is the guard closer: it says whether a transition is taken.
func (c *Navigator) IfCloser() bool {
	// Start of user code if.closer
	return c.steps < c.marked
	// End of user code
}

// IfFacing is the guard facing: it says whether a transition is taken.
func (c *Navigator) IfFacing() bool {
	// Start of user code if.facing
	return math.Abs(c.toGoal().Theta) < c.Params.Tolerance
	// End of user code
}

// DoBrake is the effect brake of the state machine.
func (c *Navigator) DoBrake() error {
	// Start of user code do.brake
	c.drive(0, 0)
	return nil
	// End of user code
}

// DoGiveUp is the effect give_up of the state machine.
func (c *Navigator) DoGiveUp() error {
	// Start of user code do.give_up
	c.goal.Abort(errors.New("the goal comes no closer, or the scans have stopped"))
	return nil
	// End of user code
}

// DoPlan is the effect plan of the state machine.
func (c *Navigator) DoPlan() error {
	// Start of user code do.plan
	floor, _ := c.In.Map.Read()
	c.way = route.Plan(floor.Data, c.seen, c.Params.Clearance, c.robot.Transform().Translation, pose.Vector{X: c.goal.Data.X, Y: c.goal.Data.Y})
	c.steps = cmp.Or(len(c.way), math.MaxInt)
	c.goal.Feedback(c.distance())
	path := navmsgs.Path{Header: stdmsgs.Header{Stamp: c.Now(), FrameID: "map"}}
	for _, point := range c.way {
		place := pose.ToPose[geometrymsgs.Pose](pose.Transform{Translation: point})
		path.Poses = append(path.Poses, geometrymsgs.PoseStamped{Header: path.Header, Pose: place})
	}
	c.Out.Path.Write(path)
	return nil
	// End of user code
}

// DoMarkProgress is the effect mark_progress of the state machine.
func (c *Navigator) DoMarkProgress() error {
	// Start of user code do.mark_progress
	c.marked = c.steps
	return nil
	// End of user code
}

// DoSteer is the effect steer of the state machine.
func (c *Navigator) DoSteer() error {
	// Start of user code do.steer
	for len(c.way) > 1 && c.robot.Inverse().Apply(c.way[0]).Length() < c.Params.LookAhead {
		c.way = c.way[1:]
	}
	aim := c.robot.Inverse().Apply(c.way[0])
	bearing := math.Atan2(aim.Y, aim.X)
	c.drive(min(c.Params.Speed, 1.5*aim.Length())*max(1-math.Abs(bearing), 0), 2*bearing)
	return nil
	// End of user code
}

// DoSucceed is the effect succeed of the state machine.
func (c *Navigator) DoSucceed() error {
	// Start of user code do.succeed
	c.goal.Succeed(rt.None{})
	return nil
	// End of user code
}

// DoTurn is the effect turn of the state machine.
func (c *Navigator) DoTurn() error {
	// Start of user code do.turn
	c.drive(0, 2*c.toGoal().Theta)
	return nil
	// End of user code
}

// ParamsChanged runs when a tunable parameter has changed; an error rejects the change.
func (c *Navigator) ParamsChanged(old Params) error {
	// Start of user code params
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Navigator) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Navigator) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
func (c *Navigator) toGoal() pose.Planar { return c.robot.Between(pose.FromPose2D(c.goal.Data)) }
func (c *Navigator) distance() float64   { return math.Hypot(c.toGoal().X, c.toGoal().Y) }

func (c *Navigator) drive(speed, turnRate float64) {
	c.Out.Command.Write(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: speed}, Angular: geometrymsgs.Vector3{Z: turnRate}})
}

// End of user code
