package main

import (
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/robogen/robogen/runtime/logfile"
	"github.com/robogen/robogen/runtime/rules/diag"
)

func newLog() *cobra.Command {
	log := &cobra.Command{
		Use:     "log",
		Short:   "Read a recording, with no model needed",
		Long:    "Log reads any MCAP file of CDR messages by its embedded schemas, whether robogen or ROS 2 recorded it.",
		Example: "  robogen log info run.mcap",
		Args:    cobra.NoArgs,
		RunE:    showHelp,
	}
	info := logCommand("info", "List a recording's ports, with their types, counts and rates", "  robogen log info run.mcap",
		func(f *logfile.File, out io.Writer, _ logfile.Filter) error { return f.Info(out) })
	info.ResetFlags()
	log.AddCommand(info,
		logCommand("cat", "Print messages as JSON lines",
			"  robogen log cat run.mcap --port laser.scan --from 2s --to 3s\n  robogen log cat bag.mcap --port /rosout | jq .data.msg", (*logfile.File).Cat),
		logCommand("export", "Print one port's messages as CSV, with a column for each field",
			"  robogen log export run.mcap --port odometer.odometry > odometry.csv", (*logfile.File).Export))
	return log
}

func logCommand(name, short, example string, show func(*logfile.File, io.Writer, logfile.Filter) error) *cobra.Command {
	var filter logfile.Filter
	cmd := &cobra.Command{
		Use: name + " FILE.mcap", Short: short, Example: example,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"mcap"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			if filter.From < 0 || filter.To < 0 || filter.To > 0 && filter.To <= filter.From {
				return usagef("--from and --to count from the first message, and --to must be the later")
			}
			// Output to the same terminal is its own sign of progress.
			progress := progressLine{cmd: cmd, next: time.Now().Add(time.Second), on: onTerminal(os.Stderr) && (name == "info" || !onTerminal(os.Stdout))}
			file, err := logfile.Open(args[0], progress.show)
			if err != nil {
				return err
			}
			defer file.Close()
			err = show(file, clearing{cmd.OutOrStdout(), &progress, name == "info"}, filter)
			progress.clear()
			for _, warning := range file.Warnings() {
				cmd.PrintErrln("warning:", diag.Printable(warning))
			}
			return err
		},
	}
	cmd.Flags().StringSliceVar(&filter.Ports, "port", nil, "a port or a topic; may be repeated")
	cmd.Flags().DurationVar(&filter.From, "from", 0, "start this long after the first message")
	cmd.Flags().DurationVar(&filter.To, "to", 0, "end this long after the first message")
	return cmd
}

func onTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// progressLine shows how far long work has come.
type progressLine struct {
	cmd       *cobra.Command
	on, shown bool
	next      time.Time
}

func (p *progressLine) show(share float64) {
	if p.on && time.Now().After(p.next) {
		p.cmd.PrintErrf("\rreading: %3.0f%%", 100*share)
		p.shown, p.next = true, time.Now().Add(200*time.Millisecond)
	}
}

func (p *progressLine) clear() {
	if p.shown {
		p.cmd.PrintErr("\r             \r")
	}
	p.shown = false
}

// clearing is output that may share its terminal with the progress line.
type clearing struct {
	io.Writer
	progress *progressLine
	shared   bool
}

func (c clearing) Write(data []byte) (int, error) {
	if c.shared {
		c.progress.clear()
	}
	return c.Writer.Write(data)
}
