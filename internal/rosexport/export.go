// Package rosexport writes a model's own types, services and actions as a ROS 2 interface package.
package rosexport

import (
	"maps"
	"slices"
	"strings"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/roslayout"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Package is an interface package in memory.
type Package struct {
	Name string
	// Interfaces has the text of each .msg, .srv and .action file, by its path.
	Interfaces map[string]string
	// Dependencies are the other packages that those name.
	Dependencies []string
	// Libraries has, by its package's name, each library whose types the model uses. Each is exported by itself.
	Libraries map[string]*metamodel.Library

	doc string
}

// definition is what becomes one file.
type definition struct {
	folder, name string // such as "srv" and "Grip"
	about        metamodel.Named
	parts        []*roslayout.Message
}

func (d *definition) path() string { return d.folder + "/" + d.name + "." + d.folder }

type exporter struct {
	*diag.List
	model *metamodel.Model
	pkg   string
	set   roslayout.Set
	// datatypes has the structs and enums of the model and its libraries, by the names of their specs.
	datatypes map[string]*metamodel.Datatype
	// firstUse has the place that first led to each message.
	firstUse map[*roslayout.Message]diag.Pos
}

// Export returns the package of a model, or nil after an error. It leaves out what ROS 2 would refuse, with a warning.
func Export(model *metamodel.Model, diags *diag.List) *Package {
	e := &exporter{List: diags, model: model, pkg: roslayout.Package(model.Name), firstUse: map[*roslayout.Message]diag.Pos{}}
	if model.IsLibrary {
		e.pkg = roslayout.PrefixPackage(model.Name)
	}
	if refusal := roslayout.RefusePackage(e.pkg); refusal != nil {
		e.Errorf(model.Pos.Or(diag.WholeFile(model.File)), "%s", refusal.Reason).Hintf("%s", refusal.Cure)
		return nil
	}
	e.indexDatatypes()
	offers := e.offers()
	e.addDatatypes()
	e.addPorts()

	p := &Package{Name: e.pkg, Interfaces: map[string]string{}, doc: model.Doc}
	needed := map[string]bool{}
	for _, d := range e.admit(append(e.messages(), offers...)) {
		p.Interfaces[d.path()] = e.text(d)
		d.noteDependencies(needed)
	}
	if len(p.Interfaces) == 0 {
		e.Errorf(diag.WholeFile(model.File), "there is nothing to export: %s has no datatype, service or action of its own that ROS 2 takes", model.Name)
		return nil
	}
	delete(needed, e.pkg)
	p.Dependencies = slices.Sorted(maps.Keys(needed))
	p.Libraries = e.libraries(needed)
	return p
}

func (e *exporter) indexDatatypes() {
	e.datatypes = map[string]*metamodel.Datatype{}
	var all []*metamodel.Datatype
	for _, library := range e.model.Libraries() {
		all = append(all, library.Datatypes...)
	}
	for _, d := range append(all, e.model.Datatypes...) {
		if d.Alias == nil {
			e.datatypes[d.Type.Spec.Name] = d
		}
	}
}

// use notes a place for the messages that have none yet.
func (e *exporter) use(pos diag.Pos) {
	for _, m := range e.set.Messages[len(e.firstUse):] {
		e.firstUse[m] = pos
	}
}

func (e *exporter) add(t *metamodel.Type, pos diag.Pos) {
	e.set.Add(e.pkg, t.Spec)
	e.use(pos)
}

func (e *exporter) addDatatypes() {
	for _, d := range e.model.Datatypes {
		if d.Alias == nil && !d.Imported() {
			e.add(d.Type, d.Pos)
		}
	}
}

// addPorts adds the messages that wrap what is no struct. Those of a library's ports belong to the program that runs it.
func (e *exporter) addPorts() {
	if e.model.IsLibrary {
		return
	}
	visited := map[*metamodel.Component]bool{}
	var visit func(c *metamodel.Component)
	visit = func(c *metamodel.Component) {
		if visited[c] {
			return
		}
		visited[c] = true
		for _, port := range slices.Concat(c.Inputs, c.Outputs) {
			e.add(port.Type, port.Pos)
		}
		for _, part := range c.Parts {
			visit(part.Component)
		}
	}
	for _, c := range e.model.Components {
		visit(c)
	}
}

func (e *exporter) messages() (all []*definition) {
	for _, m := range e.set.Messages {
		if name, own := strings.CutPrefix(m.Name, e.pkg+"/"); own {
			d := &definition{folder: "msg", name: name, parts: []*roslayout.Message{m}}
			d.about = metamodel.Named{Name: m.Type.String(), Pos: e.firstUse[m]}
			if declared := e.datatypes[m.Type.Name]; declared != nil {
				d.about = declared.Named
			}
			all = append(all, d)
		}
	}
	return all
}

func (e *exporter) offers() (all []*definition) {
	add := func(folder, specName string, about metamodel.Named, types ...*metamodel.Type) {
		if about.Imported() {
			return
		}
		d := &definition{folder: folder, name: strings.TrimPrefix(roslayout.Name(e.pkg, specName), e.pkg+"/"), about: about}
		for _, t := range types {
			part := spec.None()
			if t != nil {
				part = t.Spec
			}
			d.parts = append(d.parts, e.set.Part(e.pkg, part))
		}
		e.use(about.Pos)
		all = append(all, d)
	}
	for _, s := range e.model.Services {
		add("srv", s.SpecName, s.Named, s.Request, s.Response)
	}
	for _, a := range e.model.Actions {
		add("action", a.SpecName, a.Named, a.Goal, a.Result, a.Feedback)
	}
	return all
}

func (d *definition) noteDependencies(packages map[string]bool) {
	if d.folder == "action" {
		packages["action_msgs"] = true
	}
	for _, part := range d.parts {
		for _, field := range part.Fields {
			if field.Nested != nil {
				packages[packageOf(field.Nested)] = true
			}
		}
	}
}

func packageOf(m *roslayout.Message) string {
	pkg, _, _ := strings.Cut(m.Name, "/")
	return pkg
}

func (e *exporter) libraries(needed map[string]bool) map[string]*metamodel.Library {
	for _, m := range e.set.Messages {
		needed[packageOf(m)] = true
	}
	used := map[string]*metamodel.Library{}
	for _, library := range e.model.Libraries() {
		if pkg := roslayout.PrefixPackage(library.Name); needed[pkg] {
			used[pkg] = library
		}
	}
	return used
}
