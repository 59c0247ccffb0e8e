package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen"
	"github.com/robogen/robogen/generator"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/wire"
)

func newMove() *cobra.Command {
	var from string
	options := generator.MoveOptions{Options: generator.Options{Source: robogen.Source}, Release: wire.Release}
	cmd := &cobra.Command{
		Use:   "move COMPONENT... --to LIBRARY",
		Short: "Move components into a library, with their code",
		Long: `Move takes components out of a model and puts them in a library, with their code, tests, parts and datatypes.
It mends the model and the Go code that use them, and generates both. What it refuses changes nothing.`,
		Example: `  robogen move Wheel --to ../drives              # starts the library if there is none
  robogen move Wheel Base --to drives --from tug
  robogen move Wheel --to ../drives --diff       # show what would change`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Library == "" {
				return usagef("name the library with --to")
			}
			if _, err := os.Stat(from); err != nil && !cmd.Flags().Changed("from") {
				return usagef("name a model with --from; there is no %s here", defaultModel)
			}
			options.Components = args
			return move(cmd, modelPath([]string{from}), options)
		},
	}
	cmd.Flags().StringVar(&options.Library, "to", "", "the model file or the folder of the `LIBRARY`")
	cmd.Flags().StringVar(&from, "from", defaultModel, "the `MODEL` that has the components, or its folder")
	cmd.Flags().BoolVar(&options.DryRun, "diff", false, "write nothing, and print the changes as a unified diff")
	return cmd
}

func move(cmd *cobra.Command, path string, options generator.MoveOptions) error {
	model, err := checked(cmd, loadModel(path, metamodel.Options{}))
	if err != nil {
		return err
	}
	report, err := generator.Move(model, options)
	cmd.PrintErr(report.Messages(err != nil))
	switch {
	case errors.Is(err, generator.ErrRefused):
		cmd.PrintErrln(err)
		return errReported
	case err != nil:
		return err
	case options.DryRun:
		cmd.Print(report.Diff())
	default:
		cmd.Print(report.Summary())
	}
	return nil
}
