package ros2

import (
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/transport/nats"
	"github.com/robogen/robogen/runtime/wire"
)

const splitting = `
processes: {front-end: [first], back: [second, third], quiet: [fourth]}
connections:
  - /in -> [first.in, third.in]
  - first.out -> [second.in, /first, fourth.in]
  - second.out -> /second
`

func (l *lab) eventually(holds func() bool) {
	l.Helper()
	require.Eventually(l, holds, 20*time.Second, 5*time.Millisecond)
}

// NATS is on loopback, so this runs on the real clock.
func TestEachProcessOfASplitRunBridgesItsOwnLeaves(t *testing.T) {
	l := newLab(t)
	server, stop, err := nats.New().Serve(slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	defer stop()
	root := robot(parts{"first": l.doubler, "second": l.doubler, "third": l.doubler, "fourth": l.doubler})
	first, second := l.listen(l.ros, "/first", rosnode.Default), l.listen(l.ros, "/second", rosnode.Default)
	write := l.publisher("/in", wire.Float64.Spec, rosnode.Default)
	runs, dir := map[string]*run{}, t.TempDir()
	for _, process := range []string{"front-end", "back", "quiet"} {
		system := l.system(root)
		system.Transport = nats.New
		flags := slices.Concat(server, []string{"--process", process, "--stats --inspect 127.0.0.1:0 --record", filepath.Join(dir, process)})
		runs[process] = l.startSystem(system, splitting, strings.Join(flags, " "))
	}
	for _, process := range []string{"front-end", "back"} {
		l.eventually(func() bool {
			node := nodeOf(t, runs[process])
			return node != nil && !slices.ContainsFunc(node.Connections, func(c inspection.ROSConnection) bool { return len(c.Peers) == 0 })
		})
	}
	// A subscriber takes nothing until both sides know of each other.
	l.eventually(func() bool {
		write(encode(wire.Float64, 1))
		return slices.Contains(l.heard.all(), "/second 4") && nodeOf(t, runs["back"]).Connections[0].Passed > 0
	})
	write(encode(wire.Float64, 5))
	l.eventually(func() bool { return len(slices.DeleteFunc(l.did.all(), isNoneOf("/in 5", "first.out 10"))) == 4 })
	l.eventually(func() bool { return slices.Contains(l.heard.all(), "/second 20") })
	l.eventually(func() bool { return slices.Equal(first.State().Peers, []string{"/bot_front_end at 10.0.0.2"}) })
	l.eventually(func() bool { return slices.Equal(second.State().Peers, []string{"/bot_back at 10.0.0.3"}) })
	assert.Equal(t, inspection.ROSConnection{
		Role: "subscriber", Name: "/in", Ports: []string{"third.in"}, Type: "std_msgs/msg/Float64", QoS: "default",
		Peers: []string{"/peer at 10.0.0.1"}, Passed: nodeOf(t, runs["back"]).Connections[0].Passed,
	}, nodeOf(t, runs["back"]).Connections[0])

	for _, r := range runs {
		r.cancel()
	}
	assert.NotContains(t, l.succeeds(runs["quiet"]), "ROS")
	assert.NotContains(t, l.succeeds(runs["back"]), "-> NATS")
	l.succeeds(runs["front-end"])
	assert.Len(t, slices.DeleteFunc(l.heard.take(), isNoneOf("/first 10")), 1, "only its writer's process publishes an output")

	whole := merge(t, dir, "front-end", "back", "quiet")
	assert.Regexp(t, `verified \d+ activations of 4 instances`, l.succeeds(l.start(root, "", "--verify --replay "+whole)))
	l.did.take()
	l.succeeds(l.start(root, splitting, "--replay "+whole))
	assert.Len(t, slices.DeleteFunc(l.did.take(), isNoneOf("/in 5")), 2, "once for each reader, though two processes recorded it")
}

func isNoneOf(lines ...string) func(string) bool {
	return func(line string) bool { return !slices.Contains(lines, line) }
}

var inspectingAt = regexp.MustCompile(`inspecting at (\S+)\n`)

// nodeOf returns nil until the program serves.
func nodeOf(t *testing.T, r *run) *inspection.ROSNode {
	address := inspectingAt.FindStringSubmatch(r.printed())
	if address == nil {
		return nil
	}
	stats, err := inspection.Client{Address: address[1]}.Stats(t.Context(), false)
	if err != nil || len(stats.ROS) != 1 {
		return nil
	}
	return &stats.ROS[0]
}

// merge does as a supervisor does.
func merge(t *testing.T, dir string, names ...string) string {
	var readers []*mcap.Reader
	for _, name := range names {
		reader, closeFile, err := mcap.OpenFile(filepath.Join(dir, name))
		require.NoError(t, err)
		defer closeFile()
		readers = append(readers, reader)
	}
	whole, err := os.Create(filepath.Join(dir, "whole.mcap"))
	require.NoError(t, err)
	require.NoError(t, record.Merge(whole, readers, nil))
	require.NoError(t, whole.Close())
	return whole.Name()
}
