package app

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/robogen/robogen/runtime/internal/bridging"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const (
	allowROSFlag = "allow-ros2"
	needsBridge  = `give the model "bridges: [ros2]", generate, and build again`
)

// rosBridge is the bridge to ROS 2, with its flag.
type rosBridge struct {
	bridge  bridging.Bridge // nil unless the model has it
	allowed bool
	member  bridging.Member // nil unless it is on in this run
}

func (r *rosBridge) register(f *flag.FlagSet, system System) {
	if system.ROS2 != nil {
		r.bridge = system.ROS2()
		f.BoolVar(&r.allowed, allowROSFlag, false, "join ROS 2 even in virtual time or a replay")
	}
}

func (r *rosBridge) on() bool { return r.member != nil }

// checkROS also settles whether the bridge is on.
func (l *launch) checkROS() {
	ros := &l.Config.ROS
	live := !l.virtual && l.played == nil
	if l.ros.bridge == nil {
		if ros.Used {
			l.diags.Errorf(ros.Pos, "this program cannot join ROS 2, since it has no bridge").Hintf(needsBridge)
		}
		return
	}
	if live {
		l.warnOfOpenBoundary()
	}
	if !ros.Used {
		if l.ros.allowed {
			l.diags.Errorf(diag.Pos{}, "--%s needs a --config that connects something to ROS", allowROSFlag)
		}
		return
	}
	plan := bridging.Plan{Assembly: l.Assembly, Model: l.system.Name, Process: l.process}
	l.ros.bridge.Check(plan, &l.diags)
	if live || l.ros.allowed {
		l.ros.member = l.ros.bridge.Member(plan)
	}
}

// warnOfOpenBoundary names the ports that the model has left to ROS, where no file connects them.
func (l *launch) warnOfOpenBoundary() {
	for _, port := range append(rules.Unfed(l.System), rules.Unserved(l.System)...) {
		if !l.System.AtBoundary(port) {
			continue
		}
		example := "/NAME -> " + port.Path()
		if port.Service != nil {
			example = port.Path() + " -> /NAME"
		}
		l.diags.Warnf(diag.Pos{}, "%s is left to ROS, and no configuration connects it", port.Path()).
			Hintf("give --config a file with the connection %s", example)
	}
}

// orROSName adds to a message about another robot's output, where that may be a ROS name without its first slash.
func (l *launch) orROSName() string {
	for _, leaf := range l.System.Leaves {
		if l.ros.bridge != nil && config.IsOtherRobot(leaf) && !strings.Contains(leaf.Outputs[0].Name, ".") {
			return "; if ROS is meant, start the name with a slash: /" + leaf.Outputs[0].Name
		}
	}
	return ""
}

// joinROS returns what leaves again, which may be called twice.
func (l *launch) joinROS() (leave func(), err error) {
	if l.ros.on() {
		return sync.OnceFunc(l.ros.member.Leave), l.ros.member.Join()
	}
	if l.Config.ROS.Used {
		l.Program.Log().Info("the bridge to ROS 2 is off in virtual time and in a replay; --" + allowROSFlag + " turns it on")
	}
	return func() {}, nil
}

// withoutROS returns a system as a transport sees it, since each process bridges its own leaves.
func withoutROS(system *spec.System) *spec.System {
	own := *system
	own.Routes = slices.DeleteFunc(slices.Clone(own.Routes), (*spec.Route).IsROS)
	own.Calls = slices.DeleteFunc(slices.Clone(own.Calls), (*spec.Route).IsROS)
	return &own
}

// recordsAside is record.Options.Aside. What comes from ROS is recorded under its own name, unless a leaf's port is
// spelled alike, or another process reads it too and comes first.
func (l *launch) recordsAside(source observe.Source) string {
	port := source.Spec()
	if !port.Owner.IsROS() {
		return ""
	}
	routes := config.ROSRoutes(l.System)
	first := routes[slices.IndexFunc(routes, func(route *spec.Route) bool { return route.From.Owner == port.Owner })]
	if l.process != "" && l.Config.Processes.Of[first.To.Owner] != l.process {
		return "ros_in_" + l.process
	}
	topic := record.Topic(port.Path())
	spelledAlike := func(own *spec.Port) bool {
		return topic == record.Topic(own.Path()) || own.Service != nil && strings.HasPrefix(topic, record.Topic(own.Path())+"/")
	}
	for _, leaf := range l.System.Leaves {
		if !leaf.IsROS() && slices.ContainsFunc(append(leaf.Senders(), leaf.Provides...), spelledAlike) {
			return "ros"
		}
	}
	return ""
}

func formatROS(node *observe.ROSNode) string {
	if node == nil {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\nROS 2 node %s in domain %d; malformed packets: %d; refused for lack of room: %d\n",
		node.Name, node.Domain, node.Malformed, node.Refused)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "name\trole\tport\tpeers\tpassed\tdropped")
	for _, c := range node.Connections {
		var dropped uint64
		for _, count := range c.Dropped {
			dropped += count
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%d\t%d\t%d%s\n", c.Name, c.Role, strings.Join(c.Ports, ", "), len(c.Peers), c.Passed, dropped, details(c.Dropped))
	}
	_ = table.Flush()
	for _, c := range node.Connections {
		for _, f := range c.Findings {
			fmt.Fprintf(&text, "warning: %s: %s; %s\n", c.Name, f.Problem, f.Cure)
		}
	}
	return text.String()
}
