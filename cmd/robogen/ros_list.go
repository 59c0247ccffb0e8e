package main

import (
	"encoding/json"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/runtime/roslist"
)

func newRosList() *cobra.Command {
	var (
		domain int
		format string
	)
	options := roslist.Options{Getenv: os.Getenv}
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the nodes, topics, services and actions of a running ROS 2 system",
		Long: "List listens for a moment, and prints what it has discovered, with types and QoS, and why any two ends are not connected.\n" +
			"It obeys ROS_DOMAIN_ID, ROS_AUTOMATIC_DISCOVERY_RANGE, ROS_STATIC_PEERS and ROS_LOCALHOST_ONLY, and is no node itself.",
		Example: "  robogen ros list\n  robogen ros list --domain 7 --wait 10s --format json | jq -r '.topics[].name'",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch {
			case format != "text" && format != "json":
				return usagef("--format is text or json, not %q", format)
			case domain < 0 || domain > roslist.MaxDomain:
				return usagef("--domain must be from 0 to %d", roslist.MaxDomain)
			case options.Wait <= 0:
				return usagef("--wait must be longer than 0s")
			case cmd.Flags().Changed("domain"):
				options.Domain = &domain
			}
			system, err := roslist.Discover(cmd.Context(), options)
			if err != nil {
				return err
			}
			for _, warning := range system.Warnings {
				cmd.PrintErrln("warning:", warning)
			}
			if format == "text" {
				return system.Print(cmd.OutOrStdout())
			}
			encoder := json.NewEncoder(cmd.OutOrStdout())
			encoder.SetIndent("", "  ")
			return encoder.Encode(system)
		},
	}
	cmd.Flags().IntVar(&domain, "domain", 0, "the ROS domain, in place of ROS_DOMAIN_ID")
	cmd.Flags().DurationVar(&options.Wait, "wait", 3*time.Second, "how long to listen")
	cmd.Flags().StringVar(&format, "format", "text", "text, or json for scripts")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"text", "json"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}
