package main

import (
	"github.com/spf13/cobra"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/templates"
)

func newSchema() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of models, for editors",
		Long: `Schema prints a JSON Schema with which an editor completes, explains and checks a model.
For yaml-language-server, save it beside the model, and start the model with this line:

  # yaml-language-server: $schema=` + templates.SchemaFile,
		Example: "  robogen schema -o " + templates.SchemaFile,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return deliver(cmd, output, metamodel.Schema()) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `FILE`, in place of standard output")
	return cmd
}
