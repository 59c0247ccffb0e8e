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

var fileKeys = []string{"robogen", "name", "doc", "renamed_from", "library", "output", "root", "transport", "bridges", "imports", "datatypes", "services", "actions", "components", "frames"}

// readMain reads the model's own file and all that it imports, and returns the former.
func (l *loader) readMain(path string) *rules.Node {
	wholeFile := diag.WholeFile(filepath.ToSlash(path))
	document := l.readFile(path, wholeFile)
	if document == nil {
		return nil
	}
	if !l.Failed() && len(l.model.Datatypes)+len(l.model.Components)+len(l.pendingUses) == 0 && document.Get("library") == nil {
		l.Errorf(wholeFile, "the model declares no datatypes and no components").Hintf(`"robogen init" writes a model to start from`)
	}
	l.readHead(path, document)
	l.model.Output = cmp.Or(l.options.Output, readOutput(l.Reader, path, document))
	return document
}

// readHead reads the keys that count only in the model's own file.
func (l *loader) readHead(path string, document *rules.Node) {
	m := l.model
	m.File = path
	m.Name, m.Pos = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), diag.WholeFile(filepath.ToSlash(path))
	if name := document.Get("name"); name != nil && l.checkName(name, "model") {
		m.Name, m.Pos = name.Text, name.Pos
	}
	m.Doc, _ = l.Text(document.Get("doc"), "doc")
	former := document.Get("renamed_from")
	if text, given := l.Text(former, "renamed_from"); given && l.checkDiffers(former, m.Name) {
		m.RenamedFrom = text
	}
	m.Transport = rules.OneOf(l.Reader, document.Get("transport"), "transport", "nats")
	l.readBridges(document)
	m.IsLibrary = l.Bool(document.Get("library"), "library")
	if m.IsLibrary && document.Get("name") == nil && (filepath.Base(path) == DefaultFile || !validName.MatchString(m.Name)) {
		l.Errorf(document.KeyPos("library"), "a library needs a name, which is its users' prefix for it").Hintf(`add a line such as "name: drives"`)
	}
}

func readOutput(r rules.Reader, path string, document *rules.Node) string {
	output, _ := r.Text(document.Get("output"), "output")
	return rules.RelativeTo(path, cmp.Or(output, "generated"))
}

// readFile declares what a file and its imports hold. It returns nil for a file that it cannot use or has seen.
func (l *loader) readFile(path string, namedAt diag.Pos) (used *rules.Node) {
	readable := l.files.Visit(path, namedAt, func(document *rules.Node) {
		if !l.checkKeys(document) {
			return
		}
		for _, item := range l.Items(document.Get("imports"), "imports") {
			l.readImport(path, item)
		}
		l.declare(document)
		used = document
	})
	l.incomplete = l.incomplete || !readable
	return used
}

func (l *loader) readImport(importer string, item *rules.Node) {
	if slices.ContainsFunc(item.Entries, func(e rules.Entry) bool { return e.Key.Text == "use" }) {
		l.pendingUses = append(l.pendingUses, pendingUse{importer, item})
	} else if slices.ContainsFunc(item.Entries, func(e rules.Entry) bool { return e.Key.Text == "urdf" }) {
		l.importURDF(importer, item)
	} else if item.Kind == rules.Mapping {
		l.importROS(importer, item)
	} else if path, ok := l.Text(item, "an import"); ok {
		l.importModel(importer, path, item.Pos)
	} else {
		l.incomplete = true
	}
}

// importModel reads an import that is a bare path, unless its name shows that it lacks a key.
func (l *loader) importModel(importer, path string, pos diag.Pos) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".urdf", ".xacro":
		l.Errorf(pos, "a bare path imports a model, but %s is a URDF", path).Hintf(`write "urdf: %s"`, path)
	case ".msg", ".srv", ".action":
		l.Errorf(pos, "a bare path imports a model, but %s is a ROS definition", path).Hintf(`write "ros: FOLDER", with the folder of its package`)
		l.incomplete = true
	default:
		l.readFile(rules.RelativeTo(importer, path), pos)
	}
}

// checkKeys checks a file's top level, and reports whether this robogen can read the rest.
func (l *loader) checkKeys(document *rules.Node) bool {
	if version, ok := l.Int(document.Get("robogen"), "the format version", 1, 1<<30); ok && version > formatVersion {
		l.Errorf(document.Get("robogen").Pos, "this file has format version %d, but this robogen reads up to version %d", version, formatVersion).
			Hintf("install a newer robogen")
		l.incomplete = true
		return false
	}
	failed := l.Mark()
	l.Keys(rules.WithoutExtensions(document), "the model", fileKeys...)
	l.incomplete = l.incomplete || failed()
	return true
}

// declare enters a file's datatypes and components by name, so that they can refer to each other in any order.
func (l *loader) declare(document *rules.Node) {
	l.documents = append(l.documents, document)
	failed := l.Mark()
	datatypes, components := l.Entries(document.Get("datatypes"), "datatypes"), l.Entries(document.Get("components"), "components")
	services := l.Entries(document.Get("services"), "services")
	actions := l.Entries(document.Get("actions"), "actions")
	l.incomplete = l.incomplete || failed()
	l.declareActions(actions)
	for _, entry := range services {
		s := &Service{Named: l.readNamed(entry, KindService), node: entry.Value}
		if declareOnce(l, l.services, s, "service") {
			l.model.Services = append(l.model.Services, s)
		}
	}
	for _, entry := range datatypes {
		d := &Datatype{Named: l.readNamed(entry, KindDatatype), Library: l.library, node: entry.Value}
		if kind, ok := primitive(d.Name); ok {
			l.Errorf(d.Pos, "a datatype cannot be called %s: that is the built-in type %s, in any letter case", d.Name, kind)
		} else if declareOnce(l, l.datatypes, d, "datatype") {
			l.model.Datatypes = append(l.model.Datatypes, d)
		}
	}
	for _, entry := range components {
		c := &Component{Named: l.readNamed(entry, KindComponent), Library: l.library, node: entry.Value}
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
