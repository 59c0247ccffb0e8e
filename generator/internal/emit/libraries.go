package emit

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/metamodel"
)

// Places within a library's output.
const (
	LibraryFile = "library_gen.go"
	// LibrarySchemaDir is not internal, since the code of a library's users describes its ports too.
	LibrarySchemaDir = "schema"
)

func (e Emitter) schemaDir() string {
	if e.Model.IsLibrary {
		return LibrarySchemaDir
	}
	return SchemaDir
}

// in returns the import path of a folder in a library's output, or for nil in the model's own.
func (e Emitter) in(library *metamodel.Library, dir string) string {
	if library == nil {
		return e.importPath(dir)
	}
	return path.Join(library.ImportPath, dir)
}

// packageOf returns the import path of the package in which a datatype's model names it.
func (e Emitter) packageOf(d *metamodel.Datatype) string {
	if isBuiltIn(d) {
		return path.Join(metamodel.MessagesPath, d.GoPackage())
	}
	return e.in(d.Library, DatatypeDir(d))
}

func isBuiltIn(d *metamodel.Datatype) bool {
	return d.Library != nil && d.Library.ImportPath == metamodel.MessagesPath
}

// describer returns the datatype whose model has the descriptor for d. The runtime has none for built-in messages,
// so that a program carries only those that it uses.
func describer(d *metamodel.Datatype) *metamodel.Datatype {
	if d.Origin != nil && !isBuiltIn(d.Origin) {
		return d.Origin
	}
	return d
}

// isForeign reports whether a library describes d, and so knows best how to encode and check it.
func isForeign(d *metamodel.Datatype) bool { return describer(d).Library != nil }

// foreignNames returns a name for each package of other models that this one's code can meet. Every library has
// packages called datatypes and schema, so they get its prefix.
func (e Emitter) foreignNames() map[string]string {
	names, taken := map[string]string{}, map[string]bool{}
	for _, name := range slices.Concat(takenNames, e.rosPackages) {
		taken[name] = true
	}
	for _, c := range e.Model.Components {
		taken[c.Package] = true
	}
	give := func(importPath string, wanted ...string) {
		if names[importPath] != "" {
			return
		}
		free := slices.IndexFunc(wanted, func(name string) bool { return !taken[name] && !isReserved(name) })
		if free < 0 {
			free = len(wanted) - 1
		}
		names[importPath] = gosource.Alias(wanted[free], func(name string) bool { return taken[name] || isReserved(name) })
		taken[names[importPath]] = true
	}
	libraries := e.Model.Libraries()
	for _, library := range libraries {
		prefix := e.prefixOf(library)
		give(e.in(library, DatatypesDir), prefix+"types")
		give(e.in(library, LibrarySchemaDir), prefix+"schema")
		for _, d := range library.Datatypes {
			if d.Package != "" {
				give(e.packageOf(d), prefix+d.GoPackage())
			}
		}
	}
	for _, d := range e.Model.Datatypes {
		if d.Origin != nil {
			give(e.packageOf(d.Origin), "shared"+d.GoPackage())
		}
	}
	for _, c := range e.foreignComponents() {
		give(e.in(c.Library, ComponentDir(c.Package)), c.Package, e.prefixOf(c.Library)+c.Package)
	}
	return names
}

func (e Emitter) prefixOf(library *metamodel.Library) string {
	prefix := library.Name
	if i := slices.IndexFunc(e.Model.Uses, func(use *metamodel.Use) bool { return use.Library == library }); i >= 0 {
		prefix = e.Model.Uses[i].Prefix
	}
	return metamodel.PackageFor(prefix)
}

// foreignComponents returns the libraries' components that the model has parts of, or as its root.
func (e Emitter) foreignComponents() (used []*metamodel.Component) {
	note := func(c *metamodel.Component) {
		if c != nil && c.Library != nil && !slices.Contains(used, c) {
			used = append(used, c)
		}
	}
	note(e.Model.Root)
	for _, c := range e.Model.Components {
		for _, part := range c.Parts {
			note(part.Component)
		}
	}
	return used
}

// libraryFile makes a library's output folder a package, which "go get" and "go mod vendor" go by.
func (e Emitter) libraryFile() *file {
	pkg := metamodel.PackageFor(e.Model.Name)
	f := e.newFile(LibraryFile, pkg)
	f.PackageComment(comment(fmt.Sprintf(
		"Package %s is a library of robot components. A model takes it with \"use: %s\".\n\n%s", pkg, stdlib.UseName(e.ImportPath), e.Model.Doc)))
	f.importLibraries()
	return f
}

// importLibraries has "go mod vendor" copy each library's manifest, and "go mod tidy" keep its module.
func (f *file) importLibraries() {
	for _, use := range f.Model.Uses {
		f.Anon(use.ImportPath)
	}
}

// SharedMessages returns the runtime's packages of built-in messages, by their path within its folder msgs.
func SharedMessages() (files []File, err error) {
	e := Emitter{Model: metamodel.BuiltIn().Model, ImportPath: metamodel.MessagesPath}
	byPackage := map[string][]*metamodel.Datatype{}
	for _, d := range e.Model.Datatypes {
		byPackage[d.GoPackage()] = append(byPackage[d.GoPackage()], d)
	}
	e.names = map[string]string{}
	for pkg := range byPackage {
		e.names[e.importPath(pkg)] = pkg
	}
	for _, pkg := range slices.Sorted(maps.Keys(byPackage)) {
		doc := "holds the types of the ROS package " + byPackage[pkg][0].Package + ", which a program's libraries share."
		rendered, err := e.datatypesFile(pkg, doc, byPackage[pkg], (*file).declareDatatype).render()
		if err != nil {
			return nil, err
		}
		files = append(files, rendered)
	}
	return files, nil
}
