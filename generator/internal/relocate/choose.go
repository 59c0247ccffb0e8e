package relocate

import (
	"go/ast"
	"regexp"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/robogen/robogen/generator/internal/emit"
	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/yamledit"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// needs is what the library must import for the sake of what moves.
type needs struct {
	declared  []*metamodel.Datatype // the ROS types that declarations reach
	coded     []*metamodel.Datatype // those that code names
	libraries []string              // by import path
}

// Choose marks the named components as moving, and all that they need.
func (m *Move) Choose(names []string) {
	model := m.From.Before
	var known []string
	for _, c := range model.Components {
		known = append(known, c.Name)
	}
	for _, name := range names {
		if i := slices.Index(known, name); i >= 0 {
			m.take(m.declarationOf(&model.Components[i].Named))
		} else if use := m.useOf(name); use != nil {
			m.Diagnostics.Errorf(use.Pos, "%s belongs to this library", name).Hintf("name the library's model with --from")
		} else {
			m.Diagnostics.Errorf(diag.WholeFile(model.File), "the model has no component %q", name).Suggest(name, "components", known)
		}
	}
	m.readCompanions()
	for _, c := range m.MovedComponents() {
		dir := m.From.path(emit.ComponentDir(c.Package))
		for _, file := range m.Tree.Walk(dir, nil) {
			if !isBuilt(file, dir) || textfile.HasSeal(m.Tree.Read(file)) {
				continue
			}
			if parsed := m.parse(file); parsed != nil {
				m.takeNamed(m.importedNames(parsed, parsed.AST))
			}
		}
	}
	m.takeMethods()
	m.takeInitializers()
	if !m.Diagnostics.Failed() {
		m.takeTests()
		m.takeInitializers() // those of the tests
	}
	m.checkNames()
	m.checkAnchors()
	m.warnOfFrames()
}

var rosName = regexp.MustCompile(`^\s*([\w-]+/)(?:(?:msg|srv|action)/)?(\w+)`)

// take marks a declaration, and what it refers to.
func (m *Move) take(d *declaration) {
	if d.moves {
		return
	}
	d.moves = true
	if d.file == nil {
		m.refuseLayout(d.pos, "take out "+d.name)
		return
	}
	for _, r := range d.file.references {
		if r.holder == d && r.use != nil {
			m.needs.libraries = append(m.needs.libraries, r.use.ImportPath)
		} else if r.holder == d {
			m.take(r.target)
		}
	}
	for _, n := range d.nodes {
		if parts := rosName.FindStringSubmatch(n.Value); parts != nil {
			for _, suffix := range []string{"", "_Request", "_Response", "_Goal", "_Feedback", "_Result"} {
				m.needs.declared = withReached(m.needs.declared, datatypeNamed(m.From.Before, parts[1]+parts[2]+suffix))
			}
		}
	}
}

// withReached adds a ROS type to a list, with those of its fields.
func withReached(list []*metamodel.Datatype, d *metamodel.Datatype) []*metamodel.Datatype {
	if d == nil || slices.Contains(list, d) {
		return list
	}
	list = append(list, d)
	for _, field := range d.Fields {
		list = withReached(list, field.Type.Element().Decl)
	}
	return list
}

// symbol is a name that a package declares.
type symbol struct{ pkg, name string }

// importedNames returns what a part of a file names in other packages.
func (m *Move) importedNames(file *gosource.File, part ast.Node) (named []symbol) {
	for _, spec := range file.AST.Imports {
		for _, selector := range selectorsOf(file, spec, part) {
			named = append(named, symbol{gosource.ImportPath(spec), selector.Sel.Name})
		}
	}
	return named
}

// datatypeOf returns the model's datatype that a Go name comes from, or nil.
func (m *Move) datatypeOf(s symbol) *metamodel.Datatype {
	if !within(s.pkg, m.From.importPath(emit.DatatypesDir)) {
		return nil
	}
	for _, d := range m.From.Before.Datatypes {
		if m.From.importPath(emit.DatatypeDir(d)) == s.pkg && slices.Contains(symbolsOf(d), s.name) {
			return d
		}
	}
	return nil
}

// takeNamed marks what moving code names.
func (m *Move) takeNamed(named []symbol) {
	for _, s := range named {
		if library := m.From.Project.LibraryOf(s.pkg); library != "" {
			m.needs.libraries = append(m.needs.libraries, library)
		}
		switch d := m.datatypeOf(s); {
		case d == nil:
			for _, c := range m.companions.declaring(s) {
				m.takeCompanion(c)
			}
		case d.Package == "":
			m.take(m.declarationOf(&d.Named))
		case !slices.Contains(m.needs.coded, d):
			m.needs.coded = append(m.needs.coded, d)
		}
	}
}

func (m *Move) checkNames() {
	for _, theirs := range declarationsIn(m.readFiles(nil, m.To.Before.File)) {
		for _, d := range m.declarations {
			if d.moves && d.section == theirs.section && d.name == theirs.name {
				m.Diagnostics.Errorf(d.pos, "%s would move, but the library %s has that name already", d.name, m.To.Before.Name).
					Note(theirs.pos, "it is declared here").
					Hintf(`give one of them another name, with "renamed_from: %s", and generate; or remove the one that is a copy`, d.name)
			}
		}
	}
}

// checkAnchors refuses each alias that the move would part from its anchor.
func (m *Move) checkAnchors() {
	moving := map[*yaml.Node]bool{}
	for _, d := range m.declarations {
		for _, n := range d.nodes {
			moving[n] = d.moves
		}
	}
	for _, file := range m.files {
		yamledit.Walk(file.Root(), func(n *yaml.Node) {
			if n.Alias != nil && moving[n] != moving[n.Alias] {
				m.Diagnostics.Errorf(file.at(n), "the move would put the alias *%s and its anchor in different files", n.Value).
					Note(file.at(n.Alias), "the anchor is here").
					Hintf("write the value out in place of the alias")
			}
		})
	}
}
