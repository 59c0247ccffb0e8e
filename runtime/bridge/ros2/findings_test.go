package ros2

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

func TestAFindingIsLoggedOnceAndShownInTheCounters(t *testing.T) {
	otherFields := &spec.Type{Kind: spec.Struct, Name: "std_msgs/Float64", Fields: []spec.Field{{Name: "value", Type: wire.Float64.Spec}}}
	for name, c := range map[string]struct {
		topic string
		typ   *spec.Type
		qos   rosnode.QoS
		told  string
	}{
		"type": {"/in", wire.String.Spec, rosnode.Default, "/peer.*std_msgs/msg/String"},
		"hash": {"/in", otherFields, rosnode.Default, "/peer.*(hash|definition)"},
		"qos":  {"/in", wire.Float64.Spec, rosnode.Sensor, "/peer.*qos: sensor"},
		"name": {"/robot/in", wire.Float64.Spec, rosnode.Default, "/robot/in"},
	} {
		t.Run(name, func(t *testing.T) {
			inLab(t, func(l *lab) {
				l.publisher(c.topic, c.typ, c.qos)
				output := l.succeeds(l.start(robot(parts{"doubler": l.doubler}), doubling, "--for 1m --stats"))
				assert.Equal(t, 1, strings.Count(output, "WARN"), output)
				assert.Regexp(t, "WARN.*"+c.told, output)
				assert.Regexp(t, "\nwarning: /in: .*"+c.told, output)
			})
		})
	}
}

func TestTheLogSaysWhenANameIsConnectedAfterAll(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(robot(parts{"doubler": l.doubler}), doubling, "--stats")
		time.Sleep(time.Minute)
		l.publisher("/in", wire.Float64.Spec, rosnode.Default)
		time.Sleep(time.Minute)
		output := r.stop()
		assert.Regexp(t, `WARN.*ros_name=/in.*\n.*connected now" ros_name=/in peers="/peer at 10.0.0.1"`, output)
		assert.NotContains(t, output, "warning:")
	})
}

func TestTheConfigurationWinsOverTheEnvironment(t *testing.T) {
	inLab(t, func(l *lab) {
		root := robot(parts{"doubler": l.doubler})
		l.env["ROS_DOMAIN_ID"] = "7"
		assert.Contains(t, l.succeeds(l.start(root, doubling, "--for 1s")), "node=/bot domain=7")
		assert.Contains(t, l.succeeds(l.start(root, "ros2: {node: fleet/one, domain: 0}", "--for 1s")), "node=/fleet/one domain=0")

		l.env["ROS_DOMAIN_ID"] = "seven"
		r := l.start(root, doubling, "")
		assert.Contains(t, r.wait(), `error: cannot join ROS 2: ROS_DOMAIN_ID is "seven"`)
		assert.Equal(t, 1, r.status)
	})
}
