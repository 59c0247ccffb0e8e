package roslist

import (
	"encoding/json"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func startSystem(t *testing.T, network *memnet.Network) {
	node := func(name, address string, distro rosenv.Distro) *rosnode.Node {
		n, err := rosnode.New(rosnode.Config{Name: name, Network: network.Host(address), Settings: rosenv.Settings{Domain: 3, Distro: distro}})
		require.NoError(t, err)
		t.Cleanup(n.Close)
		return n
	}
	made := func(_ any, err error) { require.NoError(t, err) }
	number := &spec.Type{Kind: spec.Int64}
	topic := rostype.MessageOf("demo", number)
	base := node("/robot/base", "10.0.0.1", "jazzy")
	made(base.Publish("/scan", topic, rosnode.Sensor, 0, nil))
	made(base.Publish("/robot/map", topic, rosnode.Latched, 0, nil))
	made(base.Serve("/reset", rostype.ServiceOf("demo", nil, &spec.Service{Name: "Reset"}), nil))
	action := rostype.ActionOf("demo", number, &spec.Service{Name: "Dock", Action: new(spec.Action)})
	made(base.ServeAction("/dock", action, rosnode.GoalHandler{}))
	node("/either", "10.0.0.5", "")
	planner := node("/planner", "10.0.0.2", rosenv.Humble)
	made(planner.Subscribe("/scan", topic, rosnode.Default, nil))
	made(planner.Subscribe("/map", topic, rosnode.Latched, nil))
	made(planner.ActionClient("/dock", action))
}

func TestListing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		startSystem(t, network)
		environment := map[string]string{"ROS_DOMAIN_ID": "3", "ROS_DISTRO": "noetic"}
		options := Options{Getenv: func(name string) string { return environment[name] }, Wait: 3 * time.Second}
		system, err := discover(t.Context(), options, network.Host("10.0.0.3"))
		require.NoError(t, err)
		assert.Empty(t, system.Warnings)
		var text strings.Builder
		require.NoError(t, system.Print(&text))
		assert.Equal(t, `nodes
  /either      10.0.0.5  robogen  any
  /planner     10.0.0.2  robogen  humble
  /robot/base  10.0.0.1  robogen  iron or later

topics
  /map        subscriber  /planner     std_msgs/msg/Int64  reliable, transient local
  /robot/map  publisher   /robot/base  std_msgs/msg/Int64  reliable, transient local
  /scan       publisher   /robot/base  std_msgs/msg/Int64  best effort, volatile
              subscriber  /planner     std_msgs/msg/Int64  reliable, volatile

services
  /reset  server  /robot/base  demo_msgs/srv/Reset  reliable, volatile

actions
  /dock  client  /planner     demo_msgs/action/Dock  reliable, volatile
         server  /robot/base  demo_msgs/action/Dock  reliable, volatile

mismatches
  /planner at 10.0.0.2 runs Humble, but /robot/base at 10.0.0.1 runs Iron or later, whose list of nodes can crash a Humble node
    run one release in a domain
  /planner at 10.0.0.2 waits, since no node publishes /map, but /robot/base at 10.0.0.1 has /robot/map, of the same type
    if that is meant, give both the same namespace
  the reliability of /scan does not fit: /robot/base at 10.0.0.1 offers best effort, but /planner at 10.0.0.2 asks for reliable
    make the publisher reliable, or the subscriber best effort
`, text.String())
		encoded, err := json.Marshal(system.Services)
		require.NoError(t, err)
		assert.JSONEq(t, `[{"name": "/reset", "endpoints": [{"role": "service_server", "node": "/robot/base", "address": "10.0.0.1",
			"type": "demo_msgs/srv/Reset", "qos": {"reliability": "reliable", "durability": "volatile"}}]}]`, string(encoded))

		options.Domain = new(4)
		system, err = discover(t.Context(), options, network.Host("10.0.0.4"))
		require.NoError(t, err)
		assert.Empty(t, system.Nodes)
		require.Len(t, system.Warnings, 1)
		assert.Contains(t, system.Warnings[0], "no ROS 2 node was found in domain 4")
	})
}

func TestQoSIsSpelledForPeopleAndForScripts(t *testing.T) {
	qos := QoS{Reliability: "best effort", Durability: "transient local", Deadline: time.Millisecond, Liveliness: "manual by topic", Lease: time.Second}
	assert.Equal(t, "best effort, transient local, deadline 1ms, liveliness manual by topic, lease 1s", qos.String())
	encoded, err := json.Marshal(qos)
	require.NoError(t, err)
	assert.JSONEq(t, `{"reliability": "best_effort", "durability": "transient_local", "deadline_ns": 1000000,
		"liveliness": "manual_by_topic", "lease_ns": 1000000000}`, string(encoded))
}
