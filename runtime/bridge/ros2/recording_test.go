package ros2

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// record runs a system while a scene is played, and returns the file and what the leaves did.
func (l *lab) record(root func(*wire.Scope), configuration string, scene func()) (path string, did []string) {
	path = filepath.Join(l.TempDir(), "run.mcap")
	r := l.start(root, configuration, "--record "+path)
	l.settle()
	scene()
	l.settle()
	r.cancel()
	l.succeeds(r)
	l.heard.take()
	return path, l.did.take()
}

// repeats holds that a recording verifies, with its configuration and without, and that its replay does the same again.
func (l *lab) repeats(root func(*wire.Scope), configuration, path string, did []string) {
	l.Helper()
	for _, given := range []string{configuration, ""} {
		output := l.succeeds(l.start(root, given, "--verify --replay "+path))
		assert.Regexp(l, `verified \d+ activations? of`, output)
		assert.NotContains(l, output, "not in the recording")
		assert.Equal(l, did, l.did.take())
	}
	output := l.succeeds(l.start(root, configuration, "--replay "+path))
	assert.Contains(l, output, "the bridge to ROS 2 is off")
	assert.NotContains(l, output, "WARN")
	assert.Equal(l, did, l.did.take())
	assert.Empty(l, l.heard.take())
}

func (l *lab) numbers(name string) (scene func()) {
	write := l.publisher(name, wire.Float64.Spec, rosnode.Default)
	return func() {
		for _, x := range []float64{2, 4} {
			write(encode(wire.Float64, x))
			l.settle()
		}
	}
}

func TestSamplesFromROSAreRecorded(t *testing.T) {
	inLab(t, func(l *lab) {
		root := robot(parts{"doubler": l.doubler})
		l.listen(l.ros, "/out", rosnode.Default)
		path, did := l.record(root, doubling, l.numbers("/in"))
		assert.Equal(t, []string{"/in 2", "/in 4"}, did)
		l.repeats(root, doubling, path, did)

		r := l.start(root, "connections: [/other -> doubler.in, doubler.out -> /out]", "--verify --replay "+path)
		assert.Contains(t, r.wait(), "/in -> doubler.in was connected")
		assert.NotZero(t, r.status)
	})
}

func TestAROSNameThatIsSpelledLikeAnOutputHasItsOwnChannel(t *testing.T) {
	inLab(t, func(l *lab) {
		const configuration = "connections: [/doubler/out -> doubler.in]"
		root := robot(parts{"doubler": l.doubler})
		path, did := l.record(root, configuration, l.numbers("/doubler/out"))
		assert.Len(t, did, 2)
		l.repeats(root, configuration, path, did)
	})
}

func TestCallsAreRecorded(t *testing.T) {
	inLab(t, func(l *lab) {
		const configuration = "connections: [/halve -> halve]"
		ask := caller(l, "/halve", halve)
		path, did := l.record(l.provider, configuration, func() { ask(encode(wire.Float64, 8)) })
		assert.Equal(t, []string{"halve 8"}, did)
		l.repeats(l.provider, configuration, path, did)
	})
	inLab(t, func(l *lab) {
		l.serveHalve()
		path, did := l.record(l.asker, asking, l.numbers("/in"))
		assert.Equal(t, []string{"1", "2"}, did)
		l.repeats(l.asker, asking, path, did)
	})
}

func TestGoalsAreRecorded(t *testing.T) {
	inLab(t, func(l *lab) {
		send := l.sender(l.ros)
		path, did := l.record(l.mover(spec.Preempt), serving, func() {
			send("first")
			send("second").Cancel()
			l.settle()
			send("succeed")
		})
		assert.Len(t, did, 5)
		l.repeats(l.mover(spec.Preempt), serving, path, did)
	})
	inLab(t, func(l *lab) {
		l.serveMove(l.ros)
		order := l.orderer()
		var did []string
		path, _ := l.record(l.supervisor, supervising, func() { did = append(order("succeed"), order("abort")...) })
		assert.Len(t, did, 3)
		l.repeats(l.supervisor, supervising, path, did)
	})
}

func TestVirtualTimeJoinsOnlyIfAllowed(t *testing.T) {
	inLab(t, func(l *lab) {
		root := robot(parts{"doubler": l.doubler})
		scene, out := l.numbers("/in"), l.listen(l.ros, "/out", rosnode.Default)
		r := l.start(root, doubling, "--virtual-time --speed 1 --for 5s")
		l.settle()
		assert.Empty(t, out.State().Peers)
		assert.Contains(t, l.succeeds(r), "--allow-ros2 turns it on")

		r = l.start(root, doubling, "--virtual-time --speed 1 --for 5s --allow-ros2")
		l.settle()
		scene()
		l.succeeds(r)
		assert.Equal(t, []string{"/out 4", "/out 8"}, l.heard.take())
	})
}

func TestAReplayThatIsAllowedPublishesWhatWasRecorded(t *testing.T) {
	inLab(t, func(l *lab) {
		root := robot(parts{"counter": counter(wire.Float64)})
		path, _ := l.record(root, "", func() { time.Sleep(50 * time.Millisecond) })
		l.listen(l.ros, "/n", rosnode.Default)
		l.succeeds(l.start(root, "connections: [counter.out -> /n]", "--speed 1 --allow-ros2 --replay "+path))
		assert.Subset(t, l.heard.take(), []string{"/n 2", "/n 6", "/n 0"})
	})
}

func TestCallsAndGoalsFromROSReachVirtualTime(t *testing.T) {
	inLab(t, func(l *lab) {
		const configuration = "connections: [/halve -> provider.halve, /move -> mover.move]"
		root := robot(parts{"provider": l.provider, "mover": l.mover(spec.Preempt)})
		ask := caller(l, "/halve", halve)
		send := l.sender(l.ros)
		path := filepath.Join(l.TempDir(), "run.mcap")
		r := l.start(root, configuration, "--virtual-time --speed 1 --for 5s --allow-ros2 --record "+path)
		l.settle()
		ask(encode(wire.Float64, 8))
		l.settle()
		send("stay").Cancel()
		l.succeeds(r)
		assert.Equal(t, []string{"4", "stay at 0.5", "stay canceled"}, l.heard.take())
		l.repeats(root, configuration, path, l.did.take())
	})
}
