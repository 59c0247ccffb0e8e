//go:build !linux

package ddstest

import (
	"context"
	"errors"
	"os/exec"
)

type thread struct{ id int }

func isolate() (*thread, error) { return nil, errors.New("only Linux has them") }

func (*thread) do(func()) {}

func (*thread) end() {}

func command(path string, args ...string) *exec.Cmd {
	return exec.CommandContext(context.Background(), path, args...)
}
