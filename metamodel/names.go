package metamodel

import (
	"fmt"
	"go/token"
	"regexp"
	"slices"

	"github.com/robogen/robogen/runtime/rules"
)

// Kind is a sort of thing that has a name.
type Kind string

// The kinds of named things.
const (
	KindDatatype  Kind = "datatype"
	KindField     Kind = "field"
	KindConstant  Kind = "constant"
	KindValue     Kind = "value"
	KindComponent Kind = "component"
	KindParameter Kind = "parameter"
	KindInput     Kind = "input"
	KindOutput    Kind = "output"
	KindPart      Kind = "part"
	KindService   Kind = "service"
	KindAction    Kind = "action"
	KindProvides  Kind = "provides"
	KindRequires  Kind = "requires"
	KindGuard     Kind = "guard"
	KindEffect    Kind = "effect"
	KindEvent     Kind = "event"
	// KindState is for messages. In scopes, a state is a value of its machine's enum.
	KindState Kind = "state"
)

// Noun is what a message calls a thing of the kind.
func (k Kind) Noun() string {
	switch k {
	case KindProvides:
		return "provided port"
	case KindRequires:
		return "required port"
	default:
		return string(k)
	}
}

// Describe returns a name with its kind, for a message.
func Describe(kind Kind, name string) string { return fmt.Sprintf("%s %q", kind.Noun(), name) }

// keysWith returns the keys that everything with a name takes, after the given ones.
func keysWith(keys ...[]string) []string {
	return append(slices.Concat(keys...), "doc", "go_name", "renamed_from")
}

var validName = regexp.MustCompile(`^_*[\pL\p{Nd}]([\pL\p{Nd}_-]*[\pL\p{Nd}_])?$`)

func (l *loader) checkName(n *rules.Node, what Kind) bool {
	name, ok := l.Text(n, "a name")
	switch {
	case !ok:
	case len(name) > maxNameLength:
		l.Errorf(n.Pos, "this name is longer than the limit of %d bytes", maxNameLength)
	case !validName.MatchString(name):
		l.Errorf(n.Pos, "%q is not a valid %s name", name, what.Noun()).Hintf("use letters, digits, underscores and hyphens")
	default:
		return true
	}
	return false
}

// readNamed reads the name in an entry's key and the naming keys in its value. GoName stays empty where
// there is none to be had.
func (l *loader) readNamed(entry rules.Entry, kind Kind) Named {
	n := Named{Name: entry.Key.Text, Pos: entry.Key.Pos}
	n.Doc, _ = l.Text(entry.Value.Get("doc"), "doc")
	if old := entry.Value.Get("renamed_from"); old != nil && l.checkFormerName(old, kind) && l.checkDiffers(old, n.Name) {
		n.RenamedFrom, n.RenamedFromPos = old.Text, old.Pos
	}
	if !l.checkName(entry.Key, kind) {
		return n
	}
	own := entry.Value.Get("go_name")
	switch goName, given := l.Text(own, "go_name"); {
	case !given:
		n.GoName = GoName(kind, n.Name)
	case token.IsIdentifier(goName) && token.IsExported(goName) && len(goName) <= maxNameLength:
		n.GoName, n.OwnGoName = escapeReserved(kind, goName), true
	default:
		l.Errorf(own.Pos, "go_name must be a Go name that starts with a capital letter, not %q", goName)
	}
	return n
}

// checkDiffers reports whether a renamed_from gives another name than the present one, and warns if not.
func (l *loader) checkDiffers(former *rules.Node, name string) bool {
	if former.Text == name {
		l.Warnf(former.Pos, "%q is renamed from itself, which has no effect", name).Hintf("give the name that it had before, or remove renamed_from")
	}
	return former.Text != name
}

// Scope is a list of things whose names must differ.
type Scope struct {
	Kind  Kind
	Owner *Named // a datatype or a component; nil for the model's own lists
	Names []*Named
}

// Scopes returns everything in the model that has a name. An owner comes before what it owns.
func (m *Model) Scopes() []Scope {
	return slices.DeleteFunc(m.AllScopes(), func(s Scope) bool { return s.Owner != nil && len(s.Names) == 0 })
}

// AllScopes is Scopes with the empty lists too.
func (m *Model) AllScopes() []Scope {
	scopes := []Scope{
		{Kind: KindDatatype, Names: namings(slices.DeleteFunc(slices.Clone(m.Datatypes), func(d *Datatype) bool { return d.Package != "" }))},
		{Kind: KindComponent, Names: namings(m.Components)},
	}
	add := func(owner *Named, kind Kind, list []*Named) {
		scopes = append(scopes, Scope{kind, owner, list})
	}
	for _, d := range m.Datatypes {
		add(&d.Named, KindField, namings(d.Fields))
		add(&d.Named, KindConstant, namings(d.Constants))
		add(&d.Named, KindValue, namings(d.Members))
	}
	for _, c := range m.Components {
		add(&c.Named, KindParameter, namings(c.Params))
		add(&c.Named, KindInput, namings(c.Inputs))
		add(&c.Named, KindOutput, namings(c.Outputs))
		add(&c.Named, KindProvides, namings(c.Provides))
		add(&c.Named, KindRequires, namings(c.Requires))
		add(&c.Named, KindPart, namings(c.Parts))
		for _, kind := range []Kind{KindGuard, KindEffect, KindEvent} {
			add(&c.Named, kind, c.Machine.Names(kind))
		}
	}
	return scopes
}

func namings[T named](items []T) []*Named {
	list := make([]*Named, len(items))
	for i, item := range items {
		list[i] = item.Naming()
	}
	return list
}
