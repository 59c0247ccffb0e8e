package pose_test

import (
	"fmt"
	"math"

	"github.com/robogen/robogen/runtime/msgs/geometrymsgs"
	"github.com/robogen/robogen/runtime/pose"
)

func Example() {
	robot := pose.Planar{X: 2, Y: 1, Theta: math.Pi / 2}.Transform()  // on the map
	laser := pose.Transform{Translation: pose.Vector{X: 0.2, Z: 0.3}} // on the robot
	hit := robot.Compose(laser).Apply(pose.Vector{X: 1})              // a metre before the laser, on the map
	msg := pose.ToPoint[geometrymsgs.Point](hit)
	fmt.Printf("%.1f", msg)
	// Output: {2.0 2.2 0.3}
}
