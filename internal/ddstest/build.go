package ddstest

import (
	"context"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed peer
var sources embed.FS

// Vendor is an implementation of DDS, and the name of the peer that is linked with it.
type Vendor string

// The vendors of ROS 2's two usual middlewares.
const (
	Cyclone Vendor = "cyclone"
	FastDDS Vendor = "fastdds"
)

const common = "types.c main.c guard.c node.c kinds.c topics.c services.c actions.c"

var recipes = map[Vendor]struct {
	packages string
	probe    string // fails without them
	steps    []string
}{
	Cyclone: {
		packages: "gcc, cyclonedds-dev and cyclonedds-tools",
		probe:    "gcc -M -x c -include dds/dds.h " + os.DevNull,
		steps:    []string{"gcc -O1 -o cyclone cyclone.c " + common + " -lddsc -pthread"},
	},
	// It shares the other's structs, and none of its library.
	FastDDS: {
		packages: "g++, libfastrtps-dev, cyclonedds-dev and cyclonedds-tools",
		probe:    "g++ -M -x c++ -include fastrtps/config.h -include fastcdr/config.h -include dds/dds.h " + os.DevNull,
		steps: []string{
			"g++ -std=c++17 -O0 -c fastdds.cpp",
			"gcc -O1 -o fastdds fastdds.o " + common + " -lfastrtps -lfastcdr -lstdc++ -pthread",
		},
	},
}

// Build compiles the vendor's peer beneath a folder, and returns its path.
func (v Vendor) Build(folder string) (string, error) {
	recipe := recipes[v]
	for _, probe := range []string{"idlc -v", recipe.probe} {
		if run(folder, probe) != nil {
			return "", fmt.Errorf("%w: this needs Debian's %s", ErrUnavailable, recipe.packages)
		}
	}
	folder = filepath.Join(folder, string(v))
	if err := os.CopyFS(folder, sources); err != nil {
		return "", err
	}
	folder = filepath.Join(folder, "peer")
	// ROS 2 announces no type information, hence -t.
	for _, step := range append([]string{"idlc -t -f case-sensitive -x final types.idl"}, recipe.steps...) {
		if err := run(folder, step); err != nil {
			return "", err
		}
	}
	return filepath.Join(folder, string(v)), nil
}

func run(folder, line string) error {
	words := strings.Fields(line)
	cmd := exec.CommandContext(context.Background(), words[0], words[1:]...)
	cmd.Dir = folder
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", line, err, out)
	}
	return nil
}
