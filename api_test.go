package robogen

import (
	"go/types"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"

	"github.com/robogen/robogen/internal/released"
)

// promised are all packages of v0.1.0 that others can import, except those that its manual says may change.
var promised = []string{
	".", "./metamodel", "./generator", "./templates",
	"./runtime", "./runtime/app", "./runtime/cdr", "./runtime/inspection", "./runtime/rttest", "./runtime/rules/spec",
	"./runtime/transport/nats", "./runtime/wire",
}

// loadAPI goes by the source, since compiling the old release takes longer.
func loadAPI(t *testing.T, dir string) map[string]*types.Package {
	const mode = packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedTypes | packages.NeedSyntax
	loaded, err := packages.Load(&packages.Config{Context: t.Context(), Dir: dir, Mode: mode}, promised...)
	require.NoError(t, err)
	require.Len(t, loaded, len(promised))
	api := map[string]*types.Package{}
	for _, pkg := range loaded {
		require.Empty(t, pkg.Errors, pkg.PkgPath)
		api[pkg.PkgPath] = pkg.Types
	}
	return api
}

var (
	internalQualifier = regexp.MustCompile(`[\w./-]+/internal/[\w/]+\.`)
	changeOfType      = regexp.MustCompile(`: changed from (.+) to (.+)$`)
)

// breaks returns apidiff's incompatible changes, but for a type that has only moved to another internal package.
// No user can name that package. The constant wire.Release changes by design.
func breaks(old, current *types.Package) (messages []string) {
	for _, change := range apidiff.Changes(old, current).Changes {
		message := internalQualifier.ReplaceAllString(change.Message, "")
		if old.Name() == "wire" && strings.HasPrefix(message, "Release: value changed") {
			continue
		}
		spelled := changeOfType.FindStringSubmatch(message)
		if !change.Compatible && (spelled == nil || spelled[1] != spelled[2]) {
			messages = append(messages, message)
		}
	}
	return messages
}

// internalType returns the type of an internal package that a name is an alias of, or nil.
func internalType(pkg *types.Package, name string) *types.TypeName {
	alias, ok := pkg.Scope().Lookup(name).(*types.TypeName)
	if !ok || !alias.Exported() {
		return nil
	}
	named, ok := types.Unalias(alias.Type()).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || !strings.Contains(named.Obj().Pkg().Path(), "/internal/") {
		return nil
	}
	return named.Obj()
}

// breaksBehind compares the fields and methods of an aliased type, which apidiff does only within its own package.
func breaksBehind(old, current *types.TypeName) (messages []string) {
	isAboutIt := regexp.MustCompile(`^\(?\*?` + old.Name() + `\b`)
	for _, message := range breaks(old.Pkg(), current.Pkg()) {
		if isAboutIt.MatchString(message) {
			messages = append(messages, message)
		}
	}
	return messages
}

func TestTheGoAPIOfTheFirstReleaseStands(t *testing.T) {
	t.Parallel()
	release := loadAPI(t, released.First(t, "."))
	today := loadAPI(t, ".")
	for path, old := range release {
		assert.Empty(t, breaks(old, today[path]), path)
		for _, name := range old.Scope().Names() {
			if was, is := internalType(old, name), internalType(today[path], name); was != nil && is != nil {
				assert.Empty(t, breaksBehind(was, is), "%s.%s", path, name)
			}
		}
	}
}
