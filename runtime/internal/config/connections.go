package config

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// rewiring changes a flattened system's routes.
type rewiring struct {
	*Config
	system             *spec.System
	routes             []*spec.Route
	senders, receivers map[string]*spec.Port // by path, composites' too
}

func (c *Config) applyConnections(system *spec.System) {
	w := rewiring{
		Config: c, system: system, routes: slices.Concat(system.Routes, system.Calls),
		senders: map[string]*spec.Port{}, receivers: map[string]*spec.Port{},
	}
	for instance := range system.Root.All() {
		for _, port := range instance.Senders() {
			w.senders[port.Path()] = port
		}
		for _, port := range instance.Receivers() {
			w.receivers[port.Path()] = port
		}
	}
	model := slices.Clone(w.routes)
	for _, document := range c.documents {
		for _, entry := range banksFirst(c.Entries(document.Get("ports"), "ports"), w.firstInput) {
			w.setPort(entry)
		}
		for _, item := range c.Items(document.Get("connections"), "connections") {
			w.connect(item)
		}
	}
	c.removed = slices.DeleteFunc(model, func(r *spec.Route) bool { return w.index(r.From, r.To) >= 0 })
	system.Routes, system.Calls = nil, nil
	for _, route := range w.routes {
		system.Add(route)
	}
}

func (w *rewiring) firstInput(path string) string {
	if found := w.portsAt(path, false); len(found) > 0 {
		return found[0].Path()
	}
	return ""
}

func (w *rewiring) index(from, to *spec.Port) int {
	return slices.IndexFunc(w.routes, func(r *spec.Route) bool { return r.From == from && r.To == to })
}

// readers returns the ports of leaves that a port leads to, which may be itself.
func readers(port *spec.Port) (ports []*spec.Port) {
	if !port.Owner.Composite {
		return []*spec.Port{port}
	}
	for _, segment := range port.Leaving {
		ports = append(ports, readers(segment.To)...)
	}
	return ports
}

// writers returns the ports of leaves that lead to a port, which may be itself.
func (w *rewiring) writers(port *spec.Port) (ports []*spec.Port) {
	if !port.Owner.Composite {
		return []*spec.Port{port}
	}
	var leadsThere func(*spec.Segment) bool
	leadsThere = func(s *spec.Segment) bool { return s.To == port || slices.ContainsFunc(s.To.Leaving, leadsThere) }
	for _, leaf := range w.system.Leaves {
		for _, sender := range leaf.Senders() {
			if slices.ContainsFunc(sender.Leaving, leadsThere) {
				ports = append(ports, sender)
			}
		}
	}
	return ports
}

// setPort gives settings to every connection into an input, and to those that are added later.
func (w *rewiring) setPort(entry rules.Entry) {
	w.Keys(entry.Value, "port "+entry.Key.Text, slices.Concat(rules.LinkKeys, []string{"deadline"})...)
	link, ports := w.Link(entry.Value), w.find(entry.Key, false, false)
	if len(ports) == 0 || !rules.CheckEnds(ports[0], ports[0], "", "", link, entry.Key.Pos, w.List) {
		return
	}
	reached := map[*spec.Port]bool{}
	for _, port := range ports {
		for _, reader := range readers(port) {
			reached[reader] = true
			reader.Input.Link = link.Over(reader.Input.Link)
		}
	}
	for _, route := range w.routes {
		if reached[route.To] {
			route.Link = link.Over(route.Link)
		}
	}
	w.setDeadline(reached, entry)
}

// setDeadline changes that of each leaf's input that a port leads to. Only the model can add one, since it needs code.
func (w *rewiring) setDeadline(readers map[*spec.Port]bool, entry rules.Entry) {
	deadline := w.Deadline(entry.Value)
	if deadline == 0 {
		return
	}
	changed := false
	for reader := range readers {
		if reader.Input.Deadline > 0 {
			reader.Input.Deadline = deadline
			w.deadlines[reader] = true
			changed = true
		}
	}
	if !changed {
		w.Errorf(entry.Value.KeyPos("deadline"), "%s has no deadline to change", entry.Key.Text).
			Hintf("give the input one in the model, so that its leaf gets the code for a silence")
	}
}

func (w *rewiring) connect(n *rules.Node) {
	fromNode, toNodes, link := w.Connection(n, "remove", "qos", "on_failure")
	if fromNode == nil {
		return
	}
	for _, toNode := range toNodes {
		if w.refusePrivateName(fromNode) || w.refusePrivateName(toNode) {
			continue
		}
		if isROSName(fromNode) || isROSName(toNode) {
			w.connectROS(n, fromNode, toNode, link, rules.PlaceOf(n, toNode, toNodes))
			continue
		}
		w.refuseROSSettings(n, toNodes)
		to := w.findEnd(toNode, false, true)
		if strings.Contains(fromNode.Text, "/") && w.senders[fromNode.Text] == nil && to != nil && !w.addForeign(fromNode, to.ports[0]) {
			return
		}
		from, pos := w.findEnd(fromNode, true, true), rules.PlaceOf(n, toNode, toNodes)
		if from != nil && to != nil && rules.CheckEnds(from.ports[0], to.ports[0], from.text, to.text, link, pos, w.List) {
			w.connectEnds(from, to, link, pos, w.Bool(n.Get("remove"), "remove"))
		}
	}
}

func (w *rewiring) connectEnds(from, to *end, link spec.Link, pos diag.Pos, remove bool) {
	pairs, changed := w.pairs(from, to, pos), false
	for _, pair := range pairs {
		for _, writer := range w.writers(pair[0]) {
			for _, reader := range readers(pair[1]) {
				switch i := w.index(writer, reader); {
				case i >= 0 && remove:
					w.routes = slices.Delete(w.routes, i, i+1)
				case i >= 0:
					w.routes[i].Link, w.routes[i].Pos = link.Over(w.routes[i].Link), pos
				case remove:
					continue
				default:
					w.routes = append(w.routes, &spec.Route{From: writer, To: reader, Link: link.Over(reader.Input.Link), Pos: pos})
				}
				changed = true
			}
		}
	}
	switch {
	case changed || len(pairs) == 0:
	case remove:
		w.Errorf(pos, "there is no connection %s -> %s to remove", from.text, to.text)
	default:
		w.Errorf(pos, "%s -> %s would join no leaves, since nothing lies behind one of its ends", from.text, to.text)
	}
}

// addForeign adds a stand-in for NAMESPACE/OUTPUT, an output of another robot. Its type is checked when samples come.
func (w *rewiring) addForeign(n *rules.Node, to *spec.Port) bool {
	if to.Service != nil {
		w.hintAtSlash(w.Errorf(n.Pos, "only samples can come from another namespace, and not calls or goals"), n.Text)
		return false
	}
	start := 0
	for part := range strings.SplitSeq(strings.Replace(n.Text, "/", ".", 1), ".") {
		if !w.CheckToken(n.Slice(start, start+len(part)), "namespace, instance or port") {
			return false
		}
		start += len(part) + 1
	}
	writer := &spec.Instance{Component: n.Text[:strings.Index(n.Text, "/")]}
	w.senders[n.Text], w.system.Leaves = writer.AddOutput(n.Text, to.Type), append(w.system.Leaves, writer)
	return true
}

// Foreign returns the namespace and the path of an output of another robot, or false for one of this.
func Foreign(port *spec.Port) (namespace, path string, ok bool) { return strings.Cut(port.Path(), "/") }

// IsForeign reports whether a leaf stands for something beyond this robot: another's output, or a ROS name.
func IsForeign(leaf *spec.Instance) bool { return IsOtherRobot(leaf) || leaf.IsROS() }

// IsOtherRobot reports whether a leaf stands for an output of another robot.
func IsOtherRobot(leaf *spec.Instance) bool {
	return !leaf.IsROS() && len(leaf.Outputs) == 1 && strings.Contains(leaf.Outputs[0].Name, "/")
}
