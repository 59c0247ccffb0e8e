package rename

import (
	"cmp"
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

// localPackage is a folder of the project.
type localPackage struct {
	sources map[string][]byte // by path

	parsed bool
	files  []*gosource.File
	paths  []string // of files
	broken error    // why one of its user's files is not among them
}

// checker type-checks packages of the project, as the tree has them.
type checker struct {
	Project
	packages map[string]*localPackage
	files    *token.FileSet
	// thorough says that other modules and the standard library are read too. That takes a second or so, and
	// without it whatever passes through them has no type.
	thorough bool
	findings
}

// findings are what one round of checking gives.
type findings struct {
	info     *types.Info
	imported map[string]*types.Package // nil while one is being checked
	local    map[*types.Package]bool
	owners   map[*ast.File]*types.Package
	errors   []types.Error
}

// newChecker reads the project. replaced holds files that are to count in place of the tree's.
func (p Project) newChecker(replaced map[string][]byte) *checker {
	c := &checker{Project: p, packages: map[string]*localPackage{}, files: token.NewFileSet()}
	for _, file := range p.GoFiles() {
		c.add(file, p.Tree.Read(file))
	}
	for file, source := range replaced {
		c.add(file, source)
	}
	return c
}

func (c *checker) add(file string, source []byte) {
	importPath := c.importPath(filepath.Dir(file))
	if c.packages[importPath] == nil {
		c.packages[importPath] = &localPackage{sources: map[string][]byte{}}
	}
	pkg := c.packages[importPath]
	pkg.sources[file] = source
	pkg.parsed = false
}

// lookup returns a package of the module or of a library, or nil. A library's is read when it is first needed.
func (c *checker) lookup(importPath string) *localPackage {
	if c.packages[importPath] == nil && c.LibraryOf(importPath) != "" && c.HasPackage(importPath) {
		c.packages[importPath] = &localPackage{sources: c.filesOf(importPath)}
	}
	return c.packages[importPath]
}

func (pkg *localPackage) imports(sealed bool) (paths []string) {
	for _, source := range pkg.sources {
		if sealed || !isSealed(source) {
			paths = append(paths, gosource.Imports(source)...)
		}
	}
	return paths
}

// withImporters returns some packages and all that import them, directly or not. sealed says whether the imports
// of machine-owned files count.
func (c *checker) withImporters(importPaths []string, sealed bool) []string {
	importers := map[string][]string{}
	for importPath, pkg := range c.packages {
		for _, imported := range pkg.imports(sealed) {
			importers[imported] = append(importers[imported], importPath)
		}
	}
	return reachable(importPaths, func(importPath string) []string { return importers[importPath] })
}

func reachable(from []string, next func(string) []string) []string {
	seen := map[string]bool{}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]] = true
			queue = append(queue, next(queue[0])...)
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// deepen makes the checker thorough for some packages. It returns a warning where the go command could not say
// where what they import is.
func (c *checker) deepen(importPaths []string) (warning error) {
	c.thorough = true
	needed := reachable(importPaths, func(importPath string) []string {
		if pkg := c.lookup(importPath); pkg != nil && !c.isRuntime(importPath) {
			return pkg.imports(true)
		}
		return nil
	})
	return c.loadForeign(slices.DeleteFunc(needed, c.isLocal))
}

func within(importPath, root string) bool { return strings.HasPrefix(importPath+"/", root+"/") }

func (c *checker) parse(pkg *localPackage) {
	if pkg.parsed {
		return
	}
	*pkg = localPackage{sources: pkg.sources, parsed: true}
	for _, path := range slices.Sorted(maps.Keys(pkg.sources)) {
		source, name := pkg.sources[path], tree.Display(path)
		file, err := gosource.Parse(c.files, name, source)
		if err == nil {
			pkg.files = append(pkg.files, file)
			pkg.paths = append(pkg.paths, path)
		} else if !isSealed(source) {
			pkg.broken = cmp.Or(pkg.broken, skeleton.FindConflict(name, source), err)
		}
	}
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

// check checks some packages afresh, with their tests.
func (c *checker) check(importPaths []string) {
	c.findings = findings{
		info: &types.Info{
			Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Types: map[ast.Expr]types.TypeAndValue{},
		},
		imported: map[string]*types.Package{}, local: map[*types.Package]bool{}, owners: map[*ast.File]*types.Package{},
	}
	for _, importPath := range importPaths {
		pkg := c.packages[importPath]
		if pkg == nil {
			continue
		}
		c.parse(pkg)
		own, external := pkg.syntax(true)
		importer := c.importerFor(pkg)
		withTests := c.checkFiles(importPath, own, importer)
		for _, files := range byPackageName(external) {
			c.checkFiles(importPath+"_test", files, func(imported string) *types.Package {
				if imported == importPath {
					return withTests
				}
				return importer(imported)
			})
		}
	}
}

func (c *checker) checkFiles(importPath string, files []*ast.File, importer importerFunc) *types.Package {
	checked := check(c.files, importPath, files, importer, c.info, func(err types.Error) { c.errors = append(c.errors, err) })
	c.local[checked] = true
	for _, file := range files {
		c.owners[file] = checked
	}
	return checked
}

// importerFor returns what gives a package its imports. A quick check leaves out the parts of composites, which
// only machine-owned code needs.
func (c *checker) importerFor(pkg *localPackage) importerFunc {
	if c.thorough {
		return c.importPackage
	}
	wanted := pkg.imports(false)
	return func(importPath string) *types.Package {
		if c.isComponent(importPath) && !slices.Contains(wanted, importPath) {
			return nil
		}
		return c.importPackage(importPath)
	}
}

func (c *checker) importPackage(importPath string) *types.Package {
	pkg := c.lookup(importPath)
	if pkg == nil || c.isRuntime(importPath) {
		return c.importForeign(importPath, c.thorough)
	}
	if _, begun := c.imported[importPath]; !begun {
		c.imported[importPath] = nil
		c.parse(pkg)
		own, _ := pkg.syntax(false)
		c.imported[importPath] = check(c.files, importPath, own, c.importerFor(pkg), nil, nil)
		c.local[c.imported[importPath]] = true
	}
	return c.imported[importPath]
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
func (c *checker) declaration(id *ast.Ident) token.Pos {
	if object := cmp.Or(c.info.Uses[id], c.info.Defs[id]); object != nil && c.local[object.Pkg()] {
		return object.Pos()
	}
	return token.NoPos
}

// fileAt returns the file of the project that holds a position, or nil.
func (c *checker) fileAt(pos token.Pos) *gosource.File {
	for _, pkg := range c.packages {
		for _, file := range pkg.files {
			if file.AST.FileStart <= pos && pos <= file.AST.FileEnd {
				return file
			}
		}
	}
	return nil
}

// save writes the edits that are planned for a package's files.
func (c *checker) save(pkg *localPackage) {
	for i, file := range pkg.files {
		if file.Edited() {
			source := gosource.KeepFormatted(file.Source, file.Bytes())
			c.Tree.Write(pkg.paths[i], source)
			c.add(pkg.paths[i], source)
		}
	}
}
