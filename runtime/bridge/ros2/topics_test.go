package ros2

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// reading has a header, and a bound on its frame's name.
type reading struct {
	stamp rt.Time
	frame string
	value float64
}

var readingType = wire.Type[reading]{
	Spec: &spec.Type{Kind: spec.Struct, Name: "Reading", Fields: []spec.Field{
		{Name: "header", Type: &spec.Type{Kind: spec.Struct, Name: "Head", Fields: []spec.Field{
			{Name: "stamp", Type: wire.Time.Spec}, {Name: "frame_id", Type: wire.BoundedString(4).Spec},
		}}},
		{Name: "value", Type: wire.Float64.Spec},
	}},
	Encode: func(e *cdr.Encoder, v *reading) {
		cdr.PutTime(e, v.stamp)
		cdr.PutString(e, v.frame)
		cdr.Put(e, v.value)
	},
	Decode: func(d *cdr.Decoder, v *reading) {
		cdr.GetTime(d, &v.stamp)
		cdr.GetString(d, &v.frame, 4)
		cdr.Get(d, &v.value)
	},
}

// counter writes 1, 2, 3 and so on, ten times a second, and 0 when it stops.
func counter(t wire.Type[float64]) func(*wire.Scope) {
	return func(s *wire.Scope) {
		c, n := new(code), 0.0
		s.Leaf("Counter", c, func() { n = 0 })
		s.Run(spec.Run{Period: spec.Every(100 * time.Millisecond)})
		out := wire.Output(s, "out", t)
		c.step = func() {
			n++
			out.Write(n)
		}
		c.stop = func() { out.Write(0) }
	}
}

// doubler notes each number, and writes twice as much.
func (l *lab) doubler(s *wire.Scope) {
	s.Leaf("Doubler", new(code), func() {})
	out := wire.Output(s, "out", wire.Float64)
	wire.Input(s, "in", wire.Float64, "OnIn", func(msg *rt.Msg[float64]) error {
		l.did.add("%s %v", msg.Source, msg.Data)
		out.Write(2 * msg.Data)
		return nil
	})
}

const doubling = "connections: [/in -> doubler.in, doubler.out -> /out]"

func TestSamplesCrossBothWaysAndTheRunStaysAliveForThem(t *testing.T) {
	inLab(t, func(l *lab) {
		write := l.publisher("/in", wire.Float64.Spec, rosnode.Default)
		out := l.listen(l.ros, "/out", rosnode.Default)
		r := l.start(robot(parts{"doubler": l.doubler}), doubling, "--stats")
		time.Sleep(time.Minute)
		require.True(t, r.running(), r.printed())
		assert.Equal(t, []string{"/bot at 10.0.0.2"}, out.State().Peers)
		write(encode(wire.Float64, 1.5))
		write(encode(wire.Float64, 2))
		l.settle()
		assert.Equal(t, []string{"/in 1.5", "/in 2"}, l.did.take())
		assert.Equal(t, []string{"/out 3", "/out 4"}, l.heard.take())

		output := r.stop()
		assert.Zero(t, r.status)
		assert.Contains(t, output, "\n/in -> doubler.in 2 2 0 0\n")
		assert.Contains(t, output, "\nROS 2 node /bot in domain 0; malformed packets: 0; refused for lack of room: 0\n")
		assert.Contains(t, output, "\n/in subscriber doubler.in 1 2 0\n")
		assert.Contains(t, output, "\n/out publisher doubler.out 1 2 0\n")
		assert.NotContains(t, output, "WARN")
		l.settle()
		assert.Empty(t, out.State().Peers, "it has said goodbye")
	})
}

func TestASampleIsStampedFromItsHeaderAndCheckedLikeAnyOther(t *testing.T) {
	inLab(t, func(l *lab) {
		write := l.publisher("/reading", readingType.Spec, rosnode.Default)
		r := l.start(func(s *wire.Scope) {
			leaf := s.Leaf("Gauge", new(code), func() {})
			wire.Input(s, "in", readingType, "OnIn", func(msg *rt.Msg[reading]) error {
				l.did.add("number %d is %v, and %s old", msg.Seq, msg.Data.value, leaf.Now().Sub(msg.Stamp).Round(time.Second))
				return nil
			})
		}, "connections: [{from: /reading, to: in, max_age: 1m}]", "--stats")
		l.settle()
		now := rt.Time(time.Now().UnixNano())
		bigEndian := binary.BigEndian.AppendUint32([]byte{0, 0, 0, 3}, uint32(now/1e9-9)) // with bits among its options
		bigEndian = append(bigEndian, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0)
		bigEndian = binary.BigEndian.AppendUint64(bigEndian, math.Float64bits(3))

		write(encode(readingType, reading{now.Add(-5 * time.Second), "base", 1}))
		write(encode(readingType, reading{0, "", 2}))
		write(encode(readingType, reading{now, "too long", -1}))
		write(encode(readingType, reading{now, "", -2})[:16])
		write(append(encode(readingType, reading{now, "", -3}), make([]byte, 8)...))
		write(append(bigEndian, 0, 0, 0, 0))
		write(encode(readingType, reading{now.Add(-time.Hour), "", -4}))
		l.settle()
		assert.Equal(t, []string{"number 1 is 1, and 5s old", "number 2 is 2, and 0s old", "number 3 is 3, and 9s old"}, l.did.take())
		output := r.stop()
		assert.Contains(t, output, "/reading -> in 7 3 0 4 (malformed 3, max_age 1)\n")
		assert.Contains(t, output, "/reading subscriber in 1 4 3 (malformed 3)\n")
		assert.Equal(t, 1, strings.Count(output, "does not fit Reading"))
	})
}

func TestACommandFromBeforeTheSubscriptionIsNeverDelivered(t *testing.T) {
	inLab(t, func(l *lab) {
		write := l.publisher("/in", wire.Float64.Spec, rosnode.Latched)
		write(encode(wire.Float64, 1))
		slow := func(s *wire.Scope) { s.Leaf("Slow", &code{start: func() { time.Sleep(2 * time.Second) }}, func() {}) }
		l.start(robot(parts{"doubler": l.doubler, "slow": slow}), doubling, "")
		time.Sleep(time.Second)
		write(encode(wire.Float64, 2))
		time.Sleep(2 * time.Second)
		write(encode(wire.Float64, 3))
		l.settle()
		assert.Equal(t, []string{"/in 3"}, l.did.take())
	})
}

func TestALatchedTopicReachesALateReaderAndOneThatRestarts(t *testing.T) {
	inLab(t, func(l *lab) {
		l.publisher("/in", wire.Float64.Spec, rosnode.Latched)(encode(wire.Float64, 7))
		failures := 1
		l.start(func(s *wire.Scope) {
			s.Leaf("Frail", new(code), func() {})
			s.Run(spec.Run{OnError: spec.Restart})
			wire.Input(s, "in", wire.Float64, "OnIn", func(msg *rt.Msg[float64]) error {
				l.did.add("%v", msg.Data)
				failures--
				if failures < 0 {
					return nil
				}
				return assert.AnError
			})
		}, "connections: [{from: /in, to: in, qos: latched}]", "")
		time.Sleep(10 * time.Second)
		assert.Equal(t, []string{"7", "7"}, l.did.take())
	})
}

func TestALatchedOutputWaitsForLateSubscribers(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(func(s *wire.Scope) {
			c := new(code)
			s.Leaf("Server", c, func() {})
			out := wire.Output(s, "out", wire.Float64, spec.Output{Latched: true})
			c.start = func() {
				out.Write(1)
				out.Write(2)
			}
		}, "connections: [out -> /map, {from: out, to: /volatile, qos: default}]", "")
		time.Sleep(time.Minute)
		require.True(t, r.running(), "it has no source to end with")
		l.listen(l.ros, "/map", rosnode.Latched)
		l.listen(l.ros, "/volatile", rosnode.Default)
		l.settle()
		assert.Equal(t, []string{"/map 2"}, l.heard.take())
	})
}

func TestADeadlineFallsWhenROSGoesSilent(t *testing.T) {
	inLab(t, func(l *lab) {
		write := l.publisher("/in", wire.Float64.Spec, rosnode.Sensor)
		l.start(func(s *wire.Scope) {
			s.Leaf("Motor", new(code), func() {})
			in := wire.Input(s, "in", wire.Float64, "OnIn", func(*rt.Msg[float64]) error { return nil }, spec.Input{Deadline: time.Second})
			wire.Deadline(s, in, "MissedIn", func() error { return call(func() { l.did.add("missed") }) })
		}, "connections: [{from: /in, to: in, qos: sensor}]", "")
		for range 10 {
			l.settle()
			write(encode(wire.Float64, 1))
		}
		assert.Empty(t, l.did.take())
		time.Sleep(5 * time.Second)
		assert.Equal(t, []string{"missed"}, l.did.take())
	})
}

func TestASubscriberIsDemandAndNothingIsEncodedWithoutOne(t *testing.T) {
	inLab(t, func(l *lab) {
		var encoded atomic.Int64
		counted := wire.Float64
		counted.Encode = func(e *cdr.Encoder, v *float64) {
			encoded.Add(1)
			cdr.Put(e, *v)
		}
		camera := func(s *wire.Scope) {
			counter(wire.Float64)(s)
			s.OnDemand()
		}
		r := l.start(robot(parts{"camera": camera, "clock": counter(counted)}), "connections: [camera.out -> /camera, clock.out -> /clock]", "--stats")
		time.Sleep(5050 * time.Millisecond)
		for range 2 {
			viewer, _ := l.node("/viewer")
			l.listen(viewer, "/camera", rosnode.Default)
			l.settle()
			viewer.Close()
			l.settle()
			heard := l.heard.take()
			require.NotEmpty(t, heard)
			assert.Equal(t, "/camera 1", heard[0], "it starts afresh for each")
		}
		assert.Regexp(t, `\n/clock publisher clock.out 0 0 \d+ \(no_subscriber \d+\)\n`, r.stop())
		assert.Zero(t, encoded.Load())
	})
}

func TestSamplesAreThinnedBeforeTheyAreSentAndTheLastAlwaysPasses(t *testing.T) {
	inLab(t, func(l *lab) {
		l.listen(l.ros, "/gap", rosnode.Default)
		output := l.succeeds(l.start(counter(wire.Float64), "connections: [{from: out, to: /gap, min_period: 1s}]", "--for 2550ms --stats"))
		assert.Equal(t, []string{"/gap 1", "/gap 11", "/gap 21", "/gap 0"}, l.heard.take())
		assert.Contains(t, output, "/gap publisher out 1 4 22 (min_period 22)\n")

		l.listen(l.ros, "/rate", rosnode.Sensor)
		l.succeeds(l.start(counter(wire.Float64), "connections: [{from: out, to: /rate, max_rate: 4Hz, qos: sensor}]", "--for 10s"))
		l.settle()
		assert.InDelta(t, 41, len(l.heard.take()), 1)
	})
}

func TestTheLastSampleOfStopArrivesOverALossyNetwork(t *testing.T) {
	inLab(t, func(l *lab) {
		l.listen(l.ros, "/cmd", rosnode.Default)
		for range 10 {
			l.network.SetFaults(memnet.Faults{})
			r := l.start(counter(wire.Float64), "connections: [out -> /cmd]", "")
			l.settle()
			l.network.SetFaults(memnet.Faults{Loss: 0.2})
			r.stop()
			heard := l.heard.take()
			require.NotEmpty(t, heard)
			assert.Equal(t, "/cmd 0", heard[len(heard)-1])
		}
	})
}

func TestNoLeafWaitsForASubscriberThatIsCutOff(t *testing.T) {
	inLab(t, func(l *lab) {
		l.listen(l.ros, "/out", rosnode.Default)
		r := l.start(robot(parts{"counter": counter(wire.Float64)}), "connections: [counter.out -> /out]", "--for 5050ms --stats")
		l.settle()
		l.rosHost.SetDown(true)
		began := time.Now()
		assert.Contains(t, l.succeeds(r), "\ncounter 50 0 0\n")
		assert.Less(t, time.Since(began), 7*time.Second)
	})
}

func TestABufferLetsABurstThroughALossyNetwork(t *testing.T) {
	inLab(t, func(l *lab) {
		const count = 2000
		l.listen(l.ros, "/out", rosnode.Default)
		write := l.publisher("/go", wire.Float64.Spec, rosnode.Default)
		l.start(func(s *wire.Scope) {
			s.Leaf("Burst", new(code), func() {})
			out := wire.Output(s, "out", wire.Float64)
			wire.Input(s, "in", wire.Float64, "OnIn", func(*rt.Msg[float64]) error {
				for i := range count {
					out.Write(float64(i))
				}
				return nil
			})
		}, fmt.Sprintf("connections: [/go -> in, {from: out, to: /out, buffer: %d}]", count), "")
		l.settle()
		l.network.SetFaults(memnet.Faults{Loss: 0.1})
		write(encode(wire.Float64, 0))
		time.Sleep(20 * time.Second)
		var want []string
		for i := range count {
			want = append(want, fmt.Sprint("/out ", i))
		}
		assert.Equal(t, want, l.heard.take())
	})
}

func TestANodeHearsItself(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(robot(parts{"counter": counter(wire.Float64), "doubler": l.doubler}), "connections: [counter.out -> /n, /n -> doubler.in]", "--stats")
		time.Sleep(350 * time.Millisecond)
		assert.Equal(t, []string{"/n 1", "/n 2", "/n 3"}, l.did.take())
		time.Sleep(20 * time.Second)
		assert.NotRegexp(t, "(?i)warn", r.stop())
	})
}

func TestFixedFramesGoOnTFStatic(t *testing.T) {
	inLab(t, func(l *lab) {
		l.start(robot(parts{"doubler": l.doubler}), "ros2: {tf_static: true}\nframes: {laser: {parent: base_link, xyz: [0.2, 0, 0.3], rpy: [0, 0, 3.141592653589793]}}", "")
		time.Sleep(time.Minute)
		_, err := l.ros.Subscribe("/tf_static", rostype.MessageOf(model, ros2msg.TransformsType()), rosnode.Latched, func(s rosnode.Sample) {
			var d cdr.Decoder
			d.Reset(s.Payload)
			count := cdr.Next[uint32](&d)
			d.Take(2, 4)
			parent, child := string(cdr.StringBytes(&d, 0)), string(cdr.StringBytes(&d, 0))
			var numbers [7]float64
			cdr.GetAll(&d, numbers[:])
			l.heard.add("%d %s %s %.1f %v", count, parent, child, numbers, d.Finish())
		})
		require.NoError(t, err)
		l.settle()
		assert.Equal(t, []string{"1 base_link laser [0.2 0.0 0.3 0.0 0.0 1.0 0.0] <nil>"}, l.heard.take())
	})
}
