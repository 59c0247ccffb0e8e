package ros2

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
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

		assert.Contains(t, l.succeeds(l.start(root, doubling+"\nros2: {domain: 3}", "--for 1m")),
			"no ROS 2 node was found in domain 3 (the configuration's domain overrides ROS_DOMAIN_ID, which is 7)")
		assert.Contains(t, l.succeeds(l.start(root, doubling+"\nros2: {domain: 7}", "--for 1m")), `no ROS 2 node was found in domain 7"`)

		l.env["ROS_DOMAIN_ID"] = "seven"
		r := l.start(root, doubling, "")
		assert.Contains(t, r.wait(), `error: cannot join ROS 2: ROS_DOMAIN_ID is "seven"`)
		assert.Equal(t, 1, r.status)
	})
}

func TestACallOrAGoalSaysThatItsServerHasAnotherType(t *testing.T) {
	inLab(t, func(l *lab) {
		_, err := l.ros.Serve("/halve", serviceType(check), func(*rosnode.Request) {})
		require.NoError(t, err)
		other := rostype.ActionOf(model, wire.Float64.Spec, &spec.Service{Name: "Spin", Action: new(spec.Action)})
		_, err = l.ros.ServeAction("/move", other, rosnode.GoalHandler{})
		require.NoError(t, err)
		write := l.publisher("/in", wire.Float64.Spec, rosnode.Default)
		l.start(func(s *wire.Scope) {
			s.Leaf("Asker", new(code), func() {})
			port := wire.Require(s, "halve", halve)
			wire.Input(s, "in", wire.Float64, "OnIn", func(*rt.Msg[float64]) error {
				_, err := port.Call(1)
				l.heard.add("%v: %v", errors.Is(err, rt.ErrUnavailable), err)
				return nil
			})
		}, asking, "")
		r := l.start(l.supervisor, supervising, "")
		l.orderer()("succeed")
		write(encode(wire.Float64, 1))
		time.Sleep(time.Minute)
		assert.Regexp(t, "true: .*/peer at 10.0.0.1 has /halve as bot_msgs/srv/Check, but", strings.Join(l.heard.take(), "\n"))
		assert.Regexp(t, "a goal is lost.*/peer at 10.0.0.1 has /move as bot_msgs/action/Spin, but", r.stop())
	})
}
