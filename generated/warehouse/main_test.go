package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/warehouse/datatypes"
	"github.com/robogen/robogen/generated/warehouse/datatypes/geometrymsgs"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/logfile"
	stdtypes "github.com/robogen/robogen/runtime/std/datatypes"
)

var seeds = flag.Int("seeds", 3, "how many seeds to try")

func run(t *testing.T, args ...string) string {
	t.Helper()
	var output strings.Builder
	require.Zero(t, app.Run(t.Context(), system, args, &output, &output), "%s", &output)
	return output.String()
}

const mapFile = "map.file=../../models/maps/warehouse.yaml"

// record runs the warehouse until its orders are delivered, checks that all was well, and returns the recording.
func record(t *testing.T, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.mcap")
	output := run(t, append(args, "--virtual-time", "--for", "10m", "--stats", "--set", mapFile, "--record", path)...)
	healthy, _, found := strings.Cut(output, "action port")
	require.True(t, found, output)
	assert.NotRegexp(t, `level=(WARN|ERROR)|\d \(\w+ \d`, healthy, "no warning, missed deadline or dropped sample")
	return path
}

type sample[T any] struct {
	Stamp int64
	Data  T
}

func samples[T any](t *testing.T, path, port string) (all []sample[T]) {
	t.Helper()
	file, err := logfile.Open([]string{path}, logfile.Terminal{})
	require.NoError(t, err)
	defer file.Close()
	var lines strings.Builder
	require.NoError(t, file.Cat(&lines, logfile.Filter{Ports: []string{port}}))
	for line := range strings.Lines(lines.String()) {
		var s sample[T]
		require.NoError(t, json.Unmarshal([]byte(line), &s))
		all = append(all, s)
	}
	return all
}

// checkDeliveries holds what the couriers report against where the world has had their bodies.
func checkDeliveries(t *testing.T, path string, orders int) {
	t.Helper()
	scenes := samples[stdtypes.Scene](t, path, "world.scene")
	delivered := map[int32]bool{}
	for i, body := range scenes[len(scenes)-1].Data.Bodies {
		assert.Zero(t, body.Bumps, body.Name)
		deliveries := samples[datatypes.Order](t, path, strings.TrimSuffix(body.Name, "body")+"courier.delivered")
		assert.NotEmpty(t, deliveries, body.Name)
		rest := scenes
		for _, order := range deliveries {
			fetched, docked := false, false
			for ; len(rest) > 0 && rest[0].Stamp <= order.Stamp; rest = rest[1:] {
				fetched = fetched || isAt(rest[0].Data.Bodies[i], order.Data.Shelf)
				docked = isAt(rest[0].Data.Bodies[i], order.Data.Dock)
			}
			assert.True(t, fetched && docked, "order %d", order.Data.Number)
			delivered[order.Data.Number] = true
		}
	}
	assert.Len(t, delivered, orders)
}

func isAt(body stdtypes.BodyState, place geometrymsgs.Pose2D) bool {
	return math.Hypot(body.Pose.X-place.X, body.Pose.Y-place.Y) < 0.15
}

const ports = "world,robot_amber.courier,robot_blue.courier"

func TestEveryOrderIsDeliveredWithoutACollision(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			checkDeliveries(t, record(t, "--set", fmt.Sprint("seed=", seed), "--set", "orders=3", "--record-ports", ports), 3)
		})
	}
}

func TestRobotsThatWantOnePlaceAtOnceTakeTurns(t *testing.T) {
	t.Parallel()
	path := record(t, "--set", "orders=2", "--set", "dispatcher.shelves=[{x: 4, y: 4}]", "--record-ports", ports)
	checkDeliveries(t, path, 2)
	type mode struct{ Data int32 }
	gaveWay := func(s sample[mode]) bool { return s.Data.Data == int32(datatypes.CourierStateGivingWay) }
	modes := slices.Concat(samples[mode](t, path, "robot_amber.courier.mode"), samples[mode](t, path, "robot_blue.courier.mode"))
	assert.True(t, slices.ContainsFunc(modes, gaveWay), "they were in each other's way")
}

func TestARunVerifiesAndItsSeedRepeatsIt(t *testing.T) {
	t.Parallel()
	first, second := record(t, "--set", "orders=2"), record(t, "--set", "orders=2", "--record-ports", "world")
	assert.Contains(t, run(t, "--replay", first, "--verify"), "bit-identical")
	assert.Equal(t, samples[stdtypes.Scene](t, first, "world.scene"), samples[stdtypes.Scene](t, second, "world.scene"))
}
