package diagram

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// States is the diagram of a state machine. Its ids are places in the machine, after a prefix: s2 is a state, and
// t0 a transition.
type States struct {
	Title   string
	Machine *spec.Machine
	Prefix  string
}

func (s States) id(state string) string { return fmt.Sprint(s.Prefix, "s", s.Machine.Index(state)) }

// children returns the states within one, or for "" those at the top. A program's description is not trusted to be a
// tree, so only those count that come after their parent.
func (s States) children(parent string) []spec.State {
	later := s.Machine.States[s.Machine.Index(parent)+1:]
	return slices.DeleteFunc(slices.Clone(later), func(state spec.State) bool {
		return state.Parent != parent || s.Machine.Index(state.Name) <= s.Machine.Index(parent)
	})
}

// notes returns what is written inside a state: its effects, and its transitions that leave nothing.
func (s States) notes(state spec.State) (lines []string) {
	if state.Resume {
		lines = append(lines, "resumes")
	}
	if len(state.Entry) > 0 {
		lines = append(lines, "entry "+strings.Join(state.Entry, ", "))
	}
	if len(state.Exit) > 0 {
		lines = append(lines, "exit "+strings.Join(state.Exit, ", "))
	}
	for _, t := range s.Machine.Transitions {
		if t.From == state.Name && t.To == "" {
			lines = append(lines, t.Label())
		}
	}
	return lines
}

// DOT returns the diagram in Graphviz's language.
func (s States) DOT() string {
	w := new(dotWriter)
	w.beginPlain(s.Title)
	s.dotStates(w, "", 1)
	for i, t := range s.Machine.Transitions {
		if t.To != "" {
			s.dotTransition(w, i, t)
		}
	}
	w.line(0, "}")
	return w.String()
}

// dotTransition keeps the states in their declared order from left to right, whichever way an arrow points.
func (s States) dotTransition(w *dotWriter, index int, t spec.Transition) {
	left, right, attributes := t.From, t.To, ""
	if s.Machine.Index(right) < s.Machine.Index(left) {
		left, right, attributes = right, left, ", dir=back"
	}
	if strings.HasPrefix(t.On, "after ") {
		attributes += ", style=dashed"
	}
	start, border := left, s.border("ltail", left, right)
	for border != "" && len(s.children(start)) > 0 { // from the frame's far end, so that the label lies outside it
		within := s.children(start)
		start = within[len(within)-1].Name
	}
	w.line(1, "%s -> %s [id=%st%d%s, tooltip=%s, label=<%s>]", s.id(start), s.id(right), s.Prefix, index,
		attributes+border+s.border("lhead", right, left), quote(t.String()), markup(t.Label()))
}

// dotStates draws a state with children as a frame. Graphviz joins only nodes, so its title is one.
func (s States) dotStates(w *dotWriter, parent string, level int) {
	for i, state := range s.children(parent) {
		id := s.id(state.Name)
		label := "<b>" + markup(state.Name) + "</b>"
		for _, note := range s.notes(state) {
			label += "<br/>" + small(note)
		}
		if len(s.children(state.Name)) == 0 {
			w.line(level, "%s [id=%[1]s, tooltip=%s, label=<%s>]", id, quote(state.Name), label)
		} else {
			w.line(level, "subgraph cluster_%s {", id)
			w.line(level+1, `graph [id=%s, style="rounded,filled", color="#c3ccd9", fillcolor=%q, margin=12, tooltip=%s]`,
				id, frameColors[(level-1)%len(frameColors)], quote(state.Name))
			w.line(level+1, `%s [id=%[1]stitle, shape=plaintext, style="", label=<%s>]`, id, label)
			s.dotStates(w, state.Name, level+1)
			w.line(level, "}")
		}
		if i == 0 {
			w.line(level, "%sstart [id=%[1]sstart, shape=point, width=0.12, color=%q, fillcolor=%[2]q]", id, ink)
			w.line(level, "%sstart -> %[1]s [id=%[1]sfirst%s]", id, s.border("lhead", state.Name, ""))
		}
	}
}

// border ends an arrow at the frame of a state, unless its other end lies within that.
func (s States) border(attribute, state, other string) string {
	if len(s.children(state)) == 0 || slices.Contains(s.Machine.Path(other), state) {
		return ""
	}
	return fmt.Sprintf(", %s=cluster_%s", attribute, s.id(state))
}

// Mermaid returns the diagram as a stateDiagram.
func (s States) Mermaid() string {
	var out strings.Builder
	out.WriteString("stateDiagram-v2\n  direction LR\n")
	s.mermaidStates(&out, "", "  ")
	for _, t := range s.Machine.Transitions {
		if t.To != "" {
			fmt.Fprintf(&out, "  %s --> %s: %s\n", s.id(t.From), s.id(t.To), strings.Trim(mermaidLabel(t.Label()), `"`))
		}
	}
	return out.String()
}

// mermaidStates gives a state with children its notes in its title, since Mermaid allows it no description.
func (s States) mermaidStates(out *strings.Builder, parent, indent string) {
	children := s.children(parent)
	for _, state := range children {
		id := s.id(state.Name)
		if len(s.children(state.Name)) == 0 {
			fmt.Fprintf(out, "%sstate %s as %s\n", indent, mermaidLabel(append([]string{state.Name}, s.notes(state)...)...), id)
			continue
		}
		fmt.Fprintf(out, "%sstate %s as %s {\n", indent, mermaidLabel(strings.Join(append([]string{state.Name}, s.notes(state)...), separator)), id)
		s.mermaidStates(out, state.Name, indent+"  ")
		fmt.Fprintf(out, "%s}\n", indent)
	}
	if len(children) > 0 {
		fmt.Fprintf(out, "%s[*] --> %s\n", indent, s.id(children[0].Name))
	}
}

// SVG has Graphviz lay the diagram out.
func (s States) SVG(ctx context.Context) ([]byte, error) { return layOut(ctx, s.DOT()) }

// StatesOf returns the diagram of the machine that a leaf has, by the leaf's path, its bank's or its component.
// declared holds the machines of components, which need have no instance.
func StatesOf(g *inspection.Graph, name string, declared map[string]*spec.Machine) (States, error) {
	known := slices.Collect(maps.Keys(declared))
	for _, instance := range g.Instances {
		if instance.Machine != nil {
			known = append(known, cmp.Or(instance.Path, instance.Component), instance.Component)
		}
	}
	slices.Sort(known)
	hint := cmp.Or(new(diag.Diagnostic).Suggest(name, "machines", slices.Compact(known)).Hint, "name a leaf that has the key machine")
	i, err := findRoot(g, name)
	switch {
	case err == nil && g.Instances[i].Machine != nil:
		return States{Title: name, Machine: g.Instances[i].Machine}, nil
	case declared[name] != nil:
		return States{Title: name, Machine: declared[name]}, nil
	case err == nil:
		return States{}, fmt.Errorf("%s has no state machine; %s", name, hint)
	}
	return States{}, fmt.Errorf("%s has no instance or component %q; %s", g.Name, name, hint)
}
