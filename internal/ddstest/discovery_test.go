//go:build interop

package ddstest

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const bothWays = "connections: [counter.number -> /out, /in -> printer.number]"

func exchange(robot, ros *process) {
	robot.t.Helper()
	ros.play("sub /out", "pub /in")
	ros.await(`^/out: \d`)
	robot.await(`^number: \d`)
}

func TestInteropStaticPeersNeedNoMulticast(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		need(t, l.link.BlockMulticast())
		robot := l.bridge(bothWays, "ROS_STATIC_PEERS="+l.link.Address(l.ros))
		ros := l.peer(l.ros, v, "--no-multicast")
		exchange(robot, ros)
		dropped, _, err := l.link.Dropped(l.ros)
		require.NoError(t, err)
		assert.Positive(t, dropped, "the robot's multicast was blocked")
		robot.interrupt()
		ros.interrupt()

		// It is enough that one side knows the other.
		robot = l.bridge(bothWays)
		robot.await("beacon is lit")
		exchange(robot, l.peer(l.ros, v, "--no-multicast --peer "+l.link.Address(l.robot)))
	})
}

func TestInteropTwoInterfaces(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		// The first host is reached by two links, and the other by a third.
		l.join(l.robot, l.ros)
		other := l.host()
		l.join(l.robot, other)
		robot := l.bridge("connections: [counter.number -> /out, /in -> printer.number, /far -> printer.other]")
		near := l.peer(l.ros, v, "", "sub /out qos=all", "pub /in count=10 every=20")
		near.counted("/out: ", 10)
		robot.counted("number: ", 10)
		far := l.peer(other, v, "", "sub /out", "pub /far count=10 every=20")
		far.await(`^/out: \d`)
		robot.counted("other: ", 10)
	})
}

// Fast DDS offers shared memory first.
func TestInteropOnOneHost(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		exchange(l.bridge(bothWays), l.peer(l.robot, v, ""))
	})
}

func TestInteropWithLoopbackAlone(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		_, err := l.robot.configure("ip", "link set ddstest0 down")
		require.NoError(t, err)
		exchange(l.bridge(bothWays, "ROS_DISTRO=humble", "ROS_LOCALHOST_ONLY=1"), l.peer(l.robot, v, "--humble"))
	})
}

// The peer on the robot's host is set up as Jazzy does it for that range.
func TestInteropTheRangeAndTheDomainAreKept(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		strangers := []*process{l.peer(l.ros, v, "--domain 42", "graph"), l.peer(l.robot, v, "--domain 41", "graph")}
		for _, stranger := range strangers {
			stranger.await("^node /peer")
		}
		robot := l.bridge(bothWays, "ROS_DOMAIN_ID=42", "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST")
		robot.await("beacon is lit")
		exchange(robot, l.peer(l.robot, v, "--domain 42 --no-multicast --peer 127.0.0.1"))
		for _, stranger := range strangers {
			assert.NotContains(t, stranger.Output(), "node /lab")
		}
	})
}

// describeNode waits until a peer that plays "graph" knows a node with some number of endpoints. It returns the node's
// participant, and its endpoints without their GUIDs.
func describeNode(ros *process, name string, count int) (participant string, endpoints []string) {
	ros.t.Helper()
	var words []string
	for from := 0; len(words) != 3+count; {
		match, next, err := ros.Await(from, "^node "+name+" of (.*);")
		require.NoError(ros.t, err)
		words = strings.Fields(match[1])
		from = next
	}
	kind := "reader"
	for _, guid := range words[2:] {
		if guid == "writes" {
			kind = "writer"
			continue
		}
		endpoints = append(endpoints, kind+" "+strings.TrimSpace(ros.await("^"+kind+" "+guid+" (.*)")))
	}
	slices.Sort(endpoints)
	return words[0], endpoints
}

var serviceID = regexp.MustCompile(`(client|service)id=[^;]*;`)

func TestInteropTheNodeIsInTheGraph(t *testing.T) {
	t.Parallel()
	for distro, flags := range map[string]string{"humble": "--humble", "jazzy": ""} {
		t.Run(distro, func(t *testing.T) {
			eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
				ros := l.peer(l.ros, v, flags, "graph")
				robot := l.bridge(`
ros2: {node: /deep/down/lab}
connections:
  - beacon.text -> /text
  - {from: /in, to: printer.number, qos: sensor}
  - /add -> adder.add`, "ROS_DISTRO="+distro)
				participant, endpoints := describeNode(ros, "/deep/down/lab", 4)
				ros.await("^participant " + participant + " enclave=/;$")
				want := []string{
					"reader rq/addRequest example_interfaces::srv::dds_::AddTwoInts_Request_ reliable volatile typehash=RIHS01_",
					"reader rt/in std_msgs::msg::dds_::Int64_ best_effort volatile typehash=RIHS01_8cd1048c2f186b6b",
					"writer rr/addReply example_interfaces::srv::dds_::AddTwoInts_Response_ reliable volatile typehash=RIHS01_",
					"writer rt/text std_msgs::msg::dds_::String_ reliable transient_local typehash=RIHS01_df668c740482bbd4",
				}
				for i, endpoint := range endpoints {
					if distro == "humble" {
						want[i], _, _ = strings.Cut(want[i], " typehash")
					}
					assert.Contains(t, serviceID.ReplaceAllString(endpoint, ""), want[i])
				}
				assert.NotContains(t, robot.Output(), "WARN")

				robot.interrupt()
				ros.await("^gone " + participant)
			})
		})
	}
}

// The two peers are on links of their own, since one's announcement can crash the other.
func TestInteropWithoutADistroEachReleaseListsTheNode(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		other := l.host()
		l.join(l.robot, other)
		robot := l.bridge("{ros2: {node: /fleet/lab}, connections: [beacon.text -> /text, /add -> adder.add]}")
		jazzy := l.peer(l.ros, v, "", "graph")
		_, want := describeNode(jazzy, "/fleet/lab", 3)
		humble := l.peer(other, v, "--humble", "graph")
		_, got := describeNode(humble, "/fleet/lab", 3)
		assert.Equal(t, want, got)
		humble.interrupt()
		jazzy.interrupt()
		assert.NotContains(t, robot.Output(), "WARN")
	})
}

func TestInteropAMismatchIsExplained(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		l.peer(l.ros, v, "--node /odd",
			"pub /type kind=text wait=0", "pub /qos qos=sensor wait=0", "sub /durability qos=latched",
			"sub /hash kind=text hash=RIHS01_"+strings.Repeat("1", 64))
		robot := l.bridge("connections: [/type -> printer.number, /qos -> printer.other, counter.number -> /durability, beacon.text -> /hash]")
		warnings := []string{
			`/odd.* /type as std_msgs/msg/String.*give both ends the same type`,
			`/qos.*/odd.*qos: sensor`,
			`/durability.*/odd.*qos: latched`,
			`/odd.*hashes differ.* /hash .*import the definition`,
		}
		robot.await(warnings...)
		robot.forget()
		robot.interrupt()
		robot.await(warnings...) // in the statistics
		assert.NotRegexp(t, `(?m)^(number|other): |counter starts`, robot.Output())
	})
}

func TestInteropRosListShowsBothVendors(t *testing.T) {
	l := newLab(t)
	l.peer(l.ros, Cyclone, "--node /sensors/c", "pub /scan kind=scan qos=sensor", "serve /add").await("joined")
	l.peer(l.ros, FastDDS, "--node /f --humble", "sub /map kind=text qos=latched", "act /grow").await("joined")
	list := l.program("robogen", nil, "ros", "list")
	require.NoError(t, list.Wait())
	list.await("/sensors/c", "/f", "/scan.*sensor_msgs/msg/LaserScan", "/map.*std_msgs/msg/String",
		"/add.*example_interfaces/srv/AddTwoInts", "/grow.*example_interfaces/action/Fibonacci", "best effort", "transient local")
	assert.NotContains(t, list.Output(), "_action")
}
