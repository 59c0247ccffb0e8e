package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/internal/monitor"
	"github.com/robogen/robogen/runtime/inspection"
)

func newMonitor() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "monitor",
		Short: "Serve a web page that shows a running program",
		Long: `Monitor serves a page with a program's diagram, rates, timings, values, plots, images and parameters.
It waits for the program, and follows it through restarts. The diagram needs Graphviz's dot on PATH.
With a token, only the link that it prints opens the page, so other users of this machine cannot.`,
		Example: `  robogen monitor
  robogen monitor --at robot.local:7411 --listen 8080`,
		Args: cobra.NoArgs,
	}
	cmd.Flags().String("listen", "127.0.0.1:7412", "serve the page at this loopback `ADDR`")
	return talksToProgram(cmd, func(ctx context.Context, program inspection.Client, _ []string) error {
		listener, err := listenOnLoopback(ctx, cmd,
			"the page can tune the robot, so it is served only on loopback; run robogen monitor where your browser is, with --at")
		if err != nil {
			return err
		}
		page := monitor.New(program)
		cmd.Printf("Open %s to see the program at %s. Ctrl-C ends it.\n", page.Link(listener.Addr()), program.Address)
		return page.Serve(ctx, listener)
	})
}
