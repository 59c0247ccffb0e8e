// Package ros2 makes a program a ROS 2 node, as its configuration says. A model with "bridges: [ros2]" links it.
//
// It lies between the engine, to which each ROS name is a leaf that runs elsewhere, and package rosnode, which knows
// ROS's conventions and sees only bytes.
//
// What a release has generated keeps working with it. Nothing is promised to other callers.
package ros2

import (
	"os"

	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// New returns the bridge, for app.System.
func New() bridging.Bridge { return &bridge{getenv: os.Getenv} }

type bridge struct {
	getenv  func(string) string
	network rtps.Network // nil for the machine's own
}

func (b *bridge) Member(plan bridging.Plan) bridging.Member { return &member{bridge: b, Plan: plan} }
