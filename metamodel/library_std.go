package metamodel

import (
	"strings"

	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/std"
)

const stdPrefix = "std"

// openStd returns the standard library. Its manifest is as current as robogen itself.
func (l *loader) openStd(use *rules.Node) *Library {
	if known := l.shelf.libraries[stdlib.Path]; known != nil {
		return known
	}
	const path = stdlib.Dir + "/" + ManifestName
	diags := new(diag.List)
	library := &Library{ImportPath: stdlib.Path, Dir: stdlib.Dir, NamedAt: use.Pos}
	l.loadManifest(library, path, parseManifest(path, []byte(std.Manifest), diags), diags)
	if diags.Failed() {
		l.passOn(diags, use)
		return nil
	}
	l.shelf.libraries[stdlib.Path] = library
	return library
}

// hintAtStd reports whether the name of a missing library is a slip for the standard one, and then says so.
func hintAtStd(d *diag.Diagnostic, missing string) bool {
	_, near := diag.Closest(missing, []string{stdlib.Name})
	if near || missing == stdPrefix || strings.HasPrefix(missing, "robogen/") {
		d.Hintf("the library that comes with robogen is %q", stdlib.Name)
		return true
	}
	return false
}
