package metamodel

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// maxSearched bounds the searches for where a route breaks off, each of which is slow in a huge model.
const maxSearched = 200

// warnOfUnfed gives one warning for an input of a part, however many instances that part has.
func (l *loader) warnOfUnfed() {
	own := l.ownParts()
	seen, warned := map[[2]diag.Pos]bool{}, map[[3]diag.Pos]bool{}
	for _, inner := range append(rules.Unfed(l.model.System), rules.Unserved(l.model.System)...) {
		part := ownInstance(inner.Owner, own)
		leaf := [3]diag.Pos{part.Pos, inner.Owner.Pos, inner.Pos}
		if warned[leaf] || l.leftToROS(inner) {
			continue
		}
		warned[leaf] = true
		port, end := inner, inner
		if len(warned) <= maxSearched {
			port = portOf(part, inner)
			end = looseEnd(port)
		}
		if place := [2]diag.Pos{part.Pos, port.Pos}; !seen[place] {
			seen[place] = true
			declared := own[part.Pos]
			l.reportUnfed(part, port, end, declared != nil && declared.Component.Library != nil)
		}
	}
}

func (l *loader) reportUnfed(part *spec.Instance, port, end *spec.Port, ofLibrary bool) {
	var d *diag.Diagnostic
	switch {
	case port.IsAction():
		d = l.Warnf(part.Pos, "nothing provides the action that %s requires", port.Path())
	case port.Service != nil:
		d = l.Warnf(part.Pos, "nothing provides the service that %s requires", port.Path())
	default:
		d = l.Warnf(part.Pos, "nothing feeds the input %s", port.Path())
	}
	if end != port {
		d.Note(end.Pos, "its route breaks off at this port of %s", end.Owner.Component)
	}
	d.Hintf("%s", l.unfedHint())
	if !ofLibrary || end != port { // a library's port is not the model's to mark
		d.Hint += `, or mark it "optional: true"`
	}
}

// ownParts returns the parts that the model itself declares, by their places.
func (l *loader) ownParts() map[diag.Pos]*Part {
	own := map[diag.Pos]*Part{}
	for _, c := range l.model.Components {
		for _, part := range c.Parts {
			own[part.Pos] = part
		}
	}
	return own
}

// ownInstance returns a leaf, or the library's composite around it that the model has as a part.
func ownInstance(leaf *spec.Instance, own map[diag.Pos]*Part) *spec.Instance {
	for instance := leaf; instance != nil; instance = instance.Parent {
		if own[instance.Pos] != nil {
			return instance
		}
	}
	return leaf
}

// portOf returns the port of part through which the route of a port within it leads, or else that port.
func portOf(part *spec.Instance, inner *spec.Port) *spec.Port {
	port := inner
	for range 2 * maxDepth {
		if port.Owner == part {
			return port
		}
		next := farther(port)
		if next == port {
			break
		}
		port = next
	}
	return inner
}

// looseEnd follows the connections from a leaf's port that lacks its other end, as far as they go.
func looseEnd(port *spec.Port) *spec.Port {
	for range 2 * maxDepth { // they may form a loop
		next := farther(port)
		if next == port {
			break
		}
		port = next
	}
	return port
}

// farther returns the next port towards a provider or a writer, or else the same.
func farther(port *spec.Port) *spec.Port {
	if port.Service != nil {
		if len(port.Leaving) > 0 {
			return port.Leaving[0].To
		}
		return port
	}
	// Its writer is the composite around it, or a part of that, or for a composite's output a part of its own.
	for _, scope := range []*spec.Instance{port.Owner, port.Owner.Parent} {
		if scope == nil {
			continue
		}
		writers := slices.Clone(scope.Inputs)
		for _, part := range scope.Parts {
			writers = append(writers, part.Outputs...)
		}
		for _, writer := range writers {
			if slices.ContainsFunc(writer.Leaving, func(s *spec.Segment) bool { return s.To == port }) {
				return writer
			}
		}
	}
	return port
}
