package ros2

import (
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/rover/components/rover"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

const roverConfiguration = "../../../generated/rover/config/ros2.yaml"

func wireRover(s *wire.Scope) { rover.Wire(s) }

// roverTypes returns the type of each ROS name.
func roverTypes() map[string]*spec.Type {
	c := config.New(new(diag.List))
	c.Load(roverConfiguration)
	types := map[string]*spec.Type{}
	for _, route := range config.ROSRoutes(assembly.Build(func(s *assembly.Scope) { wireRover((*wire.Scope)(s)) }, c).System) {
		ros, _ := config.ROSEnds(route)
		types[ros.Name] = ros.Type
	}
	return types
}

func TestTheFramesHaveTheTypeThatModelsKnow(t *testing.T) {
	assert.Equal(t, rostype.MessageOf(model, roverTypes()["/tf"]), rostype.MessageOf(model, ros2msg.TransformsType()))
}

func TestTheRoverObeysCmdVelAndItsRecordingVerifies(t *testing.T) {
	inLab(t, func(l *lab) {
		types := roverTypes()
		var last sync.Map
		for _, name := range []string{"/scan", "/odom", "/tf"} {
			_, err := l.ros.Subscribe(name, rostype.MessageOf(model, types[name]), rosnode.Default, func(s rosnode.Sample) {
				if text, err := (dynamic.JSON{}).Append(nil, types[name], s.Payload); assert.NoError(t, err) {
					last.Store(name, string(text))
				}
				if stamp, isSet := dynamic.HeaderStamp(types[name], s.Payload); name != "/tf" && assert.True(t, isSet) {
					assert.WithinDuration(t, time.Now(), time.Unix(0, stamp), 100*time.Millisecond)
				}
			})
			require.NoError(t, err)
		}
		command := l.publisher("/cmd_vel", types["/cmd_vel"], rosnode.Default)
		var forwards cdr.Encoder
		forwards.Begin()
		cdr.PutAll(&forwards, []float64{0.5, 0, 0, 0, 0, 0})

		path := filepath.Join(t.TempDir(), "run.mcap")
		r := l.start(wireRover, "", "--for 5s --config "+roverConfiguration+" --record "+path)
		for range 6 {
			l.settle()
			command(forwards.Bytes)
		}
		moving, _ := last.Load("/odom")
		assert.Regexp(t, `"twist":\{"linear":\{"x":0\.(5|4999)[^}]*\},"angular":\{"x":0,"y":0,"z":0\}`, moving)
		assert.Contains(t, l.succeeds(r), "no command comes")

		// It has driven for 1.5 s and its deadline of 0.5 s, from (1, 1).
		const position = `\{"x":(1\.99|2\.00|2,)[^y]*y":1,"z":0\}`
		for name, want := range map[string]string{
			"/scan": `"frame_id":"base_link"`,
			"/odom": `"frame_id":"room"\},"child_frame_id":"base_link","pose":\{"pose":\{"position":` + position,
			"/tf":   `"frame_id":"room"\},"child_frame_id":"base_link","transform":\{"translation":` + position + `,"rotation":\{"x":0,"y":0,"z":0,"w":1\}`,
		} {
			text, _ := last.Load(name)
			assert.Regexp(t, want, text, name)
		}
		assert.Regexp(t, `verified \d+ activations of 3 instances`, l.succeeds(l.start(wireRover, "", "--verify --replay "+path)))
	})
}
