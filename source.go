// Package robogen carries the runtime's source, which the generator bundles with its output.
// It lies at the root because go:embed cannot reach upwards. The command is cmd/robogen.
package robogen

import "embed"

// Source holds the folder runtime, and go.mod and go.sum for the versions of what that imports.
//
//go:embed runtime go.mod go.sum
var Source embed.FS
