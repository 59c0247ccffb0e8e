package metamodel

import (
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/internal/gomodule"
	"github.com/robogen/robogen/internal/shell"
	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// shelf holds the libraries of one program, so that each is read once, however many use it.
type shelf struct {
	module    gomodule.Module // in which import paths are resolved
	libraries map[string]*Library
	*trail
}

// trail is shared with the loaders that check a library against its own model, each in its own module.
type trail struct {
	open    []openModel
	sources map[string]Result // by file
}

// openModel is a model whose imports are being read.
type openModel struct{ name, output string }

// sighting is a library's output folder, and how it was found.
type sighting struct {
	dir        string
	importPath string
	module     gomodule.Module // where a folder led to it
	source     string          // its model's file, if known
	copied     bool
}

// openLibrary returns the library of an import, or nil where it has reported why not.
func (l *loader) openLibrary(importer string, item *rules.Node) *Library {
	node := item.Get("use")
	if stdlib.UseName(node.Text) == stdlib.Name {
		return l.openStd(node)
	}
	found := l.findLibrary(importer, node, item.Get("near"))
	if found == nil || l.closesCycle(found.dir, node.Pos) {
		return nil
	}
	if known := l.shelf.libraries[found.importPath]; known != nil {
		return l.reuse(known, found, node.Pos)
	}
	library := l.readLibrary(found, node)
	if library != nil {
		l.shelf.libraries[found.importPath] = library
	}
	return library
}

func (l *loader) reuse(known *Library, found *sighting, at diag.Pos) *Library {
	if realPath(known.Dir) != realPath(found.dir) {
		l.Errorf(at, "the library %s is both in %s and in %s, and a program can have only one", found.importPath, display(known.Dir), display(found.dir)).
			Note(known.NamedAt, "the first is imported here").
			Hintf("use its import path everywhere, and let go.mod choose the copy")
		return nil
	}
	if found.module.Dir != "" {
		known.ModulePath, known.ModuleDir = found.module.Path, found.module.Dir
	}
	return known
}

func (l *loader) closesCycle(output string, at diag.Pos) bool {
	start := slices.IndexFunc(l.shelf.open, func(m openModel) bool { return m.output == realPath(output) })
	if start < 0 {
		return false
	}
	var path []string
	for _, m := range l.shelf.open[start:] {
		path = append(path, m.name)
	}
	l.Errorf(at, "libraries form a cycle: %s -> %s", strings.Join(path, " -> "), path[0]).
		Hintf("move what they need of each other to a library that uses none of them")
	return true
}

// findLibrary finds the output folder that a use names. In a manifest, near is where it lay for its author.
func (l *loader) findLibrary(importer string, use, near *rules.Node) *sighting {
	if l.library == nil {
		if place := rules.RelativeTo(importer, use.Text); isFolderPath(use.Text) || l.modelIn(place) != "" || l.hasManifest(place) {
			return l.findByFolder(place, use)
		}
	}
	var nearby *sighting
	if near != nil && l.hasManifest(rules.RelativeTo(importer, near.Text)) {
		nearby = sightingOf(rules.RelativeTo(importer, near.Text))
	}
	if nearby != nil && l.library.ModuleDir != "" {
		return nearby
	}
	if known := l.shelf.libraries[use.Text]; known != nil {
		return &sighting{dir: known.Dir, importPath: use.Text}
	}
	location, err := l.shelf.module.Find(use.Text)
	switch {
	case err == nil:
		return &sighting{dir: location.Dir, importPath: use.Text, copied: location.Copied, module: location.Replaced}
	case nearby != nil:
		return nearby
	case !errors.Is(err, gomodule.ErrNotRequired):
		l.Errorf(use.Pos, "the go command cannot find the library %s: %v", use.Text, err)
	default:
		l.reportMissing(use)
	}
	return nil
}

func isFolderPath(text string) bool {
	return !gomodule.IsImportPath(text) || strings.HasPrefix(text, ".") || slices.Contains([]string{".yaml", ".yml", ".json"}, filepath.Ext(text))
}

func (l *loader) reportMissing(use *rules.Node) {
	d := l.Errorf(use.Pos, "the library %s is missing", use.Text)
	module := l.shelf.module
	switch host, _, _ := strings.Cut(use.Text, "/"); {
	case hintAtStd(d, use.Text):
	case !strings.Contains(host, ".") || strings.HasPrefix(use.Text+"/", module.Path+"/"):
		d.Hintf("there is no such folder or package; if the library has not been generated yet, generate it first")
	case module.Dir == "":
		d.Hintf("make the output a Go module with \"robogen generate --module-only\", then run: %s", goIn(l.shelf.open[0].output, "get "+use.Text))
	default:
		d.Hintf("run: %s", goIn(module.Dir, "get "+use.Text))
	}
}

func goIn(dir, command string) string {
	if dir = display(dir); dir == "." {
		return "go " + command
	}
	return "go -C " + shell.Quote(dir) + " " + command
}

func (l *loader) exists(path string) bool {
	_, err := l.read(path)
	return err == nil
}

func (l *loader) hasManifest(dir string) bool { return l.exists(filepath.Join(dir, ManifestName)) }

// modelIn returns the model that a folder stands for, or "".
func (l *loader) modelIn(dir string) string {
	for _, name := range []string{DefaultFile, filepath.Base(dir) + ".yaml"} {
		if l.exists(filepath.Join(dir, name)) {
			return filepath.Join(dir, name)
		}
	}
	return ""
}

// findByFolder takes a library's model, the folder of that, or its output folder.
func (l *loader) findByFolder(place string, use *rules.Node) *sighting {
	source := l.modelIn(place)
	switch {
	case source != "":
	case l.hasManifest(place):
		return sightingOf(place)
	case l.exists(place):
		source = place
	default:
		if d := l.Errorf(use.Pos, "the library %s is missing", use.Text); !hintAtStd(d, use.Text) {
			d.Hintf("%s is neither a model nor a folder with a %s", display(place), DefaultFile)
		}
		return nil
	}
	output := l.outputOf(source)
	if l.closesCycle(output, use.Pos) {
		return nil
	}
	if !l.hasManifest(output) {
		if model := l.loadSource(source, output, use); model != nil {
			l.Errorf(use.Pos, "the library %s has not been generated yet", model.Name).Hintf("run: robogen generate %s", shell.Quote(display(source)))
		}
		return nil
	}
	found := sightingOf(output)
	found.source = source
	return found
}

func sightingOf(output string) *sighting {
	module := gomodule.Enclosing(output)
	return &sighting{dir: output, importPath: module.ImportPath(output), module: module}
}

// outputOf returns a model's output folder. What is wrong with the model shows when it is loaded.
func (l *loader) outputOf(source string) string {
	data, _ := l.read(source)
	return readOutput(rules.Reader{List: new(diag.List)}, source, rules.ParseYAML(source, data, new(diag.List)))
}

// sourceOf loads a library from its own model, as its own generation would.
func (l *loader) sourceOf(source, output string) Result {
	result, known := l.shelf.sources[realPath(source)]
	if !known {
		options := l.options
		options.Output = output
		result = load(source, options, l.shelf.trail)
		l.shelf.sources[realPath(source)] = result
	}
	return result
}

// loadSource is sourceOf for a model that must be a library's.
func (l *loader) loadSource(source, output string, use *rules.Node) *Model {
	switch result := l.sourceOf(source, output); {
	case result.Model == nil:
		l.passOn(result.Diagnostics, use)
	case !result.Model.IsLibrary:
		l.Errorf(use.Pos, "%s is no library", display(source)).
			Hintf(`give it "library: true" and generate it; or take only its declarations, with a plain import`)
	default:
		return result.Model
	}
	return nil
}

// passOn reports the first error in a library at the import that needs it.
func (l *loader) passOn(diags *diag.List, use *rules.Node) {
	all := diags.All()
	cause := all[slices.IndexFunc(all, func(d *diag.Diagnostic) bool { return d.Severity == diag.Error })]
	l.Errorf(use.Pos, "the library %s cannot be used: %s", use.Text, cause.Message).Note(cause.Pos, "that is here").Hint = cause.Hint
}

// readLibrary loads a library from its manifest, once it is sure that this says what the code does.
func (l *loader) readLibrary(found *sighting, use *rules.Node) *Library {
	path := filepath.Join(found.dir, ManifestName)
	data, err := l.read(path)
	if errors.Is(err, fs.ErrNotExist) {
		l.Errorf(use.Pos, "%s is a Go package, but no generated library", use.Text).
			Hintf(`name the output folder of a model that says "library: true", and generate that first`)
		return nil
	} else if err != nil {
		l.Errorf(use.Pos, "cannot read %s: %v", display(path), err)
		return nil
	}
	diags := new(diag.List)
	m := parseManifest(display(path), data, diags)
	if m.isNewerThan(l.options.Release) {
		l.Errorf(use.Pos, "the library %s was made by robogen %s, which is newer than this one", use.Text, m.release).
			Hintf("install the newer robogen, or use an older version of the library")
		return nil
	}
	if found.source == "" && m.source != "" && !found.copied && l.exists(rules.RelativeTo(path, m.source)) {
		found.source = rules.RelativeTo(path, m.source)
	}
	if !l.checkCurrent(found, m, use) {
		return nil
	}
	library := &Library{
		ImportPath: found.importPath, Dir: found.dir, ModulePath: found.module.Path, ModuleDir: found.module.Dir, NamedAt: use.Pos,
	}
	l.loadManifest(library, path, m, diags)
	if diags.Failed() {
		l.passOn(diags, use)
		return nil
	}
	return library
}

// checkCurrent reports whether a library's code was generated from its model as that is now, and where it is now.
func (l *loader) checkCurrent(found *sighting, m manifest, use *rules.Node) bool {
	cure := "generate the library again"
	// A user of the library need not have its author's ROS workspace.
	if found.source != "" && !l.sourceOf(found.source, found.dir).lacksROS {
		cure = "run: robogen generate " + shell.Quote(display(found.source))
		model := l.loadSource(found.source, found.dir, use)
		if model == nil {
			return false
		}
		if m.model == nil || !bytes.Equal(encode(m.model), encode(model.snapshot)) {
			l.Errorf(use.Pos, "the library %s is out of date with its model", model.Name).Hintf("%s", cure)
			return false
		}
	}
	if found.importPath == "" {
		l.Errorf(use.Pos, "the library %s is in no Go module", use.Text).Hintf("%s", cure)
		return false
	}
	if m.model == nil {
		l.Errorf(use.Pos, "%s is not as robogen wrote it", display(filepath.Join(found.dir, ManifestName))).Hintf("%s", cure)
		return false
	}
	if m.importPath != found.importPath {
		l.Errorf(use.Pos, "the library %s was generated as %s, so its packages cannot find each other", found.importPath, m.importPath).Hintf("%s", cure)
		return false
	}
	return true
}
