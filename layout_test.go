package robogen

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/robogen/robogen/"

// dependencies returns all that some packages link, apart from the standard library.
func dependencies(t *testing.T, pattern string) []string {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", pattern).Output()
	require.NoError(t, err)
	return strings.Fields(string(out))
}

func within(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
}

func TestDependenciesPointOneWay(t *testing.T) {
	for folder, allowed := range map[string][]string{
		"runtime":   {"runtime"},
		"templates": {"templates"},
		"metamodel": {"metamodel", "internal/chart", "internal/gomodule", "internal/shell", "internal/stdlib", "runtime/std", "runtime/rules", "runtime/internal/graph", "runtime/internal/minheap", "runtime/internal/urdf"},
		"generator": {"generator", "metamodel", "templates", "internal/chart", "internal/gomodule", "internal/shell", "internal/stdlib", "runtime/std", "runtime/rules", "runtime/internal/graph", "runtime/internal/minheap", "runtime/internal/urdf"},
		"generated": {"generated", "runtime"},
	} {
		for _, path := range dependencies(t, "./"+folder+"/...") {
			if own, isOwn := strings.CutPrefix(path, module); isOwn {
				assert.True(t, within(own, allowed...), "%s depends on %s", folder, own)
			}
		}
	}
}

func TestWhatComponentsImportNeedsOnlyTheStandardLibrary(t *testing.T) {
	for _, path := range dependencies(t, "./runtime") {
		assert.True(t, within(path, module+"runtime", "golang.org/x/sys"), path)
	}
}

func TestOnlyAProgramWithAStateMachineLinksItsRuntime(t *testing.T) {
	assert.NotContains(t, dependencies(t, "./generated/compass"), module+"runtime/fsm")
	assert.NotContains(t, dependencies(t, "./runtime/fsm"), module+"runtime/internal/engine/action")
}

func TestOnlyAProgramWithFramesLinksThem(t *testing.T) {
	linked := dependencies(t, "./generated/compass")
	for _, name := range []string{"frames", "pose", "wire/framewire", "internal/tracker", "internal/frametree", "rules/geometry", "internal/urdf"} {
		assert.NotContains(t, linked, module+"runtime/"+name)
	}
}

func TestOnlyAProgramWithActionsLinksThem(t *testing.T) {
	assert.NotContains(t, dependencies(t, "./generated/compass"), module+"runtime/internal/engine/action")
	assert.NotContains(t, dependencies(t, "./runtime/transport/..."), module+"runtime/internal/engine/action")
}

func TestOnlyAProgramWithTheBridgeLinksROS2(t *testing.T) {
	isBridge := func(path string) bool {
		return within(path, module+"runtime/bridge", module+"runtime/internal/rosnode", module+"runtime/internal/rtps")
	}
	assert.True(t, slices.ContainsFunc(dependencies(t, "./generated/rover"), isBridge))
	for _, pattern := range []string{"./generated/compass/...", "./generated/rover/components/...", "./runtime/transport/...", "./runtime/rttest"} {
		assert.False(t, slices.ContainsFunc(dependencies(t, pattern), isBridge), pattern)
	}
	assert.NotContains(t, dependencies(t, "./runtime/bridge/..."), module+"runtime/internal/engine/action")
}

// engineLayers lists the engine's packages from the bottom up, with those that each may import.
var engineLayers = []struct{ name, imports string }{
	{"clock", ""},
	{"course", ""},
	{"sched", ""},
	{"outcome", ""},
	{"sample", "clock"},
	{"face", "clock outcome sample"},
	{"queue", "clock sample"},
	{"observe", "clock sample"},
	{"journal", "clock outcome"},
	{"invoke", "clock sched observe journal"},
	{"tasks", "sample invoke"},
	{"ports", "clock sched sample queue observe journal invoke tasks"},
	{"activation", "clock sample queue observe journal invoke ports"},
	{"lifecycle", "clock course sched queue observe journal invoke tasks ports activation"},
	{"service", "outcome sample journal invoke ports lifecycle"},
	{"action", "clock outcome sample face observe journal invoke ports lifecycle service"},
}

// listPackages returns a list from each package of a pattern, by the package's path within the module.
func listPackages(t *testing.T, pattern, field string, flags ...string) map[string][]string {
	args := slices.Concat([]string{"list", "-f", `{{.ImportPath}} {{join .` + field + ` " "}}`}, flags, []string{pattern})
	out, err := exec.CommandContext(t.Context(), "go", args...).Output()
	require.NoError(t, err)
	lists := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		words := strings.Fields(line)
		lists[strings.TrimPrefix(words[0], module)] = words[1:]
	}
	return lists
}

func TestTheEnginesPartsDependOneWay(t *testing.T) {
	const engine = "runtime/internal/engine"
	packages := listPackages(t, "./"+engine+"/...", "Imports")
	require.Len(t, packages, len(engineLayers)+1, "each part needs a place in engineLayers")
	var beneath []string
	for _, layer := range engineLayers {
		allowed := strings.Fields(layer.imports)
		assert.Subset(t, beneath, allowed, layer.name)
		require.Contains(t, packages, engine+"/"+layer.name)
		for _, path := range packages[engine+"/"+layer.name] {
			if part, isPart := strings.CutPrefix(path, module+engine+"/"); isPart {
				assert.Contains(t, allowed, part, layer.name)
			}
		}
		beneath = append(beneath, layer.name)
	}
}

func TestOnePackageOfTheRuntimeIsUnsafe(t *testing.T) {
	for path, imports := range listPackages(t, "./runtime/...", "Imports") {
		assert.Equal(t, path == "runtime/internal/raw", slices.Contains(imports, "unsafe"), path)
	}
}

func TestTheRaceDetectorAndEveryArchitectureGetTheSameFiles(t *testing.T) {
	shipped := listPackages(t, "./runtime/...", "GoFiles")
	assert.Equal(t, shipped, listPackages(t, "./runtime/...", "GoFiles", "-tags=race"))
	for _, arch := range []string{"amd64", "arm64"} {
		t.Setenv("GOARCH", arch)
		assert.Equal(t, shipped, listPackages(t, "./runtime/...", "GoFiles"), arch)
	}
}
