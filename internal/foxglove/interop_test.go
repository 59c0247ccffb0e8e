//go:build interop

package foxglove

import (
	"context"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/rover/components/rover"
	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/wire"
)

// TestInteropWithFoxglovesClient needs node, and "npm install" in internal/e2e/interop.
func TestInteropWithFoxglovesClient(t *testing.T) {
	system := app.System{Name: "rover", Wire: func(s *wire.Scope) { rover.Wire(s) }}
	program, _ := testrobot.Start(t, system, "--set", "autonomy.controller.patrol=true", "--config", "testdata/frames.yaml")
	link := serve(t, program, true)
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	for _, subprotocol := range subprotocols {
		output, err := exec.CommandContext(ctx, "node", "../e2e/interop/viewer.mjs", link, subprotocol).CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
}
