package robogen

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
)

// This goes by the source, since compiling the standard library for each platform takes minutes.
func TestTheRuntimeTypeChecksOnOtherPlatforms(t *testing.T) {
	for _, platform := range []string{"linux/arm64", "linux/arm", "darwin/arm64", "windows/amd64"} {
		system, architecture, _ := strings.Cut(platform, "/")
		loaded, err := packages.Load(&packages.Config{
			Context: t.Context(),
			Mode:    packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedTypes | packages.NeedTypesSizes | packages.NeedSyntax,
			Env:     append(os.Environ(), "GOOS="+system, "GOARCH="+architecture, "CGO_ENABLED=0"),
		}, "./generated/rover", "./runtime/std/...")
		require.NoError(t, err, platform)
		require.NotEmpty(t, loaded, platform)
		for pkg := range packages.Postorder(loaded) {
			assert.Empty(t, pkg.Errors, "%s on %s", pkg.PkgPath, platform)
		}
	}
}
