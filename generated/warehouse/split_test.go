package main

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/warehouse/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/app"
	stdtypes "github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/transport/nats"
)

// The one order is a short way ahead of the first robot, since a split run is on the real clock.
const split = `
processes:
  hall: [map, world, dispatcher]
  robots: [robot_amber, robot_blue]
instances:
  dispatcher: {params: {shelves: [&ahead {x: 10.7, y: 1, theta: 3.14}], dock: *ahead}}
  robot_amber.courier: {params: {handling: 1ms}}
`

func TestTheWorldAndItsBodiesCanBeInDifferentProcesses(t *testing.T) {
	server, stop, err := nats.New().Serve(slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	defer stop()
	config, path := filepath.Join(t.TempDir(), "split.yaml"), filepath.Join(t.TempDir(), "hall.mcap")
	require.NoError(t, os.WriteFile(config, []byte(split), 0o666))
	networked := system
	networked.Transport = nats.New
	process := func(ctx context.Context, args ...string) string {
		var output strings.Builder
		shared := []string{"--config", config, "--set", mapFile, "--set", "orders=1", "--wait", "1m", "--for", "1m"}
		assert.Zero(t, app.Run(ctx, networked, slices.Concat(server, shared, args), &output, &output), "%s", &output)
		return output.String()
	}

	ctx, cancel := context.WithCancel(t.Context())
	var robots sync.WaitGroup
	robots.Go(func() { process(ctx, "--process", "robots") })
	log := process(ctx, "--process", "hall", "--record", path, "--record-ports", "world")
	cancel()
	robots.Wait()

	require.Contains(t, log, "msg=delivered")
	scenes := samples[stdtypes.Scene](t, path, "world.scene")
	bodies := scenes[len(scenes)-1].Data.Bodies
	require.Len(t, bodies, 2)
	assert.True(t, slices.ContainsFunc(bodies, func(body stdtypes.BodyState) bool { return isAt(body, geometrymsgs.Pose2D{X: 10.7, Y: 1}) }))
}
