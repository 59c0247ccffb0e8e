package generator

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/generator/internal/emit"
	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/generator/internal/lockfile"
	"github.com/robogen/robogen/generator/internal/module"
	"github.com/robogen/robogen/internal/gomodule"
	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/metamodel"
)

// libraryDirs returns the output folders of a model's libraries, by import path. The one that robogen carries has "".
func libraryDirs(model *metamodel.Model) map[string]string {
	dirs := map[string]string{}
	for _, library := range model.Libraries() {
		dirs[library.ImportPath] = ""
		if library.Dir != stdlib.Dir {
			dirs[library.ImportPath], _ = filepath.Abs(library.Dir) // it has been read from there
		}
	}
	return dirs
}

// requireLibraries makes the libraries that the model names by folder known to Go.
func (p *planner) requireLibraries() error {
	for _, library := range p.model.Libraries() {
		if library.ModuleDir == "" {
			continue
		}
		if err := p.project.Module.UseFolder(p.tree, gomodule.Module{Dir: library.ModuleDir, Path: library.ModulePath}); err != nil {
			p.Diagnostics.Errorf(library.NamedAt, "Go would not build this library: %v", err)
		}
	}
	return nil
}

// foreignImports returns the packages of the runtime and of libraries that the output needs.
func (p *planner) foreignImports() []string {
	imports := p.emitter.RuntimeImports()
	if !p.model.IsLibrary && len(p.model.Uses) == 0 {
		return imports
	}
	for _, file := range p.files {
		for _, importPath := range gosource.Imports(file.Data) {
			if p.project.LibraryOf(importPath) != "" || strings.HasPrefix(importPath, metamodel.MessagesPath) {
				imports = append(imports, importPath)
			}
		}
	}
	return imports
}

// extras returns what the output imports of the runtime's parts that need further modules.
func (p *planner) extras() module.Extras {
	return module.Extras{NATS: p.model.Transport != "", Serial: p.importsComponent(stdlib.Path, "Serial")}
}

// importsComponent reports whether the output's packages lead to a library's component. "go mod tidy" goes by the same.
func (p *planner) importsComponent(library, name string) bool {
	seen := map[*metamodel.Component]bool{nil: true}
	for queue := append(slices.Clone(p.model.Components), p.model.Root); len(queue) > 0; queue = queue[1:] {
		c := queue[0]
		if seen[c] {
			continue
		}
		seen[c] = true
		if c.Library != nil && c.Library.ImportPath == library && c.Name == name {
			return true
		}
		for _, part := range c.Parts {
			queue = append(queue, part.Component)
		}
	}
	return false
}

// libraryList is the lock's list of the libraries that the model uses.
var libraryList = lockfile.List{Kind: "library"}

// findLibraryRenames notes the old names in libraries, which code follows like the model's own.
func (p *planner) findLibraryRenames() error {
	for _, library := range p.model.Libraries() {
		p.newLock.Names[libraryList] = append(p.newLock.Names[libraryList], library.ImportPath)
		theirs, err := lockfile.Parse(p.project.LibraryFile(library.ImportPath, lockfile.Name))
		if err != nil {
			theirs = lockfile.New()
		}
		for _, scope := range library.Scopes() {
			for _, n := range scope.Names {
				if n.RenamedFrom != "" && scope.Kind != metamodel.KindPart {
					p.classifyLibraryRename(library, theirs, scope, n)
				}
			}
		}
	}
	return nil
}

func (p *planner) classifyLibraryRename(library *metamodel.Library, theirs *lockfile.Lock, scope metamodel.Scope, n *metamodel.Named) {
	key := listOf(scope.Kind, scope.Owner).Key(n.Name)
	if theirs.Reused[key] != n.RenamedFrom && !slices.Contains(namesOf(scope), n.RenamedFrom) {
		p.renames.former[n] = n.RenamedFrom
		p.renames.formerGoNames[n] = cmp.Or(theirs.FormerGoNames[key], metamodel.GoName(scope.Kind, n.RenamedFrom))
		return
	}
	key.Name += "@" + library.Name
	p.newLock.Reused[key] = n.RenamedFrom
	if p.lock.Reused[key] != n.RenamedFrom && slices.Contains(p.lock.Names[libraryList], library.ImportPath) {
		what := metamodel.Describe(scope.Kind, n.RenamedFrom)
		if scope.Owner != nil {
			what += " of " + scope.Owner.Name
		}
		d := p.Diagnostics.Warnf(library.NamedAt, "in %s the %s is now called %q, and something else has had its name since", library.Name, what, n.Name).
			Hintf("robogen cannot tell which your model and code mean, so it changes neither; check them")
		if library.Dir != stdlib.Dir && gomodule.Enclosing(library.Dir).Dir == p.project.Module.Dir && !strings.Contains(filepath.ToSlash(library.Dir), "/vendor/") {
			d.Hintf("the code in this module followed when the library was generated; check which your model means")
		}
	}
}

// followLibraryPackages rewrites the imports of libraries' renamed components.
func (p *planner) followLibraryPackages() error {
	moves := map[string]string{}
	for _, library := range p.model.Libraries() {
		packageOf := func(pkg string) string { return path.Join(library.ImportPath, emit.ComponentDir(pkg)) }
		for _, c := range library.Components {
			if _, renamed := p.renames.former[&c.Named]; renamed && !p.project.HasPackage(packageOf(p.renames.formerPackage(&c.Named))) {
				moves[packageOf(p.renames.formerPackage(&c.Named))] = packageOf(c.Package)
			}
		}
	}
	if len(moves) == 0 {
		return nil
	}
	return p.project.MovePackages(p.project.GoFiles(), nil, func(importPath string) string { return cmp.Or(moves[importPath], importPath) })
}
