// Package ros2 makes a program a ROS 2 node, as its configuration says. A model with "bridges: [ros2]" links it.
package ros2

import (
	"errors"

	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// New returns the bridge, for app.System.
func New() bridging.Bridge { return bridge{} }

type bridge struct{}

func (bridge) Check(bridging.Plan, *diag.List)      {}
func (bridge) Member(bridging.Plan) bridging.Member { return bridge{} }
func (bridge) Join() error                          { return errors.New("the bridge to ROS 2 cannot join a network yet") }
func (bridge) Listens() bool                        { return false }
func (bridge) Begin()                               {}
func (bridge) Stats() *observe.ROSNode              { return nil }
func (bridge) Leave()                               {}
