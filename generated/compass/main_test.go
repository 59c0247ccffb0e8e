package main

import (
	"context"
	"os"

	"github.com/robogen/robogen/runtime/app"
)

// The spare compass never starts, and the run ends when the other one has lost its reader.
func Example() {
	app.Run(context.Background(), system, []string{"--virtual-time"}, os.Stdout, os.Stdout)
	// Output:
	// compass: power on
	// heading 97
	// heading 97
	// heading 97
	// calibrated by -7
	// heading 90
	// heading 90
	// heading 90
	// compass: power off
}
