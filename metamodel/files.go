package metamodel

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// formatVersion is the newest model format that this robogen reads.
const formatVersion = 1

var fileKeys = []string{"robogen", "name", "doc", "renamed_from", "output", "root", "transport", "imports", "datatypes", "services", "components"}

// readMain reads the model's own file and all that it imports, and returns the former.
func (l *loader) readMain(path string) *rules.Node {
	wholeFile := diag.WholeFile(filepath.ToSlash(path))
	document := l.readFile(path, wholeFile)
	if document == nil {
		return nil
	}
	if !l.Failed() && len(l.model.Datatypes)+len(l.model.Components) == 0 {
		l.Errorf(wholeFile, "the model declares no datatypes and no components").Hintf(`"robogen init" writes a model to start from`)
	}
	m := l.model
	m.Name, m.Pos = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), wholeFile
	if name := document.Get("name"); name != nil && l.checkName(name, "model") {
		m.Name, m.Pos = name.Text, name.Pos
	}
	m.Doc, _ = l.Text(document.Get("doc"), "doc")
	m.RenamedFrom, _ = l.Text(document.Get("renamed_from"), "renamed_from")
	m.Transport = rules.OneOf(l.Reader, document.Get("transport"), "transport", "nats")
	output, _ := l.Text(document.Get("output"), "output")
	m.Output = relativeTo(path, cmp.Or(output, "generated"))
	return document
}

// relativeTo resolves a path that is written in file. Either kind of slash will do, since models travel.
func relativeTo(file, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(file), path)
}

// readFile declares what a file and its imports hold. It returns nil for a file that it cannot use or has seen.
func (l *loader) readFile(path string, namedAt diag.Pos) *rules.Node {
	identity := fileIdentity(path)
	if start := slices.IndexFunc(l.importing, func(p string) bool { return fileIdentity(p) == identity }); start >= 0 {
		cycle := filepath.ToSlash(strings.Join(append(slices.Clone(l.importing[start:]), path), " -> "))
		l.Errorf(namedAt, "imports form a cycle: %s", cycle)
		return nil
	}
	if l.seenFiles[identity] {
		return nil
	}
	l.seenFiles[identity] = true
	document := l.parseFile(path, namedAt)
	if document == nil {
		l.incomplete = true
		return nil
	}
	l.importing = append(l.importing, path)
	for _, item := range l.Items(document.Get("imports"), "imports") {
		l.readImport(path, item)
	}
	l.importing = l.importing[:len(l.importing)-1]
	l.declare(document)
	return document
}

func (l *loader) readImport(importer string, item *rules.Node) {
	if item.Kind == rules.Mapping {
		l.importROS(importer, item)
	} else if path, ok := l.Text(item, "an import"); ok {
		l.readFile(relativeTo(importer, path), item.Pos)
	} else {
		l.incomplete = true
	}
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

func (l *loader) parseFile(path string, namedAt diag.Pos) *rules.Node {
	name := filepath.ToSlash(path)
	if len(l.importing) > maxDepth {
		l.Errorf(namedAt, "imports nest deeper than the limit of %d files", maxDepth)
		return nil
	}
	data, err := l.read(path)
	if err != nil {
		l.Errorf(namedAt, "cannot read %s: %v", name, err)
		return nil
	}
	document := rules.ParseYAML(name, data, l.List)
	if document == nil {
		return nil
	}
	if version, ok := l.Int(document.Get("robogen"), "the format version", 1, 1<<30); ok && version > formatVersion {
		l.Errorf(document.Get("robogen").Pos, "this file has format version %d, but this robogen reads up to version %d", version, formatVersion).
			Hintf("install a newer robogen")
		return nil
	}
	failed := l.Mark()
	l.Keys(withoutExtensions(document), "the model", fileKeys...)
	l.incomplete = l.incomplete || failed()
	return document
}

// withoutExtensions hides the top-level keys that are not robogen's: "x-" keys hold anchors, and JSON
// names its schema in "$schema".
func withoutExtensions(document *rules.Node) *rules.Node {
	visible := *document
	visible.Entries = slices.DeleteFunc(slices.Clone(document.Entries), func(e rules.Entry) bool {
		return strings.HasPrefix(e.Key.Text, "x-") || e.Key.Text == "$schema"
	})
	return &visible
}

// declare enters a file's datatypes and components by name, so that they can refer to each other in any order.
func (l *loader) declare(document *rules.Node) {
	failed := l.Mark()
	datatypes, components := l.Entries(document.Get("datatypes"), "datatypes"), l.Entries(document.Get("components"), "components")
	services := l.Entries(document.Get("services"), "services")
	l.incomplete = l.incomplete || failed()
	for _, entry := range services {
		s := &Service{Named: l.readNamed(entry, KindService), node: entry.Value}
		if declareOnce(l, l.services, s, "service") {
			l.model.Services = append(l.model.Services, s)
		}
	}
	for _, entry := range datatypes {
		d := &Datatype{Named: l.readNamed(entry, KindDatatype), node: entry.Value}
		if kind, ok := primitive(d.Name); ok {
			l.Errorf(d.Pos, "a datatype cannot be called %s: that is the built-in type %s, in any letter case", d.Name, kind)
		} else if declareOnce(l, l.datatypes, d, "datatype") {
			l.model.Datatypes = append(l.model.Datatypes, d)
		}
	}
	for _, entry := range components {
		c := &Component{Named: l.readNamed(entry, KindComponent), node: entry.Value}
		if declareOnce(l, l.components, c, "component") {
			l.model.Components = append(l.model.Components, c)
		}
	}
}

func declareOnce[T named](l *loader, scope map[string]T, item T, what string) bool {
	n := item.Naming()
	if first, taken := scope[n.Name]; taken {
		l.Errorf(n.Pos, "%s %q is declared twice", what, n.Name).Note(first.Naming().Pos, "it is also declared here")
		return false
	}
	scope[n.Name] = item
	return true
}
