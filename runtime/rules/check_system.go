package rules

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/graph"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// CheckSystem checks what shows only once composites are flattened. The run settings of every instance
// must have passed CheckRun.
func CheckSystem(system *spec.System, diags *diag.List) {
	if system.TooLarge {
		diags.Errorf(system.Root.Pos, "%s flattens to more than the limit of %d connections", system.Root.Component, spec.MaxSegments)
		return
	}
	if len(system.Circle) > 0 {
		reportCircle(system.Circle, diags)
		return
	}
	checkFanIn(system, diags)
	checkCallers(system, diags)
	blocking := system.ServiceCalls() // a caller waits too
	for _, route := range system.Routes {
		checkTransformRoute(route, diags)
		failed := diags.Mark()
		if CheckOverflow(route.To, route.Link, route.Pos, diags); !failed() && route.Overflow() == spec.Block {
			blocking = append(blocking, route)
		}
	}
	if !checkBlockingLoops(blocking, diags, "", leafOf) {
		checkBlockingLoops(blocking, diags, " between threads", threadOf)
	}
}

func reportCircle(circle []*spec.Segment, diags *diag.List) {
	path := []string{circle[0].From.Path()}
	for _, segment := range circle {
		path = append(path, segment.To.Path())
	}
	d := diags.Errorf(circle[0].Pos, "these connections form a circle with no leaf in it: %s", strings.Join(path, " -> "))
	for _, segment := range circle[1:] {
		d.Note(segment.Pos, "the circle goes on here")
	}
}

// mistake is a port with the connection that gives it too many others. Those of a bank are one mistake.
type mistake struct {
	port *spec.Port
	pos  diag.Pos
}

func checkFanIn(system *spec.System, diags *diag.List) {
	type ends struct{ from, to *spec.Port }
	between, into := map[ends]*spec.Route{}, map[*spec.Port]*spec.Route{}
	told := map[mistake]bool{}
	for _, route := range system.Routes {
		if first := between[ends{route.From, route.To}]; first != nil {
			diags.Errorf(route.Pos.Or(first.Pos), "%s is connected twice, so every sample would arrive twice", route).
				Note(first.Pos, "it is also connected here")
		} else if first := into[route.To]; first != nil && route.To.Synchronized() && !told[mistake{route.To, route.Pos}] {
			told[mistake{route.To, route.Pos}] = true
			diags.Errorf(route.Pos.Or(first.Pos).Or(route.To.Owner.Run.Where["policy"]),
				"the synchronized input %s takes one connection, but both %s and %s feed it",
				route.To.Path(), first.From.Path(), route.From.Path()).
				Note(first.Pos, "%s is connected here", first.From.Path()).
				Hintf("give each writer an input of its own")
		}
		between[ends{route.From, route.To}], into[route.To] = route, route
	}
}

func checkCallers(system *spec.System, diags *diag.List) {
	providers := map[*spec.Port]*spec.Route{}
	told := map[mistake]bool{}
	for _, call := range system.Calls {
		if first := providers[call.From]; first != nil && !told[mistake{call.From, call.Pos}] {
			told[mistake{call.From, call.Pos}] = true
			diags.Errorf(call.Pos.Or(first.Pos), "%s can call only one provider, but it is connected to %s and to %s", call.From.Path(), first.To.Path(), call.To.Path()).
				Note(first.Pos, "it is also connected here")
		}
		providers[call.From] = call
	}
}

// waiter is something that a blocking connection can hold up: a leaf, or a named thread.
type waiter struct {
	leaf   *spec.Instance
	thread string
}

func leafOf(port *spec.Port) waiter { return waiter{leaf: port.Owner} }

func threadOf(port *spec.Port) waiter {
	if thread := port.Owner.Thread(); thread != "" {
		return waiter{thread: thread}
	}
	return leafOf(port)
}

// checkBlockingLoops reports the loops in which each waiter can wait for the next.
func checkBlockingLoops(blocking []*spec.Route, diags *diag.List, between string, waiterOf func(*spec.Port) waiter) (found bool) {
	var waits graph.Graph
	nodes, routes := map[waiter]int{}, map[[2]int]*spec.Route{}
	node := func(w waiter) int {
		if _, ok := nodes[w]; !ok {
			nodes[w], waits = len(waits), append(waits, nil)
		}
		return nodes[w]
	}
	for _, route := range blocking {
		writer, reader := waiterOf(route.From), waiterOf(route.To)
		if writer.thread == "" || writer != reader { // within a thread the queue grows instead
			from, to := node(writer), node(reader)
			waits[from], routes[[2]int{from, to}] = append(waits[from], to), route
		}
	}
	loops := waits.Loops()
	for _, loop := range loops {
		steps := make([]*spec.Route, len(loop))
		for i, from := range loop {
			steps[i] = routes[[2]int{from, loop[(i+1)%len(loop)]}]
		}
		reportBlockingLoop(steps, between, diags)
	}
	return len(loops) > 0
}

func reportBlockingLoop(loop []*spec.Route, between string, diags *diag.List) {
	var names []string
	var pos diag.Pos
	for _, route := range loop {
		names = append(names, route.String())
		pos = pos.Or(route.Link.Where["overflow"]).Or(route.Pos).Or(route.To.Owner.Run.Where["thread"])
	}
	d := diags.Errorf(pos, "a loop of blocking connections%s can deadlock: %s", between, strings.Join(names, ", ")).
		Hintf("let one of them drop samples, with overflow drop_oldest or drop_newest")
	if slices.ContainsFunc(loop, func(route *spec.Route) bool { return route.From.Service != nil }) {
		d.Message = strings.Replace(d.Message, "blocking connections", "calls", 1)
		d.Hintf("each waits for the next; send samples for one of these steps, on a connection that does not block")
	}
	for _, route := range loop[1:] {
		d.Note(route.Link.Where["overflow"].Or(route.Pos), "%s blocks too", route)
	}
}

// Unserved returns the ports of leaves that require a service, are not optional, and reach no provider.
func Unserved(system *spec.System) (unserved []*spec.Port) {
	served := map[*spec.Port]bool{}
	for _, call := range system.Calls {
		served[call.From] = true
	}
	for _, leaf := range system.Leaves {
		for _, port := range leaf.Requires {
			if !served[port] && !port.Service.Optional {
				unserved = append(unserved, port)
			}
		}
	}
	return unserved
}

// Unfed returns the leaf inputs that nothing feeds, apart from those that are optional themselves or lie
// behind an optional input of a composite.
func Unfed(system *spec.System) []*spec.Port {
	fine := map[*spec.Port]bool{}
	for _, route := range system.Routes {
		fine[route.To] = true
	}
	var excuse func(*spec.Port)
	excuse = func(port *spec.Port) {
		if !fine[port] {
			fine[port] = true
			for _, segment := range port.Leaving {
				excuse(segment.To)
			}
		}
	}
	for instance := range system.Root.All() {
		for _, input := range instance.Inputs {
			if input.Input.Optional {
				excuse(input)
			}
		}
	}
	var unfed []*spec.Port
	for _, leaf := range system.Leaves {
		for _, input := range leaf.Inputs {
			if !fine[input] {
				unfed = append(unfed, input)
			}
		}
	}
	return unfed
}
