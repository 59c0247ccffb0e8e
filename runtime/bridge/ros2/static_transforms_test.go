package ros2

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/msgs/tf2msgs"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/std/schema"
	"github.com/robogen/robogen/runtime/wire"
	"github.com/robogen/robogen/runtime/wire/framewire"
)

func transformTo(child string, x float64) []byte {
	return ros2msg.EncodeFrames([]spec.Frame{{Name: child, Parent: "base", XYZ: [3]float64{x}}}, int64(0))
}

func TestALeafOnDemandGetsTheStaticTransformsOfAllPublishers(t *testing.T) {
	inLab(t, func(l *lab) {
		l.publisher("/tf_static", ros2msg.TransformsType(), rosnode.Latched)(transformTo("laser", 1))
		l.publisher("/tf_static", ros2msg.TransformsType(), rosnode.Latched)(transformTo("camera", 2))
		l.start(func(s *wire.Scope) {
			s.Leaf("Mapper", new(code), func() {})
			s.OnDemand()
			framewire.Leaf(s, spec.FrameUse{Static: []string{"fixed"}})
			wire.Output(s, "out", wire.Float64)
			in := wire.Input(s, "fixed", schema.Tf2MsgsTFMessage, "OnFixed", func(msg *rt.Msg[tf2msgs.TFMessage]) error {
				for _, t := range msg.Data.Transforms {
					l.did.add("%s %s %v", t.Header.FrameID, t.ChildFrameID, t.Transform.Translation.X)
				}
				return nil
			})
			framewire.Feed(s, in, func(msg *tf2msgs.TFMessage, add framewire.Add) {
				for _, t := range msg.Transforms {
					add(t.Header.FrameID, t.ChildFrameID, t.Header.Stamp, pose.Transform{})
				}
			})
		}, "connections: [/tf_static -> fixed, out -> /out]", "")
		time.Sleep(time.Minute)
		assert.Empty(t, l.did.take())
		l.listen(l.ros, "/out", rosnode.Default)
		l.settle()
		assert.Equal(t, []string{"base camera 2", "base laser 1"}, l.did.take())
	})
}
