package metamodel

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func (l *loader) readConnections() {
	for _, c := range l.model.Components {
		items := l.Items(c.node.Get("connections"), "connections")
		if len(items) > 0 && c.IsLeaf() {
			if !c.incomplete {
				l.Errorf(c.node.KeyPos("connections"), "%s has connections but no parts", c.Name).
					Hintf("connections belong to the composite that has %s as a part", c.Name)
			}
			continue
		}
		ends := endReader{loader: l, composite: c, parts: make(map[string]*Part, len(c.Parts))}
		for _, part := range c.Parts {
			ends.parts[part.Name] = part
		}
		seen := make(map[[2]End]*Connection, len(items))
		for _, item := range items {
			connection := ends.readConnection(item)
			if connection == nil {
				continue
			}
			if first := seen[[2]End{connection.From, connection.To}]; first != nil {
				l.Errorf(connection.Pos, "%s -> %s is connected twice, so every sample would arrive twice", first.From, first.To).
					Note(first.Pos, "it is also connected here")
				continue
			}
			seen[[2]End{connection.From, connection.To}] = connection
			c.Connections = append(c.Connections, connection)
		}
	}
}

// endReader resolves the ends of one composite's connections.
type endReader struct {
	*loader
	composite *Component
	parts     map[string]*Part
}

func (r endReader) readConnection(n *rules.Node) *Connection {
	fromNode, toNode, link := r.Connection(n)
	if fromNode == nil || toNode == nil {
		return nil
	}
	from, to := r.readEnd(fromNode, true), r.readEnd(toNode, false)
	if from.Port == nil || to.Port == nil {
		return nil
	}
	if !from.sends() || to.sends() {
		r.reportDirection(from, to, n.Pos)
		return nil
	}
	if from.Port.Type == nil || to.Port.Type == nil {
		return nil
	}
	scratch := new(spec.Instance)
	if !rules.CheckEnds(from.Port.addTo(scratch), to.Port.addTo(scratch), from.String(), to.String(), link, n.Pos, r.List) {
		return nil
	}
	return &Connection{From: from, To: to, Link: link, Pos: n.Pos}
}

// sends reports whether samples come out of e, seen from inside the composite.
func (e End) sends() bool { return (e.Part == nil) == (e.Port.Input != nil) }

// readEnd finds a port. Where an input and an output share a name, it takes the one that fits this end.
func (r endReader) readEnd(n *rules.Node, sending bool) End {
	end, owner, name := End{}, r.composite, n
	if dot := strings.Index(n.Text, "."); dot >= 0 {
		name = n.Slice(dot+1, len(n.Text))
		if end.Part = r.partNamed(n.Slice(0, dot)); end.Part == nil || end.Part.Component == nil {
			return End{}
		}
		owner = end.Part.Component
	}
	fitting, opposite, sort := owner.receivers(), owner.senders(), "input"
	if sending == (end.Part != nil) {
		fitting, opposite, sort = opposite, fitting, "output"
	}
	if end.Port = find(fitting, name.Text); end.Port == nil && !owner.incomplete {
		end.Port = find(opposite, name.Text)
	}
	switch {
	case end.Port != nil || owner.incomplete:
	case strings.Contains(name.Text, "."):
		r.Errorf(n.Pos, "%s reaches inside a part, but a connection joins only the ports of %s and of its parts", n.Text, r.composite.Name).
			Hintf("give %s an %s of its own, and connect through that", owner.Name, sort)
	case end.Part == nil && r.parts[name.Text] != nil:
		r.Errorf(n.Pos, "%s is a part, but a connection joins ports", name.Text).Hintf("write %s.PORT", name.Text)
	default:
		r.Errorf(name.Pos, "%s has no %s %q", owner.Name, sort, name.Text).Suggest(name.Text, sort+"s", names(fitting))
	}
	return end
}

func (r endReader) partNamed(n *rules.Node) *Part {
	c, part := r.composite, r.parts[n.Text]
	if part != nil || c.incomplete {
		return part
	}
	d := r.Errorf(n.Pos, "%s has no part %q", c.Name, n.Text)
	if i := slices.IndexFunc(c.Parts, func(p *Part) bool { return p.RenamedFrom == n.Text }); i >= 0 {
		d.Hintf("it is now called %q", c.Parts[i].Name)
	} else {
		r.suggest(d, n.Text, "parts", func() []string { return names(c.Parts) })
	}
	return nil
}

func (r endReader) reportDirection(from, to End, pos diag.Pos) {
	sort := func(e End) string {
		noun := map[Kind]string{
			KindInput: "an input", KindOutput: "an output", KindProvides: "a provided service", KindRequires: "a required service",
		}[e.Port.Kind]
		if e.Part == nil {
			return r.composite.Name + "'s own" + noun[strings.Index(noun, " "):]
		}
		return noun
	}
	d := r.Errorf(pos, "cannot connect %s, %s, to %s, %s", from, sort(from), to, sort(to)).
		Note(from.Port.Pos, "%s is declared here", from).
		Note(to.Port.Pos, "%s is declared here", to)
	if to.sends() && !from.sends() {
		d.Hintf("turn it round: %s -> %s", to, from)
	} else {
		d.Hintf("samples flow from a part's output or the composite's input, to a part's input or the composite's output")
	}
}
