// Package bridging says what the bridge to ROS 2 must do, so that only a model that asks for it links it.
package bridging

import (
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Bridge makes a program a ROS 2 node.
type Bridge interface {
	// Check reports what only the bridge can judge of a configuration.
	Check(Plan, *diag.List)
	// Member returns this process's node, which touches no network before Join.
	Member(Plan) Member
}

// Plan is a configured program, and this process's place in it.
type Plan struct {
	*assembly.Assembly
	Model string
	// Process is "" unless the run is split.
	Process string
}

// Member is one process's node.
type Member interface {
	engine.Bridge
	// Join connects a program that is assembled, and neither recorded nor started yet.
	Join() error
	// Leave sends what is left once the program has ended, and leaves the graph.
	Leave()
}
