package rename

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/generator/internal/module"
)

// foreign holds the packages from outside the project: the runtime, the standard library and other modules.
// A generated type can pass through their generics, so they are checked too, without their bodies. That is from
// source, since compiled export data ties a reader to one version of Go. They do not change while robogen runs,
// so --watch checks them once.
var foreign = struct {
	sync.Mutex
	checked map[string]*types.Package
	skimmed map[string]*types.Package // the runtime's, for a quick check
	files   *token.FileSet
}{checked: map[string]*types.Package{"unsafe": types.Unsafe}, skimmed: map[string]*types.Package{}, files: token.NewFileSet()}

type importerFunc func(importPath string) *types.Package

func (f importerFunc) Import(importPath string) (*types.Package, error) {
	if pkg := f(importPath); pkg != nil {
		return pkg, nil
	}
	// The type checker then says nothing of what uses it.
	return types.NewPackage(importPath, gosource.GuessName(importPath)), fs.ErrNotExist
}

// check type-checks as much as it can. Users' code need not build, and files for all platforms come together.
func check(files *token.FileSet, importPath string, sources []*ast.File, importer importerFunc, info *types.Info, report func(types.Error)) *types.Package {
	config := types.Config{Importer: importer, FakeImportC: true, IgnoreFuncBodies: info == nil}
	config.Error = func(err error) {
		if typeErr, ok := errors.AsType[types.Error](err); ok && report != nil {
			report(typeErr)
		}
	}
	pkg, _ := config.Check(importPath, files, sources, info)
	return pkg
}

const runtimePath = module.Robogen + "/runtime"

// isRuntime leaves out the standard library where that is used or generated, since names in it may change.
func (p Project) isRuntime(importPath string) bool {
	isOwn := within(p.Output, runtimePath) && within(importPath, p.Output)
	return within(importPath, runtimePath) && p.LibraryOf(importPath) == "" && !isOwn
}

func runtimeDir(importPath string) string { return strings.TrimPrefix(importPath, module.Robogen+"/") }

// runtimeFiles returns the Go files of a package in Runtime by path, without its tests.
func (p Project) runtimeFiles(importPath string) map[string][]byte {
	dir := runtimeDir(importPath)
	files := map[string][]byte{}
	entries, _ := fs.ReadDir(p.Runtime, dir)
	for _, entry := range entries {
		if name := entry.Name(); isGoFile(name) && !isTest(name) {
			files[path.Join(importPath, name)], _ = fs.ReadFile(p.Runtime, path.Join(dir, name))
		}
	}
	return files
}

// locate asks the go command for the files of packages and of what they import. It downloads nothing.
func (p Project) locate(importPaths []string) ([]*packages.Package, error) {
	config := &packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps,
		Dir:  p.Module.Dir, Env: append(os.Environ(), "GOPROXY=off"),
	}
	return packages.Load(config, importPaths...)
}

// loadForeign checks the packages that are not checked yet. The caller has the lock.
func (p Project) loadForeign(importPaths []string) error {
	var unknown []string
	for _, importPath := range importPaths {
		if foreign.checked[importPath] == nil && importPath != "C" && !p.isRuntime(importPath) {
			unknown = append(unknown, importPath)
		}
	}
	if len(unknown) == 0 {
		return nil
	}
	found, err := p.locate(unknown)
	for pkg := range packages.Postorder(found) {
		if foreign.checked[pkg.PkgPath] != nil || len(pkg.GoFiles) == 0 {
			continue
		}
		var sources []*ast.File
		for _, name := range pkg.GoFiles {
			if file, err := parser.ParseFile(foreign.files, name, nil, parser.SkipObjectResolution); err == nil {
				sources = append(sources, file)
			}
		}
		foreign.checked[pkg.PkgPath] = check(foreign.files, pkg.PkgPath, sources, func(importPath string) *types.Package {
			if imported := pkg.Imports[importPath]; imported != nil {
				return foreign.checked[imported.PkgPath]
			}
			return nil
		}, nil, nil)
	}
	return err
}

// importForeign returns a package that loadForeign has checked, or one of the runtime. A quick check gets only
// those through which generated types pass: the ports, the messages and the harness. The caller has the lock.
func (p Project) importForeign(importPath string, thorough bool) *types.Package {
	var thoroughly, skimming importerFunc
	thoroughly = func(importPath string) *types.Package { return p.checkRuntime(importPath, foreign.checked, thoroughly) }
	skimming = func(importPath string) *types.Package { return p.checkRuntime(importPath, foreign.skimmed, skimming) }
	switch {
	case thorough:
		return thoroughly(importPath)
	case importPath == runtimePath || within(importPath, runtimePath+"/msgs"):
		return skimming(importPath)
	case importPath == runtimePath+"/rttest":
		return p.checkRuntime(importPath, foreign.skimmed, func(imported string) *types.Package { return p.importForeign(imported, false) })
	}
	return nil
}

// checkRuntime returns a package from a cache, where it first puts one of the runtime.
func (p Project) checkRuntime(importPath string, cache map[string]*types.Package, importer importerFunc) *types.Package {
	if cache[importPath] == nil && p.isRuntime(importPath) {
		var sources []*ast.File
		for _, source := range inOrder(p.runtimeFiles(importPath)) {
			if file, err := parser.ParseFile(foreign.files, "", source, parser.SkipObjectResolution); err == nil {
				sources = append(sources, file)
			}
		}
		cache[importPath] = check(foreign.files, importPath, sources, importer, nil, nil)
	}
	return cache[importPath]
}
