package inspect_test

import (
	"maps"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/inspect"
)

// supervisor shows processes as one program.
type supervisor struct {
	inspection.Client
	mu        sync.Mutex
	addresses map[string]string
}

func supervise(t *testing.T) *supervisor {
	s := &supervisor{addresses: map[string]string{}}
	server, err := inspect.ServeAll(access, "robot", build(), func() map[string]string {
		s.mu.Lock()
		defer s.mu.Unlock()
		return maps.Clone(s.addresses)
	})
	require.NoError(t, err)
	t.Cleanup(server.Close)
	s.Client = clientOf(server)
	return s
}

func (s *supervisor) start(t *testing.T, name string, absent ...string) *robot {
	r := start(t, absent...)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.addresses[name] = r.Address
	return r
}

func TestASplitRunIsOneProgram(t *testing.T) {
	s := supervise(t)
	front, back := s.start(t, "front", "camera", "gauge"), s.start(t, "back", "beacon", "clog")
	front.tick(3)

	stats, instances := statsOf(t, s.Client)
	assert.Equal(t, []inspection.Process{{Name: "back", Up: true}, {Name: "front", Up: true}}, stats.Processes)
	assert.Equal(t, inspection.InstanceStats{Path: "beacon", Process: "front", State: "running", Activations: 3}, instances["beacon"])
	assert.Equal(t, "back", instances["gauge"].Process)
	assert.Len(t, stats.Instances, 4)
	assert.Len(t, stats.Outputs, 4, "an inlet is no second output")
	assert.Len(t, stats.Connections, 2)

	for path, value := range map[string]string{"beacon.note": "front", "gauge.complaint": "back"} {
		param, err := s.Set(t.Context(), inspection.Assignment{Path: path, Value: value})
		require.NoError(t, err)
		assert.Equal(t, value, param.Value)
		params, err := s.Params(t.Context())
		require.NoError(t, err)
		assert.Contains(t, params, param)
	}
	_, err := s.Set(t.Context(), inspection.Assignment{Path: "beacon.level", Value: "7"})
	require.ErrorContains(t, err, "seven is unlucky")

	stream := watch(t, s.Client, inspection.Query{Ports: []string{"beacon.note", "camera.image"}, MaxSize: 100, Count: 3})
	front.tickUntilWatched(t)
	assert.Equal(t, `"front"`, string(next(t, stream).Data))
	back.tickUntilWatched(t)
	assert.Equal(t, "camera.image", next(t, stream).Port)
	front.tick(5)
	assert.Len(t, numbersLeft(t, stream), 1, "the count is of all processes")
}

func TestASplitRunOutlivesAProcess(t *testing.T) {
	s := supervise(t)
	stream := watch(t, s.Client, inspection.Query{Ports: []string{"beacon.level"}})
	front := s.start(t, "front", "camera", "gauge")
	s.start(t, "back", "beacon", "clog")
	_, err := s.Set(t.Context(), inspection.Assignment{Path: "beacon.level", Value: "2"})
	require.NoError(t, err)
	front.tickUntilWatched(t)
	assert.Equal(t, "2", string(next(t, stream).Data))

	front.stop()
	stats, instances := statsOf(t, s.Client)
	assert.Equal(t, []inspection.Process{{Name: "back", Up: true}, {Name: "front"}}, stats.Processes)
	assert.Equal(t, inspection.InstanceStats{Path: "beacon", Process: "front", State: inspection.Down}, instances["beacon"])
	assert.Equal(t, "running", instances["gauge"].State)
	_, err = s.Set(t.Context(), inspection.Assignment{Path: "beacon.level", Value: "3"})
	require.ErrorContains(t, err, "no process that is up runs beacon")

	s.start(t, "front", "camera", "gauge").tickUntilWatched(t)
	assert.Equal(t, "1.5", string(next(t, stream).Data))
}

// tickUntilWatched ends with the first tick that a relay sees.
func (r *robot) tickUntilWatched(t *testing.T) {
	eventually(t, func() bool {
		r.tick(1)
		stats, _ := statsOf(t, r.Client)
		for _, output := range stats.Outputs {
			if output.Stamp != nil {
				return true
			}
		}
		return false
	})
}

func TestCDRCrossesASplitRunWhole(t *testing.T) {
	s := supervise(t)
	front := s.start(t, "front", "camera", "gauge")
	_, err := s.Set(t.Context(), inspection.Assignment{Path: "beacon.note", Value: "a\nb"})
	require.NoError(t, err)
	stream := watch(t, s.Client, inspection.Query{Ports: []string{"beacon.note"}, CDR: true})
	front.tickUntilWatched(t)
	front.tick(1)
	for range 2 {
		sample := next(t, stream)
		assert.Equal(t, "beacon.note", sample.Port)
		assert.Equal(t, "\x00\x01\x00\x00\x04\x00\x00\x00a\nb\x00", string(sample.CDR))
	}
	_, err = s.Samples(t.Context(), inspection.Query{Ports: []string{"beacon.note"}, CDR: true, MaxSize: 1})
	require.ErrorContains(t, err, "leave max_size out")
}
