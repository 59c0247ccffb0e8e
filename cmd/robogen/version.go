package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/runtime/wire"
)

func newVersion() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version of robogen and of the runtime that it bundles",
		Example: "  robogen version",
		Args:    cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			cmd.Printf("robogen %s (%s %s/%s)\n", wire.Release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}
