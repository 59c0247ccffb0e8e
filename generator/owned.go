package generator

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/generator/internal/conflict"
	"github.com/robogen/robogen/generator/internal/emit"
	"github.com/robogen/robogen/generator/internal/lockfile"
	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/tree"
)

// writeMachineFiles writes what only robogen may change, and removes what the model no longer calls for.
func (p *planner) writeMachineFiles() (err error) {
	if p.files, err = p.emitter.Files(); err != nil {
		return err
	}
	wanted := make(map[string]bool, len(p.files))
	for _, file := range p.files {
		path := p.path(file.Path)
		wanted[path] = true
		// With its header gone, a file is ours only if the last run had a reason to write it.
		_, known := p.lock.Components[filepath.Base(filepath.Dir(path))]
		p.writeOwned(path, file.Data, known || !p.firstRun && !strings.HasPrefix(file.Path, emit.ComponentsDir))
	}
	anotherModels := func(dir string) bool { return exists(filepath.Join(dir, lockfile.Name)) }
	candidates := []string{p.path(emit.SystemFile), p.path(emit.LibraryFile), p.path(emit.GeometryFile)}
	for _, dir := range []string{emit.DatatypesDir, emit.SchemaDir, emit.LibrarySchemaDir, emit.ComponentsDir} {
		if !anotherModels(p.path(dir)) {
			candidates = append(candidates, p.tree.Walk(p.path(dir), anotherModels)...)
		}
	}
	for _, path := range candidates {
		if !wanted[path] && isMachineName(path) {
			p.removeOwned(path)
		}
	}
	return nil
}

func isMachineName(path string) bool {
	return strings.HasSuffix(path, "_gen.go") || strings.HasSuffix(path, "_gen_test.go")
}

func (p *planner) isMachineFile(path string) bool {
	return isMachineName(path) && textfile.HasSeal(p.tree.Read(path))
}

func (p *planner) writeOwned(path string, data []byte, ours bool) {
	existing := p.tree.Read(path)
	if data = textfile.SavedLike(existing, data); existing != nil && !slices.Equal(existing, data) {
		switch sealed, intact := textfile.Sealed(existing); {
		case !sealed && !ours:
			p.refuseForeign(path)
		case !intact && !p.isMergeOfUntouched(path):
			p.saveEdited(path)
		}
	}
	p.tree.Write(path, data)
}

// removeOwned removes a file if robogen wrote it.
func (p *planner) removeOwned(path string) {
	sealed, intact := textfile.Sealed(p.tree.Read(path))
	if sealed && !intact && !p.isMergeOfUntouched(path) {
		p.saveEdited(path)
	}
	if sealed {
		p.tree.Take(path)
	}
}

// isMergeOfUntouched reports whether a machine-owned file holds only what robogen wrote on two branches.
func (p *planner) isMergeOfUntouched(path string) bool {
	text := p.tree.Read(path)
	intact := func(v conflict.Versions) bool {
		_, ours := textfile.Sealed(v.Ours)
		_, theirs := textfile.Sealed(v.Theirs)
		return ours && theirs
	}
	split := conflict.Split(text)
	if split == nil && !textfile.SealedTwice(text) {
		return false
	}
	if split != nil && intact(split.Versions) {
		return true
	}
	// What merged cleanly spoils both checksums, so only git can show the sides.
	history := p.git.Versions(path)
	return intact(history) && history.Explain(text)
}

func (p *planner) saveEdited(path string) {
	if len(p.tree.Read(path)) == 0 {
		return
	}
	saved := editedCopyPath(p.tree, p.Output, path)
	p.tree.Write(saved, p.tree.Read(path))
	p.Diagnostics.Warnf(wholeFile(path), "this machine-owned file was edited, or holds a merge conflict that may hide an edit; that version is saved in %s", tree.Display(saved)).
		Hintf("put your code in the skeleton or in a file of your own")
}

// bundleRuntime gives the module the runtime.
func (p *planner) bundleRuntime() error {
	m, runtime := p.project.Module, p.project.Runtime
	if !m.Bundled() {
		return nil
	}
	if newer := m.NewerBundle(p.tree, runtime); newer != "" {
		p.Diagnostics.Warnf(wholeFile(p.Bundle), "this runtime is from robogen %s, and this is robogen %s, so it is left as it is", newer, runtime.Release()).
			Hintf("install the newer robogen")
		return nil
	}
	files, err := runtime.Files()
	if err != nil {
		return err
	}
	existing := p.tree.Walk(p.Bundle, nil)
	ours := slices.ContainsFunc(existing, func(path string) bool {
		sealed, _ := textfile.Sealed(p.tree.Read(path))
		return sealed
	})
	for _, path := range existing {
		if files[filepath.ToSlash(path[len(p.Bundle)+1:])] == nil {
			p.removeOwned(path)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		p.writeOwned(filepath.Join(p.Bundle, filepath.FromSlash(name)), files[name], ours)
	}
	raisedGo, err := m.Require(p.tree, runtime, p.extras())
	if raisedGo != "" {
		p.Diagnostics.Warnf(wholeFile(filepath.Join(m.Dir, "go.mod")), "the go line is raised to %s, which the runtime needs", raisedGo)
	}
	p.Commands = m.Commands(p.tree, p.foreignImports())
	return err
}
