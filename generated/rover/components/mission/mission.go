package mission

import (
	"github.com/robogen/robogen/generated/rover/datatypes/geometrymsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/navmsgs"
	"github.com/robogen/robogen/generated/rover/datatypes/stdmsgs"
)

// Mission says where to go.
type Mission struct {
	base // In, Out, Params and the runtime's methods

	// Start of user code fields
	// End of user code
}

// Start runs once, with Params loaded, before any activation.
func (c *Mission) Start() error {
	// Start of user code start
	route := navmsgs.Path{Header: stdmsgs.Header{Stamp: c.Now(), FrameID: "room"}}
	for _, waypoint := range c.Params.Waypoints {
		pose := geometrymsgs.NewPoseStamped()
		pose.Header, pose.Pose.Position = route.Header, waypoint
		route.Poses = append(route.Poses, pose)
	}
	c.Out.Route.Write(route)
	return nil
	// End of user code
}

// Step runs at the end of each activation.
func (c *Mission) Step() error {
	// Start of user code step
	return nil
	// End of user code
}

// Stop runs once at the end, if Start succeeded.
func (c *Mission) Stop() error {
	// Start of user code stop
	return nil
	// End of user code
}

// Start of user code helpers
// End of user code
