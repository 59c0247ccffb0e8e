// Package rename has users' code follow the names in generated code. It goes by types and scopes, so what only
// happens to be spelled alike stays as it is.
package rename

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/generator/internal/module"
	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/tree"
)

// Project is the Go module that holds the output.
type Project struct {
	Tree    *tree.Tree
	Module  *module.Module
	Runtime module.Runtime
	// Output is the import path of the output folder.
	Output string
	// Libraries holds the output folder of each library that the model uses, by import path. It is "" for
	// the one that is read from Runtime, since the bundle may be missing or older.
	Libraries map[string]string
}

// LibraryOf returns the import path of the library that a package is part of, or "".
func (p Project) LibraryOf(importPath string) (library string) {
	for root := range p.Libraries {
		// One output folder may lie within another.
		if within(importPath, root) && len(root) > len(library) && (len(root) > len(p.Output) || !within(importPath, p.Output)) {
			library = root
		}
	}
	return library
}

// isCarried reports whether a package is part of a library that is read from Runtime.
func (p Project) isCarried(importPath string) bool {
	library := p.LibraryOf(importPath)
	return library != "" && p.Libraries[library] == ""
}

// LibraryFile returns the contents of a file in a library's output folder, or nil.
func (p Project) LibraryFile(library, name string) []byte {
	if p.isCarried(library) {
		data, _ := fs.ReadFile(p.Runtime, path.Join(runtimeDir(library), name))
		return data
	}
	return p.Tree.Read(filepath.Join(p.Libraries[library], name))
}

// folderOf returns the folder of a package of the module or of a library, or "".
func (p Project) folderOf(importPath string) string {
	root, dir := p.Module.Path, p.Module.Dir
	if library := p.LibraryOf(importPath); library != "" {
		root, dir = library, p.Libraries[library]
	}
	if dir == "" || !within(importPath, root) {
		return ""
	}
	return filepath.Join(dir, filepath.FromSlash(importPath[len(root):]))
}

// isLocal reports whether a package would be part of the module or of a library.
func (p Project) isLocal(importPath string) bool {
	return p.isCarried(importPath) || p.folderOf(importPath) != ""
}

// filesOf returns the Go files of a package of the module or of a library by path, without its tests.
func (p Project) filesOf(importPath string) map[string][]byte {
	if p.isCarried(importPath) {
		return p.runtimeFiles(importPath)
	}
	dir := p.folderOf(importPath)
	if dir == "" {
		return nil
	}
	files := map[string][]byte{}
	names, _ := p.Tree.List(dir)
	for _, name := range names {
		if file := filepath.Join(dir, name); isGoFile(name) && !isTest(name) {
			files[file] = p.Tree.Read(file)
		}
	}
	return files
}

// inOrder returns the contents of some files, in the order of their paths.
func inOrder(files map[string][]byte) (sources [][]byte) {
	for _, file := range slices.Sorted(maps.Keys(files)) {
		sources = append(sources, files[file])
	}
	return sources
}

// HasPackage reports whether the module or a library has a package.
func (p Project) HasPackage(importPath string) bool { return len(p.filesOf(importPath)) > 0 }

func (p Project) isComponent(importPath string) bool {
	return within(importPath, p.Output+"/components")
}

// GoFiles returns the Go files of the module that the go command would see on some platform.
func (p Project) GoFiles() []string {
	return slices.DeleteFunc(p.Files(), func(file string) bool { return !isGoFile(filepath.Base(file)) })
}

// Files returns the files in the module's folders, apart from those that the go command skips.
func (p Project) Files() []string {
	skip := func(dir string) bool {
		name := filepath.Base(dir)
		_, err := os.Stat(filepath.Join(dir, "go.mod"))
		return err == nil || ignored(name) || name == "testdata" || name == "vendor" || name == "node_modules" || dir == p.Module.Bundle()
	}
	return p.Tree.Walk(p.Module.Dir, skip)
}

func ignored(name string) bool { return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") }

func isGoFile(name string) bool { return strings.HasSuffix(name, ".go") && !ignored(name) }

func isTest(path string) bool { return strings.HasSuffix(path, "_test.go") }

func isSealed(source []byte) bool { return textfile.HasSeal(source) }

func (p Project) importPath(dir string) string {
	return path.Join(p.Module.Path, filepath.ToSlash(strings.TrimPrefix(dir, p.Module.Dir)))
}

// Package returns a package's name and what it declares, or "" where it cannot be found.
func (p Project) Package(importPath string) (name string, declared []string) {
	for _, source := range p.sourcesOf(importPath) {
		if file, err := gosource.Parse(nil, "", source); err == nil {
			name, declared = file.AST.Name.Name, append(declared, file.Declared()...)
		}
	}
	return name, declared
}

func (p Project) sourcesOf(importPath string) (sources [][]byte) {
	if p.isRuntime(importPath) {
		return inOrder(p.runtimeFiles(importPath))
	}
	if p.isLocal(importPath) {
		return inOrder(p.filesOf(importPath))
	}
	found, _ := p.locate([]string{importPath}) // "" says that it was not
	for _, pkg := range found {
		for _, name := range pkg.GoFiles {
			if source, err := os.ReadFile(name); err == nil {
				sources = append(sources, source)
			}
		}
	}
	return sources
}
