package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/internal/foxglove"
	"github.com/robogen/robogen/runtime/inspection"
)

func newFoxglove() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "foxglove",
		Short: "Show a running program in Foxglove or Lichtblick",
		Long: `Foxglove serves a program's outputs, frames and parameters in the Foxglove WebSocket protocol, on loopback.
Only what a panel shows is sent, and the program never waits for it. It follows the program through restarts.
With a token, only the address that it prints is let in, so other users of this machine are not.`,
		Example: `  robogen foxglove
  robogen foxglove --at robot.local:7411 --listen 8766 --allow-set`,
		Args: cobra.NoArgs,
	}
	cmd.Flags().String("listen", "127.0.0.1:8765", "serve viewers at this loopback `ADDR`")
	allowSet := cmd.Flags().Bool("allow-set", false, "let viewers change tunable parameters")
	return talksToProgram(cmd, func(ctx context.Context, program inspection.Client, _ []string) error {
		listener, err := listenOnLoopback(ctx, cmd, "viewers are served only on loopback; run robogen foxglove where the viewer is, with --at")
		if err != nil {
			return err
		}
		server := foxglove.New(program, *allowSet)
		cmd.Printf("In Foxglove or Lichtblick, open a connection to %s to see the program at %s. Ctrl-C ends it.\n",
			server.Link(listener.Addr()), program.Address)
		return server.Serve(ctx, listener)
	})
}
