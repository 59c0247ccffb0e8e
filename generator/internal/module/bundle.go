package module

import (
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/semver"

	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/tree"
)

// Runtime is robogen's own source: the folder runtime, go.mod and go.sum.
type Runtime struct{ fs.FS }

// versionFile says which release a runtime belongs to.
const versionFile = "runtime/wire/version.go"

// carrierFile gives robogen the standard library's manifest, which no program needs.
const carrierFile = "runtime/std/carried.go"

var releaseLine = regexp.MustCompile(`const Release = "([^"]+)"`)

func releaseIn(source []byte) string {
	if found := releaseLine.FindSubmatch(source); found != nil {
		return string(found[1])
	}
	return ""
}

// Release returns the runtime's version.
func (r Runtime) Release() string {
	source, _ := fs.ReadFile(r, versionFile) // it is embedded
	return releaseIn(source)
}

func (r Runtime) goMod() (*modfile.File, error) {
	data, err := fs.ReadFile(r, "go.mod")
	if err != nil {
		return nil, err
	}
	return modfile.Parse("go.mod", data, nil)
}

// Files returns the bundle: the runtime without its tests, and a go.mod with only what that imports.
func (r Runtime) Files() (map[string][]byte, error) {
	files := map[string][]byte{}
	err := fs.WalkDir(r, "runtime", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == "testdata":
			return fs.SkipDir
		case entry.IsDir() || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || name == carrierFile:
			return nil
		}
		source, err := fs.ReadFile(r, name)
		files[name] = textfile.Plain(source)
		if !textfile.HasSeal(source) {
			files[name] = textfile.Seal(files[name])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	own, err := r.goMod()
	if err != nil {
		return nil, err
	}
	goMod := fmt.Sprintf("module %s\n\ngo %s\n\nrequire (\n", Robogen, own.Go.Version)
	for _, dependency := range requirements(own, slices.Concat(coreDependencies, natsDependencies, serialDependencies)) {
		goMod += fmt.Sprintf("\t%s %s\n", dependency.Path, dependency.Version)
	}
	files["go.mod"] = textfile.Seal([]byte(goMod + ")\n"))
	return files, nil
}

// Bundled reports whether the module gets its runtime from BundleDir. robogen's own does not, and nor does
// one whose user has pointed it at another copy.
func (m *Module) Bundled() bool {
	return m.Path != Robogen && !slices.ContainsFunc(m.file.Replace, func(r *modfile.Replace) bool {
		return r.Old.Path == Robogen && path.Clean(filepath.ToSlash(r.New.Path)) != BundleDir
	})
}

// Bundle returns the folder of the bundle.
func (m *Module) Bundle() string { return filepath.Join(m.Dir, filepath.FromSlash(BundleDir)) }

// NewerBundle returns the release of a bundle that is newer than r, or "".
func (m *Module) NewerBundle(t *tree.Tree, r Runtime) string {
	release := releaseIn(t.Read(filepath.Join(m.Bundle(), filepath.FromSlash(versionFile))))
	if semver.Compare(release, r.Release()) > 0 {
		return release
	}
	return ""
}
