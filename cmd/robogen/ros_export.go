package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/internal/rosexport"
	"github.com/robogen/robogen/internal/shell"
	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/runtime/rules/diag"
)

func newRosExport() *cobra.Command {
	var output string
	cmd := takesModel(&cobra.Command{
		Use:   "export [MODEL] -o DIR",
		Short: "Write a model's own types as a ROS 2 interface package",
		Long: `Export writes a model's datatypes, services and actions as a ROS 2 package, under the names that its program
announces and records. Build that in a workspace, and ROS nodes can use them.
In place of a model it takes a library's output folder or its import path, since each library is a package of its own.
It renews and removes the files of an earlier export, and touches none that you have written or edited.`,
		Example: `  robogen ros export model.yaml -o ~/ros_ws/src/rover_msgs
  robogen ros export robogen/std -o ~/ros_ws/src/robogen_std`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if output == "" {
				return usagef("name the package's folder with -o DIR")
			}
			model, _, err := loadSubject(cmd, append(args, defaultModel)[0])
			if err != nil {
				return err
			}
			diags := new(diag.List)
			pkg := rosexport.Export(model, diags)
			if cmd.PrintErr(diags); pkg == nil {
				return errReported
			}
			changes, err := pkg.Write(output)
			if err != nil {
				return err
			}
			reportExport(cmd, pkg, output, changes)
			return nil
		},
	})
	cmd.Flags().StringVarP(&output, "output", "o", "", "the package's folder, `DIR`")
	return cmd
}

func reportExport(cmd *cobra.Command, pkg *rosexport.Package, dir string, changes rosexport.Changes) {
	for _, path := range changes.Kept {
		cmd.PrintErrf("warning: %s is no longer in the package, and stays because it has been edited\n", diag.Printable(filepath.Join(dir, path)))
	}
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "%s has %s in %s: %s written, %d removed\n", pkg.Name, diag.Plural(len(pkg.Interfaces), "interface"),
		diag.Printable(dir), diag.Plural(len(changes.Written), "file"), len(changes.Removed))
	for _, name := range slices.Sorted(maps.Keys(pkg.Libraries)) {
		library := pkg.Libraries[name]
		subject := stdlib.UseName(library.ImportPath)
		if library.ModuleDir != "" {
			subject = library.Dir
		}
		command := "robogen ros export " + shell.Quote(subject) + " -o " + shell.Quote(filepath.Join(dir, "..", name))
		fmt.Fprintf(out, "the types of the library %s are a package of their own: %s\n", library.Name, diag.Printable(command))
	}
}
