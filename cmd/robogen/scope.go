package main

import (
	"context"
	"errors"
	"math"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/robogen/robogen/internal/scope"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
)

func newScope() *cobra.Command {
	var query inspection.Query
	cmd := &cobra.Command{
		Use:   "scope [PORT...]",
		Short: "Watch the ports of a running program",
		Long: `Without arguments, scope shows a live table of all ports; in a pipe it prints the table once.
With ports, it prints their samples as JSON lines.`,
		Example: `  robogen scope
  robogen scope sim.chassis.truth --min-period 1s
  robogen scope sim.sensors.laser.scan --count 1 | jq .data.ranges`,
		ValidArgsFunction: completeFromProgram(cobra.ShellCompDirectiveDefault, outputPaths),
	}
	cmd.Flags().DurationVar(&query.MinPeriod, "min-period", 0, "print at most one sample of each port per `DURATION`, by stamp; or the time between tables")
	cmd.Flags().IntVarP(&query.Count, "count", "n", 0, "end after `N` samples or tables")
	return talksToProgram(cmd, func(ctx context.Context, program inspection.Client, ports []string) (err error) {
		switch query.Ports = ports; {
		case query.Count < 0 || query.MinPeriod < 0:
			return usagef("--count and --min-period cannot be negative")
		case len(ports) > 0:
			err = scope.Stream(ctx, program, query, cmd.OutOrStdout())
		case term.IsTerminal(int(os.Stdout.Fd())) && query.Count == 0:
			err = showLiveTable(ctx, cmd, program, max(query.MinPeriod, time.Second/2))
		default:
			err = printTables(ctx, cmd, program, max(query.MinPeriod, time.Second), max(query.Count, 1))
		}
		if errors.Is(err, context.Canceled) {
			return nil
		}
		return err
	})
}

func outputPaths(ctx context.Context, program inspection.Client) (paths []string) {
	graph, _ := program.Graph(ctx)
	for _, output := range graph.Outputs() {
		paths = append(paths, output.Name)
	}
	return paths
}

func printTables(ctx context.Context, cmd *cobra.Command, program inspection.Client, period time.Duration, count int) error {
	const columns = 240
	return scope.Watch(ctx, program, period, func(table scope.Table, err error) bool {
		if err != nil {
			return false
		}
		cmd.Println(strings.Join(table.Lines(columns, math.MaxInt), "\n"))
		if count--; count > 0 {
			cmd.Println()
		}
		return count > 0
	})
}

// Terminal controls. Lines are overwritten rather than cleared first, which would flicker.
const (
	enterScreen = "\x1b[?1049h\x1b[?25l"
	leaveScreen = "\x1b[?25h\x1b[?1049l"
	home        = "\x1b[H"
	clearLine   = "\x1b[K"
	clearBelow  = "\x1b[J"
)

func showLiveTable(ctx context.Context, cmd *cobra.Command, program inspection.Client, period time.Duration) error {
	cmd.Print(enterScreen)
	defer cmd.Print(leaveScreen)
	return scope.Watch(ctx, program, period, func(table scope.Table, gone error) bool {
		columns, height, err := term.GetSize(int(os.Stdout.Fd()))
		if err != nil || columns == 0 {
			columns, height = 80, 24
		}
		lines := table.Lines(columns-1, height)
		if gone != nil {
			lines = []string{diag.Printable(gone.Error()), "Waiting for it. Ctrl-C ends."}
		}
		cmd.Print(home, strings.Join(lines, clearLine+"\n"), clearBelow)
		return true
	})
}
