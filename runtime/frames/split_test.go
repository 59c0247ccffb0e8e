package frames_test

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/transport/nats"
)

// NATS is on loopback, so this runs on the real clock. The source counts its ticks, so a missed one changes nothing.
func TestASplitRunAwaitsTheTransformsOfAnotherProcess(t *testing.T) {
	t.Chdir(t.TempDir())
	const config = "processes: {front: [source], back: [mapper]}\nframes: {laser: {parent: head}}\n"
	require.NoError(t, os.WriteFile("split.yaml", []byte(config), 0o666))
	server, stop, err := nats.New().Serve(slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	defer stop()

	front := newRobot(func(s *source, now int) {
		if now == 10 {
			s.mounts.Write(link("base", "mast", 0, 1))
			s.mounts.Write(link("mast", "head", 0, -1))
		}
		if now <= 300 {
			scanning(s, now)
		}
	})
	want := marks(100, 300, 20)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	back := newRobot(nil)
	back.step = func(*mapper) error {
		if len(back.events) == len(want) {
			cancel()
		}
		return nil
	}
	var runs sync.WaitGroup
	for process, r := range map[string]*robot{"front": front, "back": back} {
		args := slices.Concat(server, strings.Fields(fmt.Sprintf("--config split.yaml --for 1m --process %s --record %[1]s.mcap", process)))
		runs.Go(func() {
			status := app.Run(ctx, app.System{Name: "robot", Wire: r.wire, Transport: nats.New}, args, r, r)
			assert.Zero(t, status, r.log.String())
		})
	}
	runs.Wait()
	assert.Equal(t, want, back.events)
	assert.NotContains(t, back.log.String(), "no_frame")

	merge(t, "whole.mcap", "front.mcap", "back.mcap")
	assert.Equal(t, []string{"laser in head at 10"}, fixedFramesIn(t, "whole.mcap"), "once, not for each process")
	again := newRobot(nil)
	verify := strings.Fields("--replay whole.mcap --verify")
	require.Zero(t, app.Run(t.Context(), app.System{Name: "robot", Wire: again.wire, Transport: nats.New}, verify, again, again), &again.log)
	assert.Equal(t, back.events, again.events)
}

// merge does as a supervisor does.
func merge(t *testing.T, path string, parts ...string) {
	var readers []*mcap.Reader
	for _, part := range parts {
		reader, closeFile, err := mcap.OpenFile(part)
		require.NoError(t, err)
		defer closeFile()
		readers = append(readers, reader)
	}
	whole, err := os.Create(path)
	require.NoError(t, err)
	require.NoError(t, record.Merge(whole, readers, nil))
	require.NoError(t, whole.Close())
}
