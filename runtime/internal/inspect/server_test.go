package inspect_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/inspection"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestGraphAndCounters(t *testing.T) {
	r := start(t)
	r.tick(10)
	graph, err := r.Graph(t.Context())
	require.NoError(t, err)
	assert.Equal(t, testrobot.Period, graph.Instances[1].Period)
	assert.Equal(t, inspection.Connection{From: "beacon.level", To: "clog.level", Type: "float64", Buffer: 4, Overflow: "drop_oldest"}, graph.Connections[1])

	stats, instances := statsOf(t, r.Client)
	assert.EqualValues(t, 10*testrobot.Period, stats.Now)
	assert.EqualValues(t, 10, instances["gauge"].Activations)
	assert.Contains(t, stats.Outputs, inspection.OutputStats{Path: "gauge.double", Written: 10})
	assert.Contains(t, stats.Connections, inspection.ConnectionStats{
		From: "beacon.level", To: "clog.level", Written: 10, Dropped: 6, Queued: 4, Reasons: map[string]uint64{"overflow": 6},
	})
}

func TestCallbacksAreTimedOnlyOnRequest(t *testing.T) {
	r := start(t)
	r.tick(5)
	_, instances := statsOf(t, r.Client)
	assert.Empty(t, instances["gauge"].Callbacks)

	_, err := r.Stats(t.Context(), true)
	require.NoError(t, err)
	r.tick(3)
	_, instances = statsOf(t, r.Client)
	require.Len(t, instances["gauge"].Callbacks, 2)
	assert.EqualValues(t, 3, instances["gauge"].Callbacks[0].Calls)
}

func TestStreams(t *testing.T) {
	r := start(t)
	level := []string{"beacon.level"}
	counted := watch(t, r.Client, inspection.Query{Ports: level, Count: 3})
	spaced := watch(t, r.Client, inspection.Query{Ports: level, MinPeriod: 4 * testrobot.Period})
	byInputs := watch(t, r.Client, inspection.Query{Ports: []string{"gauge.level", "clog.level"}})
	small := watch(t, r.Client, inspection.Query{Ports: []string{"camera.image"}, MaxSize: 100})
	refreshed := watch(t, r.Client, inspection.Query{Ports: level, Refresh: time.Hour})
	r.tick(1)
	line, err := byInputs.Line()
	require.NoError(t, err)
	assert.JSONEq(t, `{"port": "beacon.level", "seq": 1, "stamp": 10000000, "data": 1.5}`, string(line))
	assert.EqualValues(t, 1, next(t, refreshed).Seq)
	image := next(t, small)
	assert.Nil(t, image.Data)
	assert.Greater(t, image.Size, 3*testrobot.Side*testrobot.Side)

	r.tick(9)
	assert.Equal(t, []uint64{1, 2, 3}, numbersLeft(t, counted))
	stats, _ := statsOf(t, r.Client)
	assert.Contains(t, stats.Outputs, inspection.OutputStats{Path: "beacon.level", Written: 10, Stamp: new(int64(10 * testrobot.Period))})
	r.stop()
	assert.Equal(t, []uint64{1, 5, 9}, numbersLeft(t, spaced))
	assert.Equal(t, []uint64{2, 3, 4, 5, 6, 7, 8, 9, 10}, numbersLeft(t, byInputs))
	assert.Equal(t, []uint64{10}, numbersLeft(t, refreshed), "the last of a burst")
}

func TestAViewerStartsALeafOnDemandUnlessItIsPassive(t *testing.T) {
	r := start(t)
	cameraIs := func(state string) bool {
		r.tick(1)
		_, instances := statsOf(t, r.Client)
		return instances["camera"].State == state
	}
	watch(t, r.Client, inspection.Query{Passive: []string{"camera.image"}, MaxSize: 1})
	assert.True(t, cameraIs("idle"))
	stream := watch(t, r.Client, inspection.Query{Ports: []string{"camera.image"}})
	assert.True(t, cameraIs("running"))
	require.NoError(t, stream.Close())
	eventually(t, func() bool { return cameraIs("idle") })
}

func TestAViewerThatDoesNotReadLosesSamplesAndHoldsNothingUp(t *testing.T) {
	const images = 5000 // far more than the backlog and the sockets hold
	r := start(t)
	query := inspection.Query{Ports: []string{"camera.image"}}
	slow := watch(t, r.Client, query)
	watch(t, r.Client, query) // this one never reads, and must not keep the program from ending
	r.tick(images)
	_, instances := statsOf(t, r.Client)
	assert.EqualValues(t, images, instances["camera"].Activations)

	var accounted uint64
	for sample := next(t, slow); accounted < images; sample = next(t, slow) {
		accounted += 1 + sample.Dropped
		require.Equal(t, sample.Seq, accounted)
		if r.tick(1); sample.Dropped > 0 {
			return
		}
	}
	t.Error("nothing was dropped")
}

func TestSet(t *testing.T) {
	r := start(t)
	stream := watch(t, r.Client, inspection.Query{Ports: []string{"gauge.double"}})
	param, err := r.Set(t.Context(), inspection.Assignment{Path: "beacon.level", Value: "2.50"})
	require.NoError(t, err)
	assert.Equal(t, inspection.Param{Path: "beacon.level", Type: "float64", Value: "2.5", Min: "0", Max: "10", Unit: "m", Tunable: true}, param)

	for assignment, why := range map[inspection.Assignment]string{
		{Path: "beacon.level", Value: "11"}:   "must be at most 10",
		{Path: "beacon.level", Value: "high"}: "must be a number",
		{Path: "beacon.level", Value: "7"}:    "beacon rejects the change: seven is unlucky",
		{Path: "beacon.serial", Value: "1"}:   "is not tunable",
		{Path: "beacon.levle", Value: "1"}:    `did you mean "beacon.level"?`,
		{Path: "size", Value: "1"}:            "belongs to the composite Robot",
	} {
		_, err := r.Set(t.Context(), assignment)
		require.ErrorContains(t, err, why)
	}
	r.tick(1)
	assert.Equal(t, "5", string(next(t, stream).Data))
}

func TestRefusals(t *testing.T) {
	r := start(t, "gauge")
	for why, query := range map[string]inspection.Query{
		"name a port":                                {},
		`did you mean "beacon.note"?`:                {Ports: []string{"beacon.not"}},
		"no output sends samples through clog.never": {Ports: []string{"clog.never"}},
		"gauge.double does not run in this process":  {Ports: []string{"gauge.double"}},
		"count must be a whole number":               {Ports: []string{"beacon.note"}, Count: -1},
	} {
		_, err := r.Samples(t.Context(), query)
		require.ErrorContains(t, err, why)
	}
	_, err := inspection.Client{Address: r.Address, Token: "guess"}.Params(t.Context())
	var refusal *inspection.Error
	require.ErrorAs(t, err, &refusal)
	assert.Equal(t, http.StatusUnauthorized, refusal.Status)
}
