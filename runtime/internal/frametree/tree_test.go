package frametree

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/pose"
)

const keep = 10 * time.Second

func at(seconds float64) clock.Time { return clock.Time(math.Round(seconds * 1e9)) }

func along(x float64) pose.Transform { return pose.Planar{X: x}.Transform() }

// drive adds samples in which the child is as many metres along as the stamp has seconds.
func drive(t *testing.T, tree *Tree, parent, child string, seconds ...float64) {
	t.Helper()
	for _, s := range seconds {
		require.NoError(t, tree.Add(parent, child, at(s), along(s)))
	}
}

func finds(t *testing.T, tree *Tree, target, source string, seconds, x float64) {
	t.Helper()
	require.Equal(t, Ready, tree.Outlook(target, source, at(seconds)))
	got, err := tree.Lookup(target, source, at(seconds))
	require.NoError(t, err)
	require.InDelta(t, x, got.Translation.X, 1e-9)
}

func fails(t *testing.T, tree *Tree, target, source string, seconds float64, kind error, outlook Outlook) {
	t.Helper()
	_, err := tree.Lookup(target, source, at(seconds))
	require.ErrorIs(t, err, kind)
	require.Equal(t, outlook, tree.Outlook(target, source, at(seconds)))
}

func latest(t *testing.T, tree *Tree, target, source string) clock.Time {
	t.Helper()
	_, stamp, err := tree.Latest(target, source)
	require.NoError(t, err)
	return stamp
}

func refusedFor(t *testing.T, reason Reason, err error) {
	t.Helper()
	var refusal *Refusal
	require.ErrorAs(t, err, &refusal)
	require.Equal(t, reason, refusal.Reason, err)
}

func TestLookupsTakePointsFromSourceToTarget(t *testing.T) {
	tree := New(keep)
	require.NoError(t, tree.Fix("base", "laser", pose.Transform{Translation: pose.Vector{X: 1}}))
	require.NoError(t, tree.Fix("odom", "dock", along(5)))
	require.NoError(t, tree.Add("odom", "base", 0, along(0)))
	require.NoError(t, tree.Add("/odom", "/base", at(2), pose.Planar{X: 2, Theta: 2}.Transform()))
	finds(t, tree, "odom", "laser", 0, 1)
	finds(t, tree, "odom", "/laser", 1, 1+math.Cos(1))
	finds(t, tree, "dock", "laser", 1, math.Cos(1)-4)
	finds(t, tree, "laser", "dock", 0, 4)
	finds(t, tree, "laser", "base", 99, -1)
	finds(t, tree, "nowhere", "nowhere", 99, 0)
	assert.Equal(t, at(2), latest(t, tree, "dock", "laser"))
	assert.Equal(t, clock.Forever, latest(t, tree, "base", "laser"))
}

func TestFailuresNameTheLinkAndTheTimes(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "map", "odom", 1, 2)
	drive(t, tree, "odom", "base", 0, 3)
	drive(t, tree, "base", "arm", 2.5, 4)
	drive(t, tree, "table", "cup", 0, 9)
	for _, c := range []struct {
		target, source string
		seconds        float64
		kind           error
		outlook        Outlook
		message        string
	}{
		{"map", "base", 2.5, ErrTooLate, Later, `"base" in "map" at 2.5s: too late for the link from "map" to "odom", which holds 1s to 2s`},
		{"base", "map", 0, ErrTooEarly, Never, `at 0s: too early for the link from "map" to "odom", which holds 1s to 2s`},
		{"arm", "map", 2.2, ErrTooEarly, Never, `too early for the link from "base" to "arm"`},
		{"odom", "base", 3.5, ErrTooLate, Later, `from "odom" to "base", which holds 0s to 3s`},
		{"map", "lsaer\x1b", 1, ErrUnknownFrame, Later, `unknown frame "lsaer\x1b"`},
		{"", "", 1, ErrUnknownFrame, Never, `unknown frame ""`},
		{"base", "cup", 1, ErrNotConnected, Later, `their trees have the roots "table" and "map"`},
	} {
		fails(t, tree, c.target, c.source, c.seconds, c.kind, c.outlook)
		_, err := tree.Lookup(c.target, c.source, at(c.seconds))
		require.ErrorContains(t, err, c.message)
	}
	finds(t, tree, "odom", "arm", 3, 6)
	for source, kind := range map[string]error{"arm": ErrTooEarly, "cup": ErrNotConnected, "saucer": ErrUnknownFrame} {
		_, _, err := tree.Latest("map", source)
		require.ErrorIs(t, err, kind)
	}
}

func TestBadSamplesAreRefusedAndCounted(t *testing.T) {
	tree := New(keep)
	require.NoError(t, tree.Fix("base", "laser", along(1)))
	drive(t, tree, "odom", "base", 1)
	var want [Reasons]uint64
	for _, c := range []struct {
		parent, child string
		at            pose.Transform
		reason        Reason
	}{
		{"a", "b", along(math.NaN()), NotFinite},
		{"base", "laser", along(math.NaN()), NotFinite},
		{"a", "b", pose.Transform{Rotation: pose.Quaternion{W: math.Inf(1)}}, NotFinite},
		{"a", "b", pose.Transform{}, NotNormalized},
		{"a", "b", pose.Transform{Rotation: pose.Quaternion{Z: 1, W: 1}}, NotNormalized},
		{"", "b", along(0), BadName},
		{"a", "/", along(0), BadName},
		{"a", strings.Repeat("b", maxName+1), along(0), BadName},
		{"a", "/a", along(0), OwnParent},
		{"laser", "odom", along(0), Cycle},
		{"base", "laser", along(1.01), ContradictsFixed},
		{"base", "laser", pose.Planar{X: 1, Theta: 0.01}.Transform(), ContradictsFixed},
		{"odom", "laser", along(1), ContradictsFixed},
	} {
		refusedFor(t, c.reason, tree.Add(c.parent, c.child, at(2), c.at))
		refusedFor(t, c.reason, tree.AddStatic(c.parent, c.child, c.at))
		want[c.reason] += 2
	}
	require.NoError(t, tree.Add("base", "laser", at(2), along(1.00001)))
	refusedFor(t, Cycle, tree.Fix("laser", "base", along(0)))
	assert.Equal(t, want, tree.Refused())
	assert.Len(t, tree.frames, 3)
	finds(t, tree, "odom", "laser", 1, 2)
}

func TestARoundedQuaternionIsNormalized(t *testing.T) {
	tree := New(keep)
	require.NoError(t, tree.Add("a", "b", 0, pose.Transform{Rotation: pose.Quaternion{Z: 0.707, W: 0.707}}))
	got, err := tree.Lookup("a", "b", 0)
	require.NoError(t, err)
	assert.InDelta(t, 1, got.Apply(pose.Vector{X: 1}).Y, 1e-15)
}

func TestStaticLinksHoldForAllTime(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "a", "b", 1)
	require.NoError(t, tree.AddStatic("a", "b", along(7)))
	finds(t, tree, "a", "b", -1000, 7)
	require.NoError(t, tree.AddStatic("c", "b", along(8)))
	finds(t, tree, "c", "b", 1000, 8)
	refusedFor(t, ContradictsFixed, tree.Add("c", "b", 0, along(9)))
}

func TestAFrameChangesItsParent(t *testing.T) {
	tree := New(keep)
	require.NoError(t, tree.Fix("table", "hand", along(100)))
	drive(t, tree, "table", "cup", 0, 1)
	drive(t, tree, "hand", "cup", 2, 3)
	finds(t, tree, "table", "cup", 1.9, 1)
	finds(t, tree, "table", "cup", 2.5, 102.5)
}

func TestACycleInThePastEndsALookup(t *testing.T) {
	tree := New(keep)
	drive(t, tree, "a", "b", 0)
	drive(t, tree, "root", "b", 2)
	drive(t, tree, "root", "a", 0)
	drive(t, tree, "root", "b", 0.5)
	drive(t, tree, "b", "a", 1, 2)
	drive(t, tree, "a", "b", 0.9)
	fails(t, tree, "root", "a", 1.5, ErrNotConnected, Later)
	finds(t, tree, "root", "a", 2, 4)
}

func TestMemoryIsBounded(t *testing.T) {
	tree := New(time.Hour)
	for link := range 18 {
		name := fmt.Sprint(link)
		for i := range maxLinkSamples + 10 {
			if err := tree.Add("root", name, clock.Time(i), identity); err != nil {
				require.NoError(t, err)
			}
		}
		assert.Equal(t, clock.Time(maxLinkSamples+9), latest(t, tree, "root", name))
	}
	stored := 0
	for _, f := range tree.frames[1:] {
		require.LessOrEqual(t, len(f.moving.held.storage), maxLinkSamples)
		stored += len(f.moving.held.storage) - minLinkSamples
	}
	assert.LessOrEqual(t, stored, maxTreeSamples)

	for i := len(tree.frames); i < maxFrames; i++ {
		require.NoError(t, tree.AddStatic("root", fmt.Sprint("tag", i), identity))
	}
	refusedFor(t, TooManyFrames, tree.Add("root", "another", 0, identity))
	require.NoError(t, tree.Add("root", "0", at(1), identity))
}

// sixLinks is the tree of the benchmark, which internal/rospeer gives to libtf2 too: ten seconds at 100 Hz.
func sixLinks(tb testing.TB) *Tree {
	tree := New(keep)
	for i := range 1001 {
		for link := range 6 {
			turned := pose.Transform{Translation: pose.Vector{X: 0.3, Z: 0.1}, Rotation: pose.RPY(0.1*float64(link), 0.2, 0.01*float64(i))}
			require.NoError(tb, tree.Add(fmt.Sprint("link", link), fmt.Sprint("link", link+1), at(1+0.01*float64(i)), turned))
		}
	}
	return tree
}

func TestASettledTreeAllocatesNothing(t *testing.T) {
	tree := sixLinks(t)
	stamp := at(11)
	assert.Zero(t, testing.AllocsPerRun(1, func() {
		for range 3000 {
			stamp += at(0.01)
			_ = tree.Add("link5", "link6", stamp, identity)
			_, _ = tree.Lookup("link5", "link0", at(5.005))
			_, _, _ = tree.Latest("link0", "link5")
			tree.Outlook("link0", "link6", stamp)
		}
	}))
}

// BenchmarkLookup asks for times in the last 50 ms, where libtf2 is at its quickest.
func BenchmarkLookup(b *testing.B) {
	tree := sixLinks(b)
	newest := at(11)
	for i := 0; b.Loop(); i++ {
		if _, err := tree.Lookup("link0", "link6", newest-clock.Time(1+i%1000*50_000)); err != nil {
			b.Fatal(err)
		}
	}
}
