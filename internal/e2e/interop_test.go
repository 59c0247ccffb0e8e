//go:build interop

package e2e

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestInteropWithFoxglove needs node, and "npm install" in the folder interop.
func TestInteropWithFoxglove(t *testing.T) {
	dir := t.TempDir()
	ours, little, big := filepath.Join(dir, "ours.mcap"), filepath.Join(dir, "little.mcap"), filepath.Join(dir, "big.mcap")
	start(t, "samples", "--virtual-time", "--record", ours).ends(0)

	output, err := exec.CommandContext(t.Context(), "node", "interop/check.mjs", ours, little, big).CombinedOutput()
	require.NoError(t, err, "%s", output)

	for _, theirs := range []string{little, big} {
		replayed := start(t, "samples", "--replay", theirs, "--map", "/everything=sampler.everything", "--map", "/nothing=sampler.nothing")
		assert.Equal(t, "checked 9 and 9\n", replayed.ends(0), theirs)
	}
}
