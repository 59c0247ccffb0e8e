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
		"metamodel": {"metamodel", "runtime/rules", "runtime/internal/graph", "runtime/internal/minheap"},
		"generator": {"generator", "metamodel", "templates", "internal/shell", "runtime/rules", "runtime/internal/graph", "runtime/internal/minheap"},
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
