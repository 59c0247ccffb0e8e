package frames_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/mcaptest"
	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/frames"
	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/std/datatypes/stdmsgs"
	"github.com/robogen/robogen/runtime/std/datatypes/tf2msgs"
	"github.com/robogen/robogen/runtime/std/schema"
	"github.com/robogen/robogen/runtime/wire"
	"github.com/robogen/robogen/runtime/wire/framewire"
)

type inert struct{}

func (inert) Start() error { return nil }
func (inert) Step() error  { return nil }
func (inert) Stop() error  { return nil }

// surveyor is a robot with ROS's own types, whose mapper notes where each header's frame lies in map.
func surveyor(events *[]string) app.System {
	return app.System{Name: "surveyor", Wire: func(s *wire.Scope) {
		s.Composite("Surveyor")
		framewire.Geometry(s, spec.Geometry{Frames: []spec.Frame{{Name: "laser", Parent: "head", XYZ: [3]float64{10, 0, 0}}}})
		drivers, in := s.Part("drivers"), s.Part("mapper")
		drivers.Leaf("Drivers", inert{}, nil)
		in.Leaf("Mapper", inert{}, nil)
		var tree *frames.Tree
		scan := wire.Input(in, "scan", schema.StdMsgsHeader, "OnScan", func(msg *rt.Msg[stdmsgs.Header]) error {
			at, err := tree.Lookup("map", msg.Data.FrameID, msg.Data.Stamp)
			*events = append(*events, fmt.Sprintf("%v at %.2f", msg.Data.Stamp, at.Translation.X))
			return err
		})
		tree = framewire.Leaf(in, spec.FrameUse{From: []string{"tf"}, Static: []string{"mounts"}})
		framewire.Await(in, scan, "map", func(h *stdmsgs.Header) (string, rt.Time) { return h.FrameID, h.Stamp })
		wire.Connect(s, wire.Output(drivers, "scan", schema.StdMsgsHeader), scan)
		for _, name := range []string{"tf", "mounts"} {
			input := wire.Input(in, name, schema.Tf2MsgsTFMessage, "OnTransforms", func(*rt.Msg[tf2msgs.TFMessage]) error { return nil })
			framewire.Feed(in, input, readTransforms)
			wire.Connect(s, wire.Output(drivers, name, schema.Tf2MsgsTFMessage, spec.Output{Latched: name == "mounts"}), input)
		}
	}}
}

func readTransforms(msg *tf2msgs.TFMessage, add framewire.Add) {
	for _, t := range msg.Transforms {
		add(t.Header.FrameID, t.ChildFrameID, t.Header.Stamp, pose.FromTransform(t.Transform))
	}
}

// writeBag writes what ros2 bag record makes of a simulation: its headers count from 0, and its log from 1970.
func writeBag(t *testing.T, path string) {
	const tf, tfStatic, scan = 0, 1, 2
	var channels []mcaptest.Channel
	for i, topic := range []string{"/tf", "/tf_static", "/scan"} {
		kind := schema.Tf2MsgsTFMessage.Spec
		if i == scan {
			kind = schema.StdMsgsHeader.Spec
		}
		name, definition := ros2msg.Render("ros", kind)
		channels = append(channels, mcaptest.Channel{Topic: topic, Type: name, Schema: definition})
	}
	const writer = "- history: 1\n  depth: 1\n  reliability: 1\n  durability: 1\n"
	channels[tfStatic].Metadata = map[string]string{"offered_qos_profiles": writer + writer}

	var messages []mcaptest.Message
	log := func(channel, now int, data []byte) {
		at := time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(now) * ms)
		messages = append(messages, mcaptest.Message{Channel: channel, Time: at.UnixNano(), Data: data})
	}
	place := func(parent, child string, stamp int, x float64) []byte {
		return ros2msg.EncodeFrames([]spec.Frame{{Name: child, Parent: parent, XYZ: [3]float64{x}}}, millis(stamp))
	}
	log(tfStatic, 0, place("base", "mast", 7000, 1))
	for now := 50; now <= 600; now += 50 {
		var header cdr.Encoder
		header.Begin()
		cdr.PutTime(&header, millis(now))
		cdr.PutString(&header, "laser")
		log(scan, now, header.Bytes)
		if now%100 == 0 {
			log(tf, now+1, place("odom", "base", now, float64(now)/1000))
			log(tf, now+2, place("map", "odom", now, 100))
		}
		if now == 250 { // the recorder has found the second writer late
			log(tfStatic, now+3, place("/mast", "/head", 0, 2))
		}
	}
	require.NoError(t, mcaptest.File{Channels: channels, ChunkSize: 500}.Write(path, slices.Values(messages)))
}

func TestAReplayedROSBagFeedsTheFramesFromAllItsWriters(t *testing.T) {
	t.Chdir(t.TempDir())
	writeBag(t, filepath.Join("bag", "bag_0.mcap"))
	var want []string
	for stamp := 100; stamp <= 600; stamp += 50 {
		want = append(want, fmt.Sprintf("%v at %.2f", millis(stamp), 113+float64(stamp)/1000))
	}
	for _, args := range []string{
		"--replay bag --map /tf=drivers.tf --map /tf_static=drivers.mounts --map /scan=drivers.scan --record again.mcap",
		"--replay again.mcap",
		"--replay again.mcap --verify",
	} {
		var events []string
		var out, log strings.Builder
		require.Zero(t, app.Run(t.Context(), surveyor(&events), strings.Fields(args), &out, &log), "%s%s", &out, &log)
		assert.Equal(t, want, events, args)
		assert.Empty(t, log.String(), args)
		if strings.HasSuffix(args, "--verify") {
			assert.Regexp(t, `(?m)^verified .* of 1 instance: no samples to compare$`, out.String())
		}
	}
	assert.Equal(t, []string{"laser in head at 10"}, fixedFramesIn(t, "again.mcap"))
}

// lateMapper notes the frames in each sample of static transforms. It fails at the first, and so misses what comes next.
func lateMapper(events *[]string) app.System {
	return app.System{Name: "surveyor", Wire: func(s *wire.Scope) {
		s.Composite("Surveyor")
		drivers, in := s.Part("drivers"), s.Part("mapper")
		drivers.Leaf("Drivers", inert{}, nil)
		in.Leaf("Mapper", inert{}, func() {})
		in.Run(spec.Run{OnError: spec.Restart})
		tree := framewire.Leaf(in, spec.FrameUse{Static: []string{"mounts"}})
		mounts := wire.Input(in, "mounts", schema.Tf2MsgsTFMessage, "OnMounts", func(*rt.Msg[tf2msgs.TFMessage]) error {
			if *events == nil {
				*events = append(*events, "fails")
				return errors.New("jammed")
			}
			at, err := tree.Latest("base", "camera")
			*events = append(*events, fmt.Sprint(at.Translation.X, err))
			return nil
		})
		framewire.Feed(in, mounts, readTransforms)
		wire.Connect(s, wire.Output(drivers, "mounts", schema.Tf2MsgsTFMessage, spec.Output{Latched: true}), mounts)
	}}
}

func TestALeafThatWasAwayGetsTheStaticTransformsOfAllABagsWriters(t *testing.T) {
	t.Chdir(t.TempDir())
	name, definition := ros2msg.Render("ros", schema.Tf2MsgsTFMessage.Spec)
	bag := mcaptest.File{Channels: []mcaptest.Channel{{Topic: "/tf_static", Type: name, Schema: definition}, {Topic: "/end", Type: name, Schema: definition}}}
	chain := []string{"base", "mast", "head", "camera"}
	var messages []mcaptest.Message
	for i, child := range chain[1:] {
		data := ros2msg.EncodeFrames([]spec.Frame{{Name: child, Parent: chain[i], XYZ: [3]float64{1}}}, millis(0))
		messages = append(messages, mcaptest.Message{Time: int64(millis(1000 + 10*i)), Data: data})
	}
	messages = append(messages, mcaptest.Message{Channel: 1, Time: int64(millis(2000)), Data: messages[0].Data})
	require.NoError(t, bag.Write("bag.mcap", slices.Values(messages)))

	for _, args := range []string{"--replay bag.mcap --map /tf_static=drivers.mounts --record again.mcap", "--replay again.mcap --verify"} {
		var events []string
		var out strings.Builder
		require.Zero(t, app.Run(t.Context(), lateMapper(&events), strings.Fields(args), &out, &out), &out)
		require.NotEmpty(t, events)
		assert.Equal(t, "3 <nil>", events[len(events)-1], args)
	}
}

// fixedFramesIn reads a recording's /tf_static, as a viewer does.
func fixedFramesIn(t *testing.T, path string) (placed []string) {
	reader, closeFile, err := mcap.OpenFile(path)
	require.NoError(t, err)
	defer closeFile()
	for m := range reader.Messages() {
		if m.Channel.Topic != "/tf_static" {
			continue
		}
		assert.Equal(t, "tf2_msgs/msg/TFMessage", m.Channel.Schema.Name)
		assert.Contains(t, m.Channel.Metadata["offered_qos_profiles"], "durability: 1")
		var d cdr.Decoder
		var msg tf2msgs.TFMessage
		d.Reset(m.Data)
		schema.Tf2MsgsTFMessage.Decode(&d, &msg)
		require.NoError(t, d.Finish())
		readTransforms(&msg, func(parent, child string, _ rt.Time, at pose.Transform) {
			placed = append(placed, fmt.Sprint(child, " in ", parent, " at ", at.Translation.X))
		})
	}
	return placed
}
