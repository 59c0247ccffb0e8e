package config

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// portsAt returns the port at a path, or all that it stands for where it has the names of banks.
func (w *rewiring) portsAt(path string, sending bool) (found []*spec.Port) {
	byPath, side := w.receivers, (*spec.Instance).Receivers
	if sending {
		byPath, side = w.senders, (*spec.Instance).Senders
	}
	if port := byPath[path]; port != nil {
		return []*spec.Port{port}
	}
	owners, name := w.system.Root.Owners(path)
	for _, owner := range owners {
		found = append(found, slices.DeleteFunc(side(owner), func(port *spec.Port) bool { return !port.AnswersTo(name) })...)
	}
	return found
}

// find is portsAt for a path that must lead somewhere. orROS means that a ROS name could stand there.
func (w *rewiring) find(n *rules.Node, sending, orROS bool) []*spec.Port {
	found := w.portsAt(n.Text, sending)
	if len(found) == 0 {
		w.reportUnknown(n, sending, orROS)
	}
	return found
}

// end is one end of a connection: a port, or the members of a bank.
type end struct {
	text  string
	ports []*spec.Port
	keys  *spec.Keys // nil for a single port
}

// findEnd returns nil for an end that is wrong.
func (w *rewiring) findEnd(n *rules.Node, sending, orROS bool) *end {
	e := &end{text: n.Text, ports: w.find(n, sending, orROS)}
	if len(e.ports) == 0 {
		return nil
	}
	names, firstNames := strings.Split(n.Text, "."), strings.Split(e.ports[0].Path(), ".")
	level := 0
	for level < len(names) && names[level] == firstNames[level] {
		level++
	}
	if level == len(names) {
		return e
	}
	if spec.Breadth(n.Text, e.ports[0].Path()) > 1 {
		names[level] = firstNames[level]
		rules.ReportBankOfBanks(n, strings.Join(names, "."), w.List)
		return nil
	}
	e.keys = new(spec.Keys)
	for _, port := range e.ports {
		e.keys.Add(strings.TrimPrefix(strings.Split(port.Path(), ".")[level], names[level]+"_"))
	}
	return e
}

// pairs returns the ports that a connection joins: those with equal keys, or else each with each.
func (w *rewiring) pairs(from, to *end, pos diag.Pos) (pairs [][2]*spec.Port) {
	if from.keys == nil || to.keys == nil {
		for _, sender := range from.ports {
			for _, receiver := range to.ports {
				pairs = append(pairs, [2]*spec.Port{sender, receiver})
			}
		}
	} else if rules.CheckKeys(from.keys, to.keys, from.text, to.text, pos, w.List) {
		for i, sender := range from.ports {
			pairs = append(pairs, [2]*spec.Port{sender, to.ports[to.keys.Index(from.keys.At(i))]})
		}
	}
	return pairs
}
