package module

import (
	"cmp"
	"go/version"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/tree"
)

// coreDependencies are the modules that every generated program links.
var coreDependencies = []string{"github.com/klauspost/compress", "github.com/pierrec/lz4/v4", "golang.org/x/sys", "gopkg.in/yaml.v3"}

// natsDependencies are those that a model with a transport adds, on any platform.
var natsDependencies = []string{
	"github.com/antithesishq/antithesis-sdk-go", "github.com/google/go-tpm", "github.com/minio/highwayhash",
	"github.com/nats-io/jwt/v2", "github.com/nats-io/nats-server/v2", "github.com/nats-io/nats.go", "github.com/nats-io/nkeys",
	"github.com/nats-io/nuid", "golang.org/x/crypto", "golang.org/x/time",
}

// serialDependencies are those that the standard library's Serial adds.
var serialDependencies = []string{"go.bug.st/serial"}

// Extras are the parts of the runtime that need modules of their own.
type Extras struct{ NATS, Serial bool }

// yamlTestSums are for the module that yaml.v3's tests import. The go command wants them, and robogen's own
// go.sum has another version.
const yamlTestSums = `
gopkg.in/check.v1 v0.0.0-20161208181325-20d25e280405 h1:yhCVgyC4o1eVCa2tZl7eS0r+SDo693bJlVdllGtEeKM=
gopkg.in/check.v1 v0.0.0-20161208181325-20d25e280405/go.mod h1:Co6ibVJAznAaIkqp8huTwlJQCZ016jof/cbN4VW5Yz0=`

// natsSums is for an older go.mod that highwayhash names, which "go mod tidy" would add.
const natsSums = `
golang.org/x/sys v0.21.0/go.mod h1:/VUhepiaJMQUp4+oa/7Zr1D23ma6VTLIYjOOTFZPUcA=`

func requirements(own *modfile.File, paths []string) (modules []module.Version) {
	for _, require := range own.Require {
		if slices.Contains(paths, require.Mod.Path) {
			modules = append(modules, require.Mod)
		}
	}
	return modules
}

// Require has go.mod and go.sum provide the bundle and what it imports. It only adds, or raises what is too
// old. It returns the Go version, if it had to raise that in an existing module.
func (m *Module) Require(t *tree.Tree, r Runtime, extras Extras) (raisedGo string, err error) {
	own, err := r.goMod()
	if err != nil {
		return "", err
	}
	f := m.file
	before := modfile.Format(f.Syntax)
	if f.Go == nil || version.Compare("go"+f.Go.Version, "go"+own.Go.Version) < 0 {
		if f.Go != nil {
			raisedGo = own.Go.Version
		}
		if err := f.AddGoStmt(own.Go.Version); err != nil {
			return "", err
		}
		if f.Toolchain != nil && version.Compare(f.Toolchain.Name, "go"+own.Go.Version) <= 0 {
			f.DropToolchainStmt() // the go command refuses one that is older than the go line
		}
	}
	dependencies, otherSums := requirements(own, coreDependencies), yamlTestSums
	if extras.NATS {
		dependencies, otherSums = append(dependencies, requirements(own, natsDependencies)...), otherSums+natsSums
	}
	if extras.Serial {
		dependencies = append(dependencies, requirements(own, serialDependencies)...)
	}
	m.require(append(slices.Clone(dependencies), module.Version{Path: Robogen, Version: r.Release()}), Robogen)
	if !slices.ContainsFunc(f.Replace, func(r *modfile.Replace) bool { return r.Old.Path == Robogen }) {
		if err := f.AddReplace(Robogen, "", "./"+BundleDir, ""); err != nil {
			return "", err
		}
	}
	if goMod := filepath.Join(m.Dir, "go.mod"); !slices.Equal(before, modfile.Format(f.Syntax)) {
		f.Cleanup()
		t.Write(goMod, textfile.SavedLike(t.Read(goMod), modfile.Format(f.Syntax)))
	}
	return raisedGo, m.addSums(t, r, dependencies, otherSums)
}

func (m *Module) required(path string) string {
	for _, require := range m.file.Require {
		if require.Mod.Path == path {
			return require.Mod.Version
		}
	}
	return ""
}

// require adds or raises requirements, in the blocks where "go mod tidy" would have them. Only one is direct.
func (m *Module) require(wanted []module.Version, direct string) {
	all, changed := slices.Clone(m.file.Require), false
	for _, mod := range wanted {
		switch i := slices.IndexFunc(all, func(r *modfile.Require) bool { return r.Mod.Path == mod.Path }); {
		case i < 0:
			all, changed = append(all, &modfile.Require{Mod: mod, Indirect: mod.Path != direct}), true
		case semver.Compare(all[i].Mod.Version, mod.Version) < 0:
			all[i], changed = &modfile.Require{Mod: mod, Indirect: all[i].Indirect}, true
		}
	}
	if changed {
		// A module that is required twice counts at its higher version, and modfile takes it only once.
		slices.SortFunc(all, func(a, b *modfile.Require) int {
			return cmp.Or(strings.Compare(a.Mod.Path, b.Mod.Path), semver.Compare(b.Mod.Version, a.Mod.Version))
		})
		m.file.SetRequireSeparateIndirect(slices.CompactFunc(all, func(a, b *modfile.Require) bool { return a.Mod.Path == b.Mod.Path }))
	}
}

// addSums copies checksums from robogen's go.sum. It does nothing where those of the modules in use are there,
// so that it does not undo "go mod tidy".
func (m *Module) addSums(t *tree.Tree, r Runtime, dependencies []module.Version, otherSums string) error {
	own, err := fs.ReadFile(r, "go.sum")
	if err != nil {
		return err
	}
	goSum := filepath.Join(m.Dir, "go.sum")
	existing := t.Read(goSum)
	lines := strings.FieldsFunc(string(textfile.Plain(existing)), func(r rune) bool { return r == '\n' })
	missing := false
	for line := range strings.SplitSeq(strings.TrimSpace(string(textfile.Plain(own)))+otherSums, "\n") {
		path, moduleVersion := sumKey(line)
		needed := slices.Contains(dependencies, module.Version{Path: path, Version: strings.TrimSuffix(moduleVersion, "/go.mod")})
		if (needed || strings.Contains(otherSums, line)) && !slices.Contains(lines, line) {
			lines = append(lines, line)
			missing = missing || needed && m.required(path) == moduleVersion
		}
	}
	if missing {
		slices.SortStableFunc(lines, compareSums)
		t.Write(goSum, textfile.SavedLike(existing, []byte(strings.Join(lines, "\n")+"\n")))
	}
	return nil
}

func sumKey(line string) (path, moduleVersion string) {
	path, rest, _ := strings.Cut(line, " ")
	moduleVersion, _, _ = strings.Cut(rest, " ")
	return path, moduleVersion
}

// compareSums orders lines as the go command does.
func compareSums(a, b string) int {
	pathA, versionA := sumKey(a)
	pathB, versionB := sumKey(b)
	return cmp.Or(
		strings.Compare(pathA, pathB),
		semver.Compare(strings.TrimSuffix(versionA, "/go.mod"), strings.TrimSuffix(versionB, "/go.mod")),
		strings.Compare(versionA, versionB))
}
