// Package rospeer builds and runs a small program on ROS's own libtf2 and urdfdom, for tests and benchmarks to compare with.
package rospeer

import (
	"context"
	_ "embed" // for the program's source
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed testdata/peer.cpp
var source string

// Library is one of ROS's, by its name in pkg-config.
type Library string

// The libraries. The peer always needs TF2.
const (
	TF2     Library = "tf2"
	URDFDOM Library = "urdfdom"
)

// ErrNotInstalled means that the peer cannot be built here.
var ErrNotInstalled = errors.New("not installed")

// Peer is the path of the built program. Its source lists the commands.
type Peer string

// Build compiles the peer into a folder.
func Build(ctx context.Context, dir string, libraries ...Library) (Peer, error) {
	if _, err := exec.LookPath("c++"); err != nil {
		return "", fmt.Errorf("a C++ compiler is %w", ErrNotInstalled)
	}
	path := filepath.Join(dir, "rospeer")
	// Only the benchmark, which does without urdfdom, is worth the time that optimizing takes.
	args := []string{"-std=c++17", "-x", "c++", "-", "-o", path}
	if slices.Contains(libraries, URDFDOM) {
		args = append(args, "-DWITH_URDFDOM")
	} else {
		args = append(args, "-O2")
	}
	for _, library := range libraries {
		flags, err := exec.CommandContext(ctx, "pkg-config", "--cflags", "--libs", string(library)).Output()
		if err != nil {
			return "", fmt.Errorf("pkg-config or lib%s-dev is %w", library, ErrNotInstalled)
		}
		args = append(args, strings.Fields(string(flags))...)
	}
	_, err := run(exec.CommandContext(ctx, "c++", args...), source)
	return Peer(path), err
}

// Run gives commands to a new process, and returns the lines of its answers.
func (p Peer) Run(ctx context.Context, commands string) ([]string, error) {
	output, err := run(exec.CommandContext(ctx, string(p)), commands)
	return strings.Split(strings.TrimSuffix(output, "\n"), "\n"), err
}

func run(cmd *exec.Cmd, input string) (string, error) {
	var complaints strings.Builder
	cmd.Stdin = strings.NewReader(input)
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, &complaints)
	}
	return string(output), nil
}
