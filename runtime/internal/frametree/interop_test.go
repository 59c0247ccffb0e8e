//go:build interop

package frametree

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/rospeer"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/pose"
)

// TestInteropWithROS holds the tests of both libraries, so that the peer is compiled once.
func TestInteropWithROS(t *testing.T) {
	peer, err := rospeer.Build(t.Context(), t.TempDir(), rospeer.TF2, rospeer.URDFDOM)
	require.NoError(t, err)
	t.Run("libtf2", func(t *testing.T) { compareLookups(t, peer) })
	t.Run("urdfdom on random robots", func(t *testing.T) { compareRandomRobots(t, peer) })
	t.Run("urdfdom on TurtleBots", func(t *testing.T) { compareTurtleBots(t, peer) })
}

// script gives a tree its input, and writes the same as commands for the peer.
type script struct {
	*rand.Rand
	commands strings.Builder
	answers  []answer
}

type answer struct {
	question string
	// kind is "ok", or the name that the peer gives a failure.
	kind  string
	stamp clock.Time
	at    pose.Transform
}

type message struct {
	parent, child  string
	stamp, arrival clock.Time
	static         bool
	at             pose.Transform
}

func (r *script) vector() pose.Vector {
	return pose.Vector{X: r.NormFloat64(), Y: r.NormFloat64(), Z: r.NormFloat64()}
}

// link returns a frame's messages: with gaps, small and large turns, both signs, changes of parent and some disorder.
func (r *script) link(frame int, origin clock.Time) (messages []message) {
	m := message{child: fmt.Sprint("f", frame), stamp: origin + at(r.Float64()), static: r.IntN(4) == 0}
	m.at.Rotation = pose.AxisAngle(r.vector(), 6*r.Float64())
	// libtf2 finds the angle by an arc cosine, so it does not interpolate turns below about 3e-8.
	turn := []float64{1e-6, 0.05, 3}[r.IntN(3)]
	for end := origin + at(3+r.Float64()); m.stamp < end; m.stamp += at(0.001 + 0.3*r.Float64()) {
		if m.parent == "" || r.IntN(30) == 0 {
			m.parent = fmt.Sprint("f", max(0, frame-1-r.IntN(3)))
		}
		m.at.Translation = r.vector()
		m.at.Rotation = m.at.Rotation.Compose(pose.AxisAngle(r.vector(), turn*(0.5+r.Float64())+2*math.Pi*float64(r.IntN(2)))).Normalized()
		m.arrival = m.stamp + at(0.4*r.Float64())
		messages = append(messages, m)
		if m.static && r.IntN(2) == 0 {
			break
		}
	}
	return messages
}

func (r *script) oneTree(t *testing.T) {
	kept := []time.Duration{2 * time.Second, keep}[r.IntN(2)]
	origin := []clock.Time{1, at(1.8e9)}[r.IntN(2)]
	frames := 2 + r.IntN(10)
	tree := New(kept)
	fmt.Fprintln(&r.commands, "new", int64(kept))
	var messages []message
	for frame := 1; frame < frames; frame++ {
		if frame == 1 || r.IntN(12) > 0 {
			messages = append(messages, r.link(frame, origin)...)
		}
	}
	slices.SortStableFunc(messages, func(a, b message) int { return cmp.Compare(a.arrival, b.arrival) })
	for _, m := range messages {
		if m.static {
			require.NoError(t, tree.AddStatic(m.parent, m.child, m.at))
		} else {
			require.NoError(t, tree.Add(m.parent, m.child, m.stamp, m.at))
		}
		p, q := m.at.Translation, m.at.Rotation
		fmt.Fprintln(&r.commands, "add", m.parent, m.child, int64(m.stamp), m.static, p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W)
		for range 2 {
			stamp := []clock.Time{m.stamp, m.stamp + 1, 0, max(1, m.stamp-at(r.Float64())), max(1, m.stamp-at(2.5*r.Float64()))}[r.IntN(5)]
			r.ask(tree, fmt.Sprint("f", r.IntN(frames)), fmt.Sprint("f", r.IntN(frames)), stamp)
		}
	}
}

// ask takes the stamp 0 as tf2 does, to mean the latest.
func (r *script) ask(tree *Tree, target, source string, stamp clock.Time) {
	a := answer{question: fmt.Sprintln("lookup", target, source, int64(stamp)), stamp: stamp}
	var err error
	if stamp == 0 {
		a.at, a.stamp, err = tree.Latest(target, source)
	} else {
		a.at, err = tree.Lookup(target, source, stamp)
	}
	switch {
	case err == nil:
		a.kind = "ok"
	case errors.Is(err, ErrUnknownFrame):
		a.kind = "unknown"
	case errors.Is(err, ErrNotConnected):
		a.kind = "unconnected"
	default:
		a.kind = "extrapolation"
	}
	r.commands.WriteString(a.question)
	r.answers = append(r.answers, a)
}

func compareLookups(t *testing.T, peer rospeer.Peer) {
	run := &script{Rand: rand.New(rand.NewPCG(5, 6))}
	for range 300 {
		run.oneTree(t)
	}
	lines, err := peer.Run(t.Context(), run.commands.String())
	require.NoError(t, err)
	require.Len(t, lines, len(run.answers))
	kinds := map[string]int{}
	worst := 0.0
	for i, ours := range run.answers {
		words := strings.Fields(lines[i])
		require.Equal(t, words[0], ours.kind, "answer %d, to %s", i, ours.question)
		kinds[ours.kind]++
		if ours.kind != "ok" {
			continue
		}
		if ours.stamp != clock.Forever {
			require.Equal(t, words[1], fmt.Sprint(int64(ours.stamp)), "answer %d, to %s", i, ours.question)
		}
		off := difference(ours.at, parseTransform(t, words[2:]))
		require.Less(t, off, 1e-9, "answer %d, to %s", i, ours.question)
		worst = max(worst, off)
	}
	for _, kind := range []string{"ok", "unknown", "unconnected", "extrapolation"} {
		assert.Greater(t, kinds[kind], 100, kind)
	}
	t.Logf("%v; the largest difference is %.1g", kinds, worst)
}

func difference(a, b pose.Transform) float64 {
	off := a.Between(b)
	return max(off.Translation.Length(), off.Rotation.Angle())
}

func parseNumbers(t *testing.T, words []string) (numbers []float64) {
	for _, word := range words {
		number, err := strconv.ParseFloat(word, 64)
		require.NoError(t, err)
		numbers = append(numbers, number)
	}
	return numbers
}

func parseTransform(t *testing.T, words []string) pose.Transform {
	n := parseNumbers(t, words)
	return pose.Transform{Translation: pose.Vector{X: n[0], Y: n[1], Z: n[2]}, Rotation: pose.Quaternion{X: n[3], Y: n[4], Z: n[5], W: n[6]}}
}
