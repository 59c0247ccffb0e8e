package navigator

import (
	"errors"
	"math"
	"time"

	rt "github.com/robogen/robogen/runtime"

	"github.com/robogen/robogen/generated/warehouse/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/sensormsgs"
	"github.com/robogen/robogen/generated/warehouse/datatypes/tf2msgs"
	"github.com/robogen/robogen/generated/warehouse/route"
	"github.com/robogen/robogen/runtime/pose"
)

// Navigator plans round the map's walls and whatever the laser sees, and steers along the plan.
type Navigator struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	planner  *route.Planner
	goal     *rt.Goal[geometrymsgs.Pose2D, float64, rt.None]
	way      []pose.Vector // what is left of it
	planAt   rt.Time
	shortest float64 // the least that has been left of any way to this goal
	giveUpAt rt.Time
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
	c.planner = route.New(msg.Data, c.Params.Clearance)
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
	if !c.goal.Active() || c.planner == nil {
		return nil
	}
	robot, err := c.Frames.Lookup("map", "base_link", msg.Data.Header.Stamp)
	if err != nil {
		return err
	}
	if c.Now() >= c.planAt {
		laser, err := c.Frames.Lookup("map", msg.Data.Header.FrameID, msg.Data.Header.Stamp)
		if err != nil {
			return err
		}
		c.plan(robot.Translation, points(msg.Data, laser))
	}
	c.follow(robot.Planar())
	return nil
	// End of user code
}

// MissedScan runs once for each silence in which the input scan misses its deadline.
func (c *Navigator) MissedScan() error {
	// Start of user code missed.scan
	if c.goal.Active() {
		c.goal.Abort(errors.New("no scan can be put on the map"))
	}
	return nil
	// End of user code
}

// AcceptGoTo takes on a goal at the port go_to, to be ended now or later; an error rejects it.
func (c *Navigator) AcceptGoTo(goal *rt.Goal[geometrymsgs.Pose2D, float64, rt.None]) error {
	// Start of user code accept.go_to
	c.goal = goal
	c.planAt = c.Now()
	c.shortest = math.Inf(1)
	c.giveUpAt = c.Now().Add(c.Params.Patience)
	return nil
	// End of user code
}

// CancelGoTo stops the work on a goal at the port go_to, which then ends.
func (c *Navigator) CancelGoTo(goal *rt.Goal[geometrymsgs.Pose2D, float64, rt.None]) error {
	// Start of user code cancel.go_to
	c.drive(0, 0)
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
const (
	replanAfter = 500 * time.Millisecond
	lookAhead   = 0.45 // m
	closeEnough = 0.08 // m, and rad
	progress    = 0.1  // m
)

// points returns what a laser has seen, in the frame in which its own pose is given.
func points(scan sensormsgs.LaserScan, laser pose.Transform) (seen []pose.Vector) {
	for i, distance := range scan.Ranges {
		if distance >= scan.RangeMin && distance <= scan.RangeMax {
			sin, cos := math.Sincos(float64(scan.AngleMin + float32(i)*scan.AngleIncrement))
			seen = append(seen, laser.Apply(pose.Vector{X: cos, Y: sin}.Scale(float64(distance))))
		}
	}
	return seen
}

func (c *Navigator) target() pose.Vector { return pose.Vector{X: c.goal.Data.X, Y: c.goal.Data.Y} }

func (c *Navigator) plan(from pose.Vector, obstacles []pose.Vector) {
	c.way = c.planner.Plan(from, c.target(), obstacles)
	c.planAt = c.Now().Add(replanAfter)
	var path navmsgs.Path
	path.Header.FrameID = "map"
	path.Header.Stamp = c.Now()
	for _, point := range c.way {
		path.Poses = append(path.Poses, geometrymsgs.PoseStamped{Header: path.Header, Pose: pose.ToPose[geometrymsgs.Pose](pose.Transform{Translation: point})})
	}
	c.Out.Path.Write(path)
	if c.way == nil {
		return
	}
	left := route.Length(from, c.way)
	c.goal.Feedback(left)
	if left < c.shortest-progress {
		c.shortest = left
		c.giveUpAt = c.Now().Add(c.Params.Patience)
	}
}

func (c *Navigator) follow(robot pose.Planar) {
	here := pose.Vector{X: robot.X, Y: robot.Y}
	there := c.target().Sub(here).Length() < closeEnough
	turn := pose.WrapAngle(c.goal.Data.Theta - robot.Theta)
	switch {
	case there && math.Abs(turn) < closeEnough:
		c.drive(0, 0)
		c.goal.Succeed(rt.None{})
	case c.Now() >= c.giveUpAt:
		c.drive(0, 0)
		c.goal.Abort(errors.New("the goal comes no closer"))
	case there:
		c.drive(0, 2*turn)
	case c.way == nil:
		c.drive(0, 0)
	default:
		for len(c.way) > 1 && c.way[0].Sub(here).Length() < lookAhead {
			c.way = c.way[1:]
		}
		aim := robot.Inverse().Apply(c.way[0])
		bearing := math.Atan2(aim.Y, aim.X)
		c.drive(min(c.Params.Speed, 1.5*aim.Length())*max(1-math.Abs(bearing), 0), 2*bearing)
	}
}

func (c *Navigator) drive(speed, turnRate float64) {
	c.Out.Command.Write(geometrymsgs.Twist{Linear: geometrymsgs.Vector3{X: speed}, Angular: geometrymsgs.Vector3{Z: turnRate}})
}

// End of user code
