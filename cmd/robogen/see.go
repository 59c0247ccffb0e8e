package main

import "github.com/spf13/cobra"

// seeingCommands are those that show a model or a running program.
func seeingCommands() []*cobra.Command { return nil }
