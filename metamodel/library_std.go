package metamodel

import (
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/std"
)

// The standard library comes with robogen. Its packages are part of the runtime, so every module has them.
const (
	// StdName is what a model writes to use it.
	StdName = "robogen/std"
	// StdPath is its import path.
	StdPath = "github.com/robogen/robogen/runtime/std"

	stdPrefix = "std"
	stdDir    = "<built in>/" + StdName
)

// UseName returns what a model anywhere writes to use the library that has an import path.
func UseName(importPath string) string {
	if importPath == StdPath {
		return StdName
	}
	return importPath
}

// IsCarried reports whether the library is the one within robogen, which has no folder.
func (lib *Library) IsCarried() bool { return lib.Dir == stdDir }

// openStd returns the standard library. Its manifest is as current as robogen itself.
func (l *loader) openStd(use *rules.Node) *Library {
	if known := l.shelf.libraries[StdPath]; known != nil {
		return known
	}
	const path = stdDir + "/" + ManifestName
	diags := new(diag.List)
	library := &Library{ImportPath: StdPath, Dir: stdDir, NamedAt: use.Pos}
	l.loadManifest(library, path, parseManifest(path, []byte(std.Manifest), diags), diags)
	if diags.Failed() {
		l.passOn(diags, use)
		return nil
	}
	l.shelf.libraries[StdPath] = library
	return library
}

// hintAtStd reports whether the name of a missing library is a slip for the standard one, and then says so.
func hintAtStd(d *diag.Diagnostic, missing string) bool {
	_, near := diag.Closest(missing, []string{StdName})
	if near || missing == stdPrefix || strings.HasPrefix(missing, "robogen/") {
		d.Hintf("the library that comes with robogen is %q", StdName)
		return true
	}
	return false
}
