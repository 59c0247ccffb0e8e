package frametree

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
)

// tenths returns stamps at 10 Hz, with both ends.
func tenths(from, to float64) (seconds []float64) {
	for i := math.Round(from * 10); i <= math.Round(to*10); i++ {
		seconds = append(seconds, i/10)
	}
	return seconds
}

func TestOldSamplesAreForgotten(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "a", "b", tenths(0, 50)...)
	finds(t, tree, "a", "b", 40, 40)
	fails(t, tree, "a", "b", 39.99, ErrTooEarly, Never)
}

func TestSamplesOutOfOrderAreInserted(t *testing.T) {
	tree := New(keep)
	stamps := tenths(0, 9)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(stamps), func(i, j int) { stamps[i], stamps[j] = stamps[j], stamps[i] })
	for _, s := range stamps {
		require.NoError(t, tree.Add("a", "b", at(s), along(s*s)))
	}
	for _, s := range stamps {
		finds(t, tree, "a", "b", s, s*s)
	}
	require.NoError(t, tree.Add("a", "b", at(9), along(1)))
	finds(t, tree, "a", "b", 9, 1)
	assert.Zero(t, tree.Jumps())
}

func TestOneWildStampDoesNoHarm(t *testing.T) {
	for _, wild := range []clock.Time{0, at(80), at(130), at(1.8e9), math.MaxInt64, math.MinInt64} {
		tree := New(keep)
		drive(t, tree, "a", "b", tenths(100, 110)...)
		drive(t, tree, "b", "c", tenths(100, 110.1)...)
		require.NoError(t, tree.Add("a", "b", wild, along(-1)))
		finds(t, tree, "a", "b", 100, 100)
		fails(t, tree, "a", "b", 110.05, ErrTooLate, Later)
		assert.Equal(t, at(110), latest(t, tree, "a", "c"))

		refusedFor(t, StrayStamp, tree.Add("a", "b", at(110.1), along(110.1)))
		finds(t, tree, "a", "b", 100.1, 100.1)
		finds(t, tree, "a", "b", 110.05, 110.05)
		assert.Equal(t, at(110.1), latest(t, tree, "a", "b"))
		assert.Equal(t, [Reasons]uint64{StrayStamp: 1}, tree.Refused())
		assert.Zero(t, tree.Jumps())
	}
}

func TestAWildStampThatWasBelievedIsUndone(t *testing.T) {
	for name, before := range map[string][]float64{"the first": {1.8e9}, "within what is kept": {0, 0.5, 6}} {
		tree := New(keep)
		drive(t, tree, "a", "b", before...)
		drive(t, tree, "a", "b", tenths(1, 2)...)
		assert.Equal(t, at(2), latest(t, tree, "a", "b"), name)
		finds(t, tree, "a", "b", 1, 1)
		fails(t, tree, "a", "b", 3, ErrTooLate, Later)
	}
}

func TestALoopedRecordingLosesNoLookup(t *testing.T) {
	for _, length := range []float64{3, 12, 60} {
		tree := New(keep)
		for range 3 {
			for i, s := range tenths(0, length) {
				drive(t, tree, "a", "b", s)
				require.NotEqual(t, Never, tree.Outlook("a", "b", at(s+0.05)))
				drive(t, tree, "b", "c", s)
				finds(t, tree, "a", "c", max(s-0.05, 0), 2*max(s-0.05, 0))
				if i >= proofPlainJump-1 {
					require.Equal(t, at(s), latest(t, tree, "a", "c"))
				}
			}
		}
		assert.Equal(t, uint64(4), tree.Jumps())
		assert.Zero(t, tree.Refused())
	}
}

func TestARestartedSimulationLeavesNothingOfTheLastRun(t *testing.T) {
	tree := New(keep)
	for _, s := range tenths(0, 5) {
		require.NoError(t, tree.Add("a", "b", at(s+0.03), along(-1)))
	}
	drive(t, tree, "a", "b", tenths(0, 1)...)
	finds(t, tree, "a", "b", 0.03, 0.03)
	fails(t, tree, "a", "b", 2, ErrTooLate, Later)
}

func TestALinkComesBackAfterASilence(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "a", "b", 0, 1, 100)
	assert.Equal(t, at(100), latest(t, tree, "a", "b"))
	drive(t, tree, "a", "b", 101)
	finds(t, tree, "a", "b", 100.5, 100.5)
	fails(t, tree, "a", "b", 50, ErrTooEarly, Never)
	assert.Zero(t, tree.Refused())
}

func TestAnyStampsLeaveALinkInOrderAndAbleToRecover(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		tree := New(keep)
		stamp := clock.Time(0)
		for range 100 {
			stamp += []clock.Time{0, at(0.1), at(0.1), at(0.1), at(-0.3), at(-4), at(11), at(-30), clock.Time(random.Uint64())}[random.IntN(9)]
			_ = tree.Add("a", "b", stamp, identity)
			require.Equal(t, Ready, tree.Outlook("a", "b", stamp))
			link := tree.find("b").moving
			for i, s := range link.held.series[1:] {
				require.Less(t, int64(link.held.series[i].stamp), int64(s.stamp))
			}
			require.Less(t, len(link.trial.series), proofAnyJump)
			latest(t, tree, "a", "b")
		}
		for _, s := range tenths(0, 2) {
			_ = tree.Add("a", "b", at(s), identity)
		}
		require.InDelta(t, 2, latest(t, tree, "a", "b").Seconds(), disorder.Seconds())
	}
}
