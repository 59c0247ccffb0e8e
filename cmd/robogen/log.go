package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/robogen/robogen/runtime/logfile"
)

func newLog() *cobra.Command {
	log := &cobra.Command{
		Use:   "log",
		Short: "Read a recording, with no model needed",
		Long: "Log reads MCAP files of CDR messages by their embedded schemas, whether robogen or ROS 2 recorded them.\n" +
			"A PATH is a file, a bag's folder or its metadata.yaml. Several are read as one recording, in the order of time.",
		Example: "  robogen log info run.mcap",
		Args:    cobra.NoArgs,
		RunE:    showHelp,
	}
	info := logCommand("info", "List a recording's ports, with their types, counts and rates", "  robogen log info run.mcap",
		func(f *logfile.File, out io.Writer, _ logfile.Filter) error { return f.Info(out) })
	info.ResetFlags()
	transitions := logCommand("transitions", "Print the transitions of state machines, with their causes",
		"  robogen log transitions run.mcap --machine mission", (*logfile.File).Transitions)
	leaves := *transitions.Flags().Lookup("port")
	leaves.Name = "machine"
	leaves.Usage = "a leaf with a state machine, by its path, its bank or its component; may be repeated"
	transitions.Flags().AddFlag(&leaves)
	_ = transitions.Flags().MarkHidden("port") // it is there
	log.AddCommand(info, transitions,
		logCommand("cat", "Print messages as JSON lines",
			"  robogen log cat run.mcap --port laser.scan --from 2s --to 3s\n  robogen log cat rosbag2_folder --port /rosout | jq .data.msg", (*logfile.File).Cat),
		logCommand("export", "Print one port's messages as CSV, with a column for each field",
			"  robogen log export run.mcap --port odometer.odometry > odometry.csv", (*logfile.File).Export))
	return log
}

func logCommand(name, short, example string, show func(*logfile.File, io.Writer, logfile.Filter) error) *cobra.Command {
	var filter logfile.Filter
	cmd := &cobra.Command{
		Use: name + " PATH...", Short: short, Example: example,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"mcap", "zstd", "yaml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			if filter.From < 0 || filter.To < 0 || filter.To > 0 && filter.To <= filter.From {
				return usagef("--from and --to count from the first message, and --to must be the later")
			}
			terminal := logfile.Terminal{Output: onTerminal(os.Stdout)}
			if onTerminal(os.Stderr) {
				terminal.Progress = cmd.ErrOrStderr()
			}
			file, err := logfile.Open(args, terminal)
			if err != nil {
				return err
			}
			defer file.Close()
			err = show(file, cmd.OutOrStdout(), filter)
			for _, warning := range file.Warnings() {
				cmd.PrintErrln("warning:", warning)
			}
			return err
		},
	}
	cmd.Flags().StringSliceVar(&filter.Ports, "port", nil, "a port, a bank or a topic; may be repeated")
	cmd.Flags().DurationVar(&filter.From, "from", 0, "start this long after the first message")
	cmd.Flags().DurationVar(&filter.To, "to", 0, "end this long after the first message")
	return cmd
}

func onTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
