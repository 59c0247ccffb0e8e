// Package stdlib names the library that comes with robogen. Its packages are part of the runtime, so every module has them.
package stdlib

const (
	// Name is what a model writes to use it.
	Name = "robogen/std"
	// Path is its import path.
	Path = "github.com/robogen/robogen/runtime/std"
	// Dir stands where another library has its folder.
	Dir = "<built in>/" + Name
)

// UseName returns what a model anywhere writes to use the library that has an import path.
func UseName(importPath string) string {
	if importPath == Path {
		return Name
	}
	return importPath
}
