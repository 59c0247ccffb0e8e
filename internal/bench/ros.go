package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/robogen/robogen/internal/ddstest"
)

// echoLab is a client's host, and across a link one Cyclone DDS process that echoes twists and images.
type echoLab struct {
	dir, peer string
	client    *ddstest.Host
}

// withROS has a generated program and a C program take turns as the echo's client, each in a process of its own.
func withROS() {
	dir, err := os.MkdirTemp("", "robogen-bench")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	var network ddstest.Network
	defer network.Close()
	lab, err := newEchoLab(&network, dir)
	if errors.Is(err, ddstest.ErrUnavailable) {
		fmt.Println("ROS 2 is left out:", err)
		return
	}
	check(err)

	trips := traffic{kind: "twist", count: 4000, window: 1}
	// A run's figure depends on where the kernel happens to put its threads, hence more rounds.
	nanos := medians(2*rounds+1, lab.ours(trips), lab.theirs(trips))
	printRatio("round trip to a ROS 2 echo, beside Cyclone's C", "µs", nanos[0]/1000, nanos[1]/1000, 1.25)

	// Each client counts with what suits it better, since several samples at a time can overflow a socket's buffer.
	single := traffic{kind: "image", count: 100, window: 1, size: 1_000_000}
	several := traffic{kind: "image", count: 60, window: 3, size: 1_000_000}
	nanos = medians(rounds, lab.ours(single), lab.ours(several), lab.theirs(single), lab.theirs(several))
	ours := 1e9 / min(nanos[0], nanos[1])
	theirs := 1e9 / min(nanos[2], nanos[3])
	ratio := ours / theirs
	fmt.Printf(rowFormat, "1 MB samples through it, beside Cyclone's C", figure(ours, "MB/s"), figure(theirs, "MB/s"),
		fmt.Sprintf("%.2f", ratio), verdict("at least 0.6", ratio >= 0.6))
}

func newEchoLab(network *ddstest.Network, dir string) (lab echoLab, err error) {
	lab.dir = dir
	if lab.client, err = network.NewHost(); err != nil {
		return lab, err
	}
	server, err := network.NewHost()
	if err != nil {
		return lab, err
	}
	if _, err := network.Join(lab.client, server); err != nil {
		return lab, err
	}
	if lab.peer, err = ddstest.Cyclone.Build(dir); err != nil {
		return lab, err
	}
	build := exec.CommandContext(context.Background(), "go", "build", "-o", lab.program(), "github.com/robogen/robogen/internal/ddstest/generated")
	if out, err := build.CombinedOutput(); err != nil {
		return lab, fmt.Errorf("%w\n%s", err, out)
	}
	_, err = server.Start(nil, lab.peer, strings.Fields("echo /twist to=/twist_back kind=twist + echo /image to=/image_back kind=image")...)
	return lab, err
}

func (lab echoLab) program() string { return filepath.Join(lab.dir, "lab") }

// traffic is a number of samples, of which some are on their way at a time.
type traffic struct {
	kind                string
	count, window, size int
}

func (lab echoLab) ours(t traffic) func() float64 {
	config := filepath.Join(lab.dir, fmt.Sprint(t.kind, t.window, ".yaml"))
	check(os.WriteFile(config, fmt.Appendf(nil, `
instances:
  pinger: {params: {count: %d, window: %d, size: %d}}
  asker: {disabled: true}
  second_asker: {disabled: true}
connections: [pinger.%[4]s -> /%[4]s, /%[4]s_back -> pinger.%[4]s]`, t.count, t.window, t.size, t.kind), 0o666))
	return lab.timing(lab.program(), "--config", config)
}

func (lab echoLab) theirs(t traffic) func() float64 {
	role := fmt.Sprintf("ping /%[1]s from=/%[1]s_back kind=%[1]s count=%d window=%d size=%d", t.kind, t.count, t.window, t.size)
	return lab.timing(lab.peer, strings.Fields(role)...)
}

// timing returns a function that runs a client, and returns the nanoseconds that it took for each sample.
func (lab echoLab) timing(path string, args ...string) func() float64 {
	return func() float64 {
		client, err := lab.client.Start(nil, path, args...)
		check(err)
		if err := client.Wait(); err != nil {
			check(fmt.Errorf("%s: %w\n%s", path, err, client.Output()))
		}
		match, _, err := client.Await(0, `(\d+) ns each`)
		check(err)
		nanos, err := strconv.ParseFloat(match[1], 64)
		check(err)
		return nanos
	}
}
