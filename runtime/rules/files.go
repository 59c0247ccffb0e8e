package rules

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Files reads YAML files that name each other: each once, and none within itself.
type Files struct {
	Reader
	Read func(path string) ([]byte, error)
	// Verb is what the files do to each other, for messages: "imports" or "includes".
	Verb string

	seen map[string]bool
	open []string
}

// Visit calls use with a file that it has not seen, and reports whether that file, or its earlier visit, could be read.
func (f *Files) Visit(path string, namedAt diag.Pos, use func(document *Node)) (readable bool) {
	identity, name := fileIdentity(path), filepath.ToSlash(path)
	if start := slices.IndexFunc(f.open, func(p string) bool { return fileIdentity(p) == identity }); start >= 0 {
		f.Errorf(namedAt, "%s form a cycle: %s -> %s", f.Verb, filepath.ToSlash(strings.Join(f.open[start:], " -> ")), name)
		return true
	}
	if f.seen[identity] {
		return true
	}
	if f.seen == nil {
		f.seen = map[string]bool{}
	}
	if f.seen[identity] = true; len(f.open) > MaxNesting {
		f.Errorf(namedAt, "%s nest deeper than the limit of %d files", f.Verb, MaxNesting)
		return false
	}
	data, err := f.Read(path)
	if err != nil {
		f.Errorf(namedAt, "cannot read %s: %v", name, err)
		return false
	}
	document := ParseYAML(name, data, f.List)
	if document == nil {
		return false
	}
	f.open = append(f.open, path)
	use(document)
	f.open = f.open[:len(f.open)-1]
	return true
}

func fileIdentity(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// RelativeTo resolves a path that is written in a file. Either kind of slash will do, since files travel.
func RelativeTo(file, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(file), path)
}

// WithoutExtensions hides the top-level keys that are not robogen's: "x-" keys hold anchors, and JSON
// names its schema in "$schema".
func WithoutExtensions(document *Node) *Node {
	visible := *document
	visible.Entries = slices.DeleteFunc(slices.Clone(document.Entries), func(e Entry) bool {
		return strings.HasPrefix(e.Key.Text, "x-") || e.Key.Text == "$schema"
	})
	return &visible
}
