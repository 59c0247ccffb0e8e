package metamodel

import (
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// MessagesPath is the import path beneath which the runtime has a package for each built-in one of ROS.
const MessagesPath = "github.com/robogen/robogen/runtime/msgs"

// BuiltIn returns all built-in messages, as the library whose Go types a program with libraries has for them.
func BuiltIn() *Library { return builtInLibrary() }

var builtInLibrary func() *Library

func init() { builtInLibrary = sync.OnceValue(loadBuiltIn) } // the loader refers to it in turn

func loadBuiltIn() *Library {
	l := newLoader(Options{}, new(diag.List))
	l.library = &Library{Model: l.model, ImportPath: MessagesPath}
	for _, name := range slices.Sorted(maps.Keys(builtins())) {
		l.rosType(scalarNode(name, diag.Pos{}), "")
	}
	l.readConstants()
	l.settleROSNames()
	l.library.declared.datatypes = l.datatypes
	return l.library
}

func bareName(qualified string) string { return path.Base(qualified) }

// inLibraries returns a message that one of the libraries has imported.
func (r *rosLibrary) inLibraries(name string) (message rosMessage, found bool) {
	for _, library := range r.libraries {
		if message, found = library.declared.ros[name]; found && !isBuiltInMessage(name) {
			return rosMessage{entry: message.entry}, true
		}
	}
	return rosMessage{}, false
}

func isBuiltInMessage(name string) bool { return builtins()[name].Key != nil }

// shareMessages gives each ROS message the Go type that the runtime or a library has for the same definition.
// A model that has nothing to do with libraries keeps types of its own, to which its user can add methods.
func (l *loader) shareMessages() {
	if !l.model.IsLibrary && len(l.model.Uses) == 0 || l.Failed() {
		return
	}
	owners := append([]*Library{BuiltIn()}, l.ros.libraries...)
	settled := map[*Datatype]bool{}
	var share func(d *Datatype)
	share = func(d *Datatype) {
		if d == nil || d.Package == "" || settled[d] {
			return
		}
		settled[d] = true
		for _, field := range d.Fields {
			share(field.Type.Element().Decl)
		}
		for _, owner := range owners {
			if other := owner.declared.datatypes[d.Name]; other != nil && sameMessage(d, other) {
				d.Origin = other.identity()
				return
			}
		}
	}
	for _, d := range l.model.Datatypes {
		share(d)
	}
}

// identity returns the datatype that declares d's Go type.
func (d *Datatype) identity() *Datatype {
	if d != nil && d.Origin != nil {
		return d.Origin
	}
	return d
}

func sameMessage(a, b *Datatype) bool {
	sameField := func(a, b *Field) bool {
		return a.Name == b.Name && a.Spec().Default == b.Spec().Default && a.Type.Spec.String() == b.Type.Spec.String() &&
			a.Type.Element().Decl.identity() == b.Type.Element().Decl.identity()
	}
	return slices.EqualFunc(a.Fields, b.Fields, sameField) && slices.EqualFunc(a.Constants, b.Constants, sameField)
}

// checkMeetings reports each place where two types of one name, but from different libraries, would have to be one.
func (l *loader) checkMeetings() {
	if len(l.model.Uses) == 0 || l.Failed() {
		return
	}
	for _, d := range l.model.Datatypes {
		l.checkNamesakes(d)
	}
	for _, c := range l.model.Components {
		for _, connection := range c.Connections {
			from, to := connection.From.Port, connection.To.Port
			switch {
			case !l.checkMeeting(from.Type, to.Type, connection.Pos):
			case from.Service != nil:
				l.checkMeeting(from.Service.Response, to.Service.Response, connection.Pos)
			case from.Action != nil:
				l.checkActionMeeting(connection)
			}
		}
		for _, part := range c.Parts {
			for _, argument := range slices.Concat(append(slices.Collect(maps.Values(part.MemberArguments)), part.Arguments)...) {
				if passed := append([]*Field{argument.From}, argument.Fields()...); argument.From != nil {
					l.checkMeeting(passed[len(passed)-1].Type, argument.Param.Type, argument.Pos)
				}
			}
		}
	}
}

// checkNamesakes refuses a struct that holds two types of one name, since a recording's schema could define only one.
func (l *loader) checkNamesakes(d *Datatype) {
	held := map[string]*Datatype{}
	var visit func(fields []*Field, at diag.Pos)
	visit = func(fields []*Field, at diag.Pos) {
		for _, field := range fields {
			t, place := field.Type.Element(), at.Or(field.Pos)
			inner := t.Decl.identity()
			if inner == nil || !inner.IsStruct() {
				continue
			}
			if first := held[t.Spec.Name]; first == nil {
				held[t.Spec.Name] = inner
				visit(t.Decl.Fields, place)
			} else if first != inner {
				l.Errorf(place, "%s would hold two types called %s: %s, and %s", d.Name, t.Spec, whose(first), whose(inner)).
					Hintf("a recording could not tell them apart; send them on separate ports")
			}
		}
	}
	visit(d.Fields, diag.Pos{})
}

func (l *loader) checkMeeting(a, b *Type, at diag.Pos) (met bool) {
	first, second := a.Element().Decl.identity(), b.Element().Decl.identity()
	if first == second {
		return true
	}
	d := l.Errorf(at, "two copies of %s cannot meet here: %s, and %s", a.Element().Spec, whose(first), whose(second))
	switch {
	case first.Package == "":
		d.Hintf("they are different types; convert between them in a leaf")
	case isBuiltInMessage(first.Name):
		d.Hintf("an imported definition differs from the built-in one; have both sides use the same")
	default:
		d.Hintf("import %s in one library, give it a datatype there such as {alias: %s}, and have the others use that library", first.Package, first.Name)
	}
	return false
}

func whose(d *Datatype) string {
	switch d.Library {
	case nil:
		return "this model's"
	case BuiltIn():
		return "the built-in one"
	}
	return "that of " + d.Library.ImportPath
}
