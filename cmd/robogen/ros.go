package main

import "github.com/spf13/cobra"

func newRos() *cobra.Command {
	ros := &cobra.Command{
		Use:     "ros",
		Short:   "Work with a ROS 2 system",
		Long:    "Ros looks at a running ROS 2 system and prepares types for one. It needs no ROS installed.",
		Example: "  robogen ros list",
		Args:    cobra.NoArgs,
		RunE:    showHelp,
	}
	ros.AddCommand(newRosList(), newRosExport())
	return ros
}
