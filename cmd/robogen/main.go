// Command robogen generates a Go program for a robot from a YAML model.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/runtime/rules/diag"
)

func main() { os.Exit(run()) }

// errReported is a failure whose message has been printed.
var errReported = errors.New("failed")

// usageError is wrong usage that a command finds itself. cobra finds the rest before a command runs.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run returns the exit status: 0 for success, 1 for failure and 2 for wrong usage.
func run() int {
	root, started := newRoot(), false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateFlagGroups()
		started = err == nil
		warnOfRepeatedFlags(cmd, os.Args[1:])
		return err
	}
	cmd, err := root.ExecuteContextC(context.Background())
	if err == nil {
		return 0
	}
	if !errors.Is(err, errReported) {
		printError(cmd, err)
	}
	if _, usage := errors.AsType[usageError](err); usage || !started {
		cmd.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
		return 2
	}
	return 1
}

func printError(cmd *cobra.Command, err error) {
	for line := range strings.Lines("error: " + strings.TrimSpace(err.Error())) {
		cmd.PrintErrln(diag.Printable(strings.TrimSuffix(line, "\n")))
	}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "robogen",
		Short: "Generate a robot's Go program from a YAML model",
		Long: `robogen turns a YAML model of datatypes and components into a Go program. You fill in the
user-code regions, change the model and generate again, and no edit is lost.`,
		Example: `  robogen init bot
  robogen generate bot/model.yaml
  go -C bot/generated run .`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(os.Stdout)
	root.AddCommand(newInit(), newGenerate(), newMove(), newValidate(), newLog(), newRos(), newVersion())
	root.AddCommand(seeingCommands()...)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  source <(robogen completion bash)\n  robogen completion fish > ~/.config/fish/completions/robogen.fish"
		completion.Args, completion.RunE = cobra.NoArgs, showHelp
	}
	return root
}

// showHelp runs a command that only groups others, so that a wrong one is wrong usage.
func showHelp(cmd *cobra.Command, _ []string) error { return cmd.Help() }
