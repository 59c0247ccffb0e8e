package emit

import (
	"bytes"
	"fmt"
	"go/format"
	"go/types"
	"path"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/generator/internal/gosource"
	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/metamodel"
)

// file is a machine-owned file that is being built.
type file struct {
	*jen.File
	Emitter
	path  string
	later []jen.Code // functions to declare after the declaration at hand
}

func (e Emitter) newFile(filePath, pkg string) *file {
	f := &file{File: jen.NewFilePathName(e.importPath(path.Dir(filePath)), pkg), Emitter: e, path: filePath}
	f.NoFormat = true // render does it, once the imports are grouped
	f.nameImport(Runtime, "rt")
	for _, imported := range []string{
		wirePath, goalwirePath, specPath, appPath, rttestPath, cdrPath, natsPath, ros2Path, e.importPath(DatatypesDir), e.importPath(e.schemaDir()), e.importPath(sharedDir),
		"fmt", "math", "slices", "strconv", "testing", "time", "unicode/utf8",
	} {
		f.nameImport(imported, path.Base(imported))
	}
	for _, pkg := range e.rosPackages {
		f.importPackage(e.importPath(DatatypesDir+"/"+pkg), "Types")
	}
	for importPath, name := range e.names {
		f.nameImport(importPath, name)
	}
	return f
}

// takenNames are the imports and the variables of generated files.
var takenNames = strings.Fields(`a app c cdr d datatypes e err fmt goalwire h instance main math msg mutual nats params ports rt rttest s schema
	slices spec strconv system t testing time utf8 v wire`)

// importPackage names a generated package, with a suffix where its own name is taken.
func (f *file) importPackage(importPath, suffix string) {
	name := path.Base(importPath)
	if slices.Contains(takenNames, name) || isReserved(name) {
		name += suffix
	}
	f.nameImport(importPath, name)
}

func isReserved(name string) bool {
	return types.Universe.Lookup(name) != nil || jen.IsReservedWord(name)
}

// nameImport has a package go by a name, or by a similar one where a user's file beside this one declares that.
func (f *file) nameImport(importPath, name string) {
	name = gosource.Alias(name, func(name string) bool { return slices.Contains(f.Declared[path.Dir(f.path)], name) })
	if name == path.Base(importPath) {
		f.ImportName(importPath, name)
	} else {
		f.ImportAlias(importPath, name)
	}
}

// importComponent returns the import path of a component's package.
func (f *file) importComponent(c *metamodel.Component) string {
	importPath := f.in(c.Library, ComponentDir(c.Package))
	if c.Library != nil {
		return importPath
	}
	if f.importPackage(importPath, "Component"); slices.Contains(f.rosPackages, c.Package) {
		f.nameImport(importPath, c.Package+"Component")
	}
	return importPath
}

// declare adds a declaration with its comment.
func (f *file) declare(doc string, declaration jen.Code) {
	if doc != "" {
		f.Comment(docComment(doc))
	}
	f.Add(declaration).Line()
}

func (f *file) render() (File, error) {
	var raw bytes.Buffer
	if err := f.Render(&raw); err != nil {
		return File{}, fmt.Errorf("internal error: cannot render %s: %w", f.path, err)
	}
	source := f.groupImports(raw.Bytes())
	if f.Existing != nil { // gofmt takes most of a run's time
		if existing := f.Existing(f.path); textfile.SealedAs(existing, source) {
			return File{Path: f.path, Data: textfile.Plain(existing)}, nil
		}
	}
	source, err := format.Source(source)
	if err != nil {
		return File{}, fmt.Errorf("internal error: %s is not valid Go: %w", f.path, err)
	}
	return File{Path: f.path, Data: textfile.Seal(source)}, nil
}

// groupImports splits jennifer's one block of imports the way people do.
func (f *file) groupImports(source []byte) []byte {
	const open, shut = "\nimport (\n", "\n)"
	before, rest, found := bytes.Cut(source, []byte(open))
	if !found {
		return source
	}
	block, after, _ := bytes.Cut(rest, []byte(shut))
	lines := gosource.GroupImports(strings.Split(string(block), "\n"), f.ImportPath)
	return slices.Concat(before, []byte(open+strings.Join(lines, "\n")+shut), after)
}

// lines returns items in braces, each on a line of its own.
func lines(items []jen.Code) *jen.Statement {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, items...)
}

// literal returns the braces of a composite literal: on one line for one item, or else with a line for each.
func literal(items ...jen.Code) *jen.Statement {
	if len(items) <= 1 {
		return jen.Values(items...)
	}
	return lines(items)
}

func keyed(key string, value jen.Code) jen.Code { return jen.Id(key).Op(":").Add(value) }
