package metamodel

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Library is a model whose code has been generated elsewhere.
type Library struct {
	*Model
	// ImportPath and Dir are those of its output folder.
	ImportPath, Dir string
	// ModulePath and ModuleDir are set where a folder led to it, which Go may not know yet.
	ModulePath, ModuleDir string
	// NamedAt is the import that it was first reached through.
	NamedAt diag.Pos

	declared declarations
}

// declarations are a model's, by name.
type declarations struct {
	datatypes  map[string]*Datatype
	services   map[string]*Service
	actions    map[string]*Action
	components map[string]*Component
	ros        map[string]rosMessage
}

// Use is a library under the prefix that a model gives it.
type Use struct {
	*Library
	Prefix string
	Pos    diag.Pos

	byFolder bool
}

// Libraries returns those that the model uses, directly or not, each after those that it uses.
func (m *Model) Libraries() (all []*Library) {
	var visit func(uses []*Use)
	visit = func(uses []*Use) {
		for _, use := range uses {
			if !slices.Contains(all, use.Library) {
				visit(use.Uses)
				all = append(all, use.Library)
			}
		}
	}
	visit(m.Uses)
	return all
}

// specName returns what a running program calls one of the model's datatypes, services or actions.
func (m *Model) specName(name string) string {
	if m.IsLibrary && !strings.Contains(name, "/") {
		return m.Name + "/" + name
	}
	return name
}

// pendingUse is an import of a library, which waits until the model's output folder is known.
type pendingUse struct {
	importer string
	node     *rules.Node
}

// readUses opens the libraries, and gives each its prefix.
func (l *loader) readUses() {
	open := l.shelf.open
	l.shelf.open = append(open, openModel{l.model.Name, realPath(l.model.Output)})
	defer func() { l.shelf.open = open }()
	for _, pending := range l.pendingUses {
		item := pending.node
		keys := []string{"use", "as"}
		if l.library != nil {
			keys = append(keys, "near")
		}
		l.Keys(item, "an import", keys...)
		var library *Library
		if use := item.Get("use"); use == nil || use.Kind == rules.Scalar && use.Text == "" {
			l.Errorf(item.KeyPos("use"), "this import names no library").Hintf("give its folder, or its import path")
		} else if _, ok := l.Text(use, "use"); ok {
			library = l.openLibrary(pending.importer, item)
		}
		if as := item.Get("as"); library == nil || as != nil && !l.checkName(as, "prefix") {
			l.incomplete = true
			continue
		}
		use := &Use{Library: library, Prefix: library.Name, Pos: item.Get("use").Pos}
		use.byFolder = stdlib.UseName(item.Get("use").Text) != stdlib.UseName(library.ImportPath)
		if as := item.Get("as"); as != nil {
			use.Prefix = as.Text
		}
		l.addUse(use)
	}
	l.ros.libraries = l.model.Libraries()
}

func (l *loader) addUse(use *Use) {
	switch first := l.useOf(use.Prefix); {
	case first == nil:
		l.model.Uses = append(l.model.Uses, use)
	case first.Library != use.Library:
		l.Errorf(use.Pos, "the libraries %s and %s both have the prefix %s", stdlib.UseName(first.ImportPath), stdlib.UseName(use.ImportPath), use.Prefix).
			Note(first.Pos, "the first is imported here").
			Hintf(`give one another, with "as: NAME"`)
		l.incomplete = true
	}
}

func (l *loader) useOf(prefix string) *Use {
	if i := slices.IndexFunc(l.model.Uses, func(use *Use) bool { return use.Prefix == prefix }); i >= 0 {
		return l.model.Uses[i]
	}
	return nil
}

// inLibrary splits a name into the library of its prefix, or nil, and the rest.
func (l *loader) inLibrary(name string) (use *Use, bare string) {
	prefix, bare, qualified := strings.Cut(name, "/")
	if !qualified || strings.Contains(bare, "/") {
		return nil, name
	}
	return l.useOf(prefix), bare
}

// libraryType returns a library's datatype, or nil.
func (l *loader) libraryType(name string) *Type {
	use, bare := l.inLibrary(name)
	if use == nil || use.declared.datatypes[bare] == nil {
		return nil
	}
	t := *use.declared.datatypes[bare].Type
	t.open = true
	return &t
}

// explainInLibrary hints at what a name with a library's prefix may have meant, and reports whether it has one.
func explainInLibrary[T named](l *loader, d *diag.Diagnostic, name string, list func(*Model) []T) (explained bool) {
	use, bare := l.inLibrary(name)
	if use == nil {
		prefix, _, _ := strings.Cut(name, "/")
		for _, use := range l.model.Uses {
			if use.RenamedFrom == prefix || use.Name == prefix {
				d.Hintf("the library has the prefix %s here; write %s/%s", use.Prefix, use.Prefix, bare)
				return true
			}
		}
		for _, library := range l.ros.libraries {
			if library.Name == prefix {
				d.Hintf(`only another library uses %s; to name its things, add "use: %s" to the imports`, prefix, stdlib.UseName(library.ImportPath))
				return true
			}
		}
		if prefix == stdPrefix && name != prefix {
			d.Hintf(`add "use: %s" to the imports`, stdlib.Name)
			return true
		}
		return false
	}
	var known []string
	for _, item := range list(use.Model) {
		if n := item.Naming(); n.RenamedFrom == bare {
			d.Hintf("it is now called %q", use.Prefix+"/"+n.Name)
			return true
		} else if !n.Imported() {
			known = append(known, use.Prefix+"/"+n.Name)
		}
	}
	command := "robogen doc"
	if use.Dir == stdlib.Dir {
		command += " " + stdlib.Name
	}
	d.Hintf("%q lists what the library has", command).Suggest(name, "names", known)
	return true
}

// withPrefix returns the name of something that a library has and the model lacks, or "".
func withPrefix[T named](l *loader, bare string, list func(*Model) []T) string {
	for _, use := range l.model.Uses {
		if slices.Contains(names(list(use.Model)), bare) {
			return use.Prefix + "/" + bare
		}
	}
	return ""
}

func datatypesOf(m *Model) []*Datatype   { return m.Datatypes }
func componentsOf(m *Model) []*Component { return m.Components }

// offersOf returns what a port can provide or require.
func offersOf(m *Model) []*Named { return append(namings(m.Services), namings(m.Actions)...) }

// hintAtHeir gives the new name of what a model still calls by the old one.
func hintAtHeir[T named](d *diag.Diagnostic, old string, items []T) {
	for _, item := range items {
		if n := item.Naming(); n.RenamedFrom == old && old != "" {
			d.Hintf("it is now called %q", n.Name)
		}
	}
}
