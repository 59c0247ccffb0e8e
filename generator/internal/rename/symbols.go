package rename

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/generator/internal/skeleton"
	"github.com/robogen/robogen/generator/internal/tree"
)

// Generated is a machine-owned file in two versions that differ only in names: those that users' code has
// now, and those that it should have.
type Generated struct {
	Path          string
	Before, After []byte
}

// localPackage is a folder of the project.
type localPackage struct {
	sources map[string][]byte // by path
	imports []string
	files   []*gosource.File
	paths   []string // of files

	checked  *types.Package
	checking bool
}

type renamer struct {
	Project
	packages  map[string]*localPackage
	generated map[string]Generated
	files     *token.FileSet
	info      *types.Info
	local     map[*types.Package]bool
	newNames  map[token.Pos]string // by the place of the declaration
}

// Symbols renames in users' code what has another name in the second version of the generated code.
// It returns a warning where the go command could not say where other packages are.
//
// The two versions have the same identifiers in the same order, so no list of what the generator derives
// from each name is needed here.
func (p Project) Symbols(generated []Generated) (warning, err error) {
	foreign.Lock()
	defer foreign.Unlock()
	r := &renamer{
		Project: p, packages: map[string]*localPackage{}, generated: map[string]Generated{},
		files: token.NewFileSet(), local: map[*types.Package]bool{}, newNames: map[token.Pos]string{},
		info: &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}},
	}
	affected := r.readProject(generated)
	for _, importPath := range affected {
		if err := r.parse(r.packages[importPath], true); err != nil {
			return nil, err
		}
	}
	warning = p.loadForeign(r.foreignImports(affected))
	for _, importPath := range affected {
		r.checkWithTests(importPath)
	}
	for _, importPath := range affected {
		if err := r.compareVersions(r.packages[importPath]); err != nil {
			return nil, err
		}
	}
	r.followEmbeddedFields()
	for _, importPath := range affected {
		r.rewrite(r.packages[importPath])
	}
	return warning, nil
}

// readProject returns the packages in which a name changes, and all that import them, directly or not.
func (r *renamer) readProject(generated []Generated) (affected []string) {
	add := func(file string, source []byte) {
		importPath := r.importPath(filepath.Dir(file))
		if r.packages[importPath] == nil {
			r.packages[importPath] = &localPackage{sources: map[string][]byte{}}
		}
		pkg := r.packages[importPath]
		pkg.sources[file], pkg.imports = source, append(pkg.imports, importsOf(source)...)
	}
	for _, g := range generated {
		r.generated[g.Path] = g
		if add(g.Path, g.Before); !bytes.Equal(g.Before, g.After) {
			affected = append(affected, r.importPath(filepath.Dir(g.Path)))
		}
	}
	for _, file := range r.GoFiles() {
		if _, generated := r.generated[file]; !generated {
			add(file, r.Tree.Read(file))
		}
	}
	importers := map[string][]string{}
	for importPath, pkg := range r.packages {
		for _, imported := range pkg.imports {
			importers[imported] = append(importers[imported], importPath)
		}
	}
	return reachable(affected, func(importPath string) []string { return importers[importPath] })
}

func reachable(from []string, next func(string) []string) []string {
	seen := map[string]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]], queue = true, append(queue, next(queue[0])...)
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

func (r *renamer) foreignImports(affected []string) []string {
	return slices.DeleteFunc(reachable(affected, func(importPath string) []string {
		if pkg := r.packages[importPath]; pkg != nil {
			return pkg.imports
		}
		return nil
	}), func(importPath string) bool {
		return r.packages[importPath] != nil || strings.HasPrefix(importPath+"/", r.Module.Path+"/")
	})
}

// parse parses a package once. A file that may need a change must be whole.
func (r *renamer) parse(pkg *localPackage, strict bool) error {
	for _, path := range slices.Sorted(maps.Keys(pkg.sources)) {
		source, name := pkg.sources[path], tree.Display(path)
		file, err := gosource.Parse(r.files, name, source)
		if err == nil {
			pkg.files, pkg.paths = append(pkg.files, file), append(pkg.paths, path)
		} else if strict && !isSealed(source) {
			return cmp.Or(skeleton.FindConflict(name, source), err)
		}
	}
	pkg.sources = nil
	return nil
}

// syntax returns the files of the package proper, with or without its tests, and those of its external tests.
func (pkg *localPackage) syntax(tests bool) (own, external []*ast.File) {
	name := ""
	for i, file := range pkg.files {
		if name == "" && !isTest(pkg.paths[i]) || isSealed(file.Source) {
			name = file.AST.Name.Name
		}
	}
	for i, file := range pkg.files {
		switch {
		case file.AST.Name.Name != name:
			external = append(external, file.AST)
		case tests || !isTest(pkg.paths[i]):
			own = append(own, file.AST)
		}
	}
	return own, external
}

func (r *renamer) importPackage(importPath string) *types.Package {
	pkg := r.packages[importPath]
	if pkg == nil || r.isRuntime(importPath) {
		return r.importForeign(importPath)
	}
	if pkg.checked == nil && !pkg.checking {
		pkg.checking = true
		_ = r.parse(pkg, false) // only the strict kind fails
		own, _ := pkg.syntax(false)
		pkg.checked = check(r.files, importPath, own, r.importPackage, nil)
		r.local[pkg.checked] = true
	}
	return pkg.checked
}

func (r *renamer) checkWithTests(importPath string) {
	own, external := r.packages[importPath].syntax(true)
	withTests := check(r.files, importPath, own, r.importPackage, r.info)
	r.local[withTests] = true
	for _, files := range byPackageName(external) {
		r.local[check(r.files, importPath+"_test", files, func(imported string) *types.Package {
			if imported == importPath {
				return withTests
			}
			return r.importPackage(imported)
		}, r.info)] = true
	}
}

func byPackageName(files []*ast.File) map[string][]*ast.File {
	groups := map[string][]*ast.File{}
	for _, file := range files {
		groups[file.Name.Name] = append(groups[file.Name.Name], file)
	}
	return groups
}

func identifiers(file *ast.File) (ids []*ast.Ident) {
	for node := range ast.Preorder(file) {
		if id, ok := node.(*ast.Ident); ok {
			ids = append(ids, id)
		}
	}
	return ids
}

// declaration returns the place in the project that declares what an identifier means.
func (r *renamer) declaration(id *ast.Ident) token.Pos {
	if object := cmp.Or(r.info.Uses[id], r.info.Defs[id]); object != nil && r.local[object.Pkg()] {
		return object.Pos()
	}
	return token.NoPos
}

func (r *renamer) compareVersions(pkg *localPackage) error {
	for i, file := range pkg.files {
		g := r.generated[pkg.paths[i]]
		if bytes.Equal(g.Before, g.After) {
			continue
		}
		after, err := gosource.Parse(nil, file.Name, g.After)
		if err != nil {
			return err
		}
		oldNames, newNames := identifiers(file.AST), identifiers(after.AST)
		if len(oldNames) != len(newNames) {
			return fmt.Errorf("internal error: a rename changes more than names in %s", file.Name)
		}
		for n, id := range oldNames {
			if pos := r.declaration(id); pos.IsValid() && id.Name != newNames[n].Name {
				r.newNames[pos] = newNames[n].Name
			}
		}
	}
	return nil
}

// followEmbeddedFields renames the fields that are named after a renamed type.
func (r *renamer) followEmbeddedFields() {
	for id, object := range r.info.Defs {
		if field, ok := object.(*types.Var); ok && field.Embedded() {
			if name, renamed := r.newNames[r.declaration(id)]; renamed {
				r.newNames[field.Pos()] = name
			}
		}
	}
}

func (r *renamer) rewrite(pkg *localPackage) {
	for i, file := range pkg.files {
		if isSealed(file.Source) {
			continue
		}
		for _, id := range identifiers(file.AST) {
			if name, renamed := r.newNames[r.declaration(id)]; renamed {
				file.Replace(id, name)
			}
		}
		if file.Edited() {
			r.Tree.Write(pkg.paths[i], gosource.KeepFormatted(file.Source, file.Bytes()))
		}
	}
}
