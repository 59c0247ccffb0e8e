package frametree

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// localize plays odometry at 50 Hz, and the map's link, which stays at x, at 1 Hz with a lead on its stamps. Once both
// could show a jump, it calls check after each step, with the newest stamp of the map's link.
func localize(t *testing.T, tree *Tree, length, phase, lead, x float64, check func(now, reached float64)) {
	reached := math.NaN()
	for i := range int(length * 50) {
		now := float64(i) / 50
		if i%50 == int(phase*50) {
			reached = now + lead
			require.NoError(t, tree.Add("map", "odom", at(reached), along(x)))
		}
		drive(t, tree, "odom", "base", now)
		if !math.IsNaN(reached) && i >= proofPlainJump {
			check(now, reached)
		}
	}
}

func TestASlowLinkJumpsWithAFastOne(t *testing.T) {
	for _, length := range []float64{4, 12, 60} {
		for _, lead := range []float64{1, 0, -0.3} {
			for _, phases := range [][]float64{{0.4, 0.4}, {0.4, 0.7}, {0.4, 0}} {
				tree := New(keep)
				for run, phase := range phases {
					x := float64(100 * run)
					localize(t, tree, length, phase, lead, x, func(now, reached float64) {
						require.Equal(t, at(reached), latest(t, tree, "map", "odom"), "%v s, lead %v, phases %v", length, lead, phases)
						require.Equal(t, Later, tree.Outlook("map", "odom", at(reached+0.01)))
						if common := min(now, reached); common >= max(phase+lead, 0) {
							require.Equal(t, at(common), latest(t, tree, "map", "base"))
							finds(t, tree, "map", "base", common, x+common)
						}
					})
				}
				assert.Zero(t, tree.Refused())
			}
		}
	}
}

func TestAJumpLeavesLinksWithAnotherClockAlone(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "a", "restarts", tenths(0, 5)...)
	drive(t, tree, "a", "steady", tenths(0, 5)...)
	drive(t, tree, "a", "far", tenths(100, 105)...)
	drive(t, tree, "a", "restarts", tenths(0, 1)...)
	drive(t, tree, "a", "steady", 5.1, 1.05)
	drive(t, tree, "a", "far", 101.05)
	assert.Equal(t, at(5.1), latest(t, tree, "a", "steady"))
	assert.Equal(t, at(105), latest(t, tree, "a", "far"))
	assert.Equal(t, uint64(1), tree.Jumps())
}

func TestALateSecondWriterLeavesNoHole(t *testing.T) {
	for _, delay := range []float64{2, 2.05, 30} {
		tree := New(keep)
		add := func(seconds []float64, delay float64) {
			for _, s := range seconds {
				require.NoError(t, tree.Add("a", "b", at(s-delay), along((s-delay)*(s-delay))))
			}
		}
		add(tenths(90, 99.9), 0)
		for second := 100.0; second < 120; second++ {
			burst := tenths(second, second+0.9)
			add(burst, 0)
			for _, s := range tenths(second-8, second+0.9) {
				got, err := tree.Lookup("a", "b", at(s))
				require.NoError(t, err)
				require.InDelta(t, s*s, got.Translation.X, 0.003, "as near as samples at 10 Hz allow")
			}
			add(burst, delay)
		}
	}
}

func TestASteadilyLateLinkOnlyHoldsLatestBack(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "odom", "base", 0)
	for _, s := range tenths(3, 30) {
		drive(t, tree, "odom", "base", s)
		drive(t, tree, "map", "odom", s-3)
		require.Equal(t, at(s-3), latest(t, tree, "map", "base"))
		fails(t, tree, "map", "base", s, ErrTooLate, Later)
	}
	assert.Zero(t, tree.Jumps())
}
