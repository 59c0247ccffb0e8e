package config

import (
	"maps"
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// reportUnknown says that a path leads to no port, in the words for the kind of port that seems to be meant.
func (w *rewiring) reportUnknown(n *rules.Node, sending, orROS bool) {
	fitting := w.receivers
	if sending {
		fitting = w.senders
	}
	var known knownPaths
	var all []*spec.Port
	for _, path := range slices.Sorted(maps.Keys(fitting)) {
		port := fitting[path]
		known.add(spec.JoinPath(port.Owner.DeclaredPath(), port.Declared()), path)
		all = append(all, port)
	}
	report := func(meant []*spec.Port) *diag.Diagnostic {
		return w.Errorf(n.Pos, "there is no %s %q", nounFor(meant, sending), n.Text)
	}
	if now := RenamedPort(w.system.Root, n.Text, sending); now != "" {
		HintRename(report(w.portsAt(now, sending)), now)
		return
	}
	addROSHint := func(d *diag.Diagnostic) {
		if orROS {
			w.hintAtSlash(d, n.Text)
		}
	}
	if opposite := w.portsAt(n.Text, !sending); len(opposite) > 0 {
		addROSHint(report(opposite).Hintf("that port faces the other way: %s", directionOf(opposite[0])))
		return
	}
	meant := all
	if closest, ok := diag.Closest(n.Text, known.list); ok {
		meant = w.portsAt(closest, sending)
	}
	addROSHint(report(meant).Suggest(n.Text, nounFor(all, sending)+"s", known.list))
}

// nounFor returns what ports like these are called at one end of a connection.
func nounFor(ports []*spec.Port, sending bool) string {
	data, role := "input", "provided "
	if sending {
		data, role = "output", "required "
	}
	nouns := map[string]bool{}
	noun := data
	for _, port := range ports {
		switch {
		case port.IsAction():
			noun = role + "action"
		case port.Service != nil:
			noun = role + "service"
		default:
			noun = data
		}
		nouns[noun] = true
	}
	if len(nouns) > 1 {
		return "port"
	}
	return noun
}

func directionOf(port *spec.Port) string {
	switch {
	case port.IsAction():
		return "goals go from a port that requires an action to one that provides it"
	case port.Service != nil:
		return "calls go from a port that requires a service to one that provides it"
	}
	return "samples flow from an output to an input"
}
