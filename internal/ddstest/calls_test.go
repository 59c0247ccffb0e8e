//go:build interop

package ddstest

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

// sums returns the lines of count calls, which add b to a and the numbers after it.
func sums(a, b, count int) (lines []string) {
	for i := range count {
		lines = append(lines, fmt.Sprintf("%d + %d = %d", a+i, b, a+i+b))
	}
	return lines
}

func TestInteropServicesAreCalledBothWays(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "serve /theirs", "call /ours a=5000000000 b=-7 count=20", "call /own type=lab_msgs/srv/Sum")
		robot := l.bridge(`
instances: {asker: {params: {calls: 20}}}
connections:
  - /ours -> adder.add
  - /own -> adder.sum
  - {from: asker.add, to: /theirs, timeout: 1m}`)
		ros.await(`^/own: 1 \+ 2 = 3$`, "^/ours: 5000000019 ")
		assert.Equal(t, sums(5_000_000_000, -7, 20), ros.lines("/ours: ")[1:])
		robot.await("^asker: 20 ")
		assert.Equal(t, sums(1, 100, 20), robot.lines("asker: "))
		assert.Len(t, robot.lines("served: "), 20)
	})
}

// A client that has only just started asks at once and only once, as "ros2 service call" does.
func TestInteropANewClientsFirstCallIsAnswered(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		l.bridge("connections: [/add -> adder.add]").await("beacon is lit")
		for i := range 5 {
			client := l.peer(l.ros, v, "", fmt.Sprint("call /add b=0 a=", i))
			client.await(fmt.Sprint("= ", i))
			client.interrupt()
		}
	})
}

func TestInteropROSSendsGoals(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		robot := l.bridge("connections: [/grow -> grower.grow]")
		ros := l.peer(l.ros, v, "")
		goal := func(options string, patterns ...string) {
			t.Helper()
			ros.forget()
			ros.play("goal /grow " + options)
			ros.await(patterns...)
		}
		goal("order=7", `succeeded \[0 1 1 2 3 5 8\]`, `feedback \[0 1`)
		goal("order=3 late=1", "status succeeded", `succeeded \[0 1 1\]`)
		goal("order=-1", "rejected")
		goal("order=13", `aborted \[\]`)
		goal("order=9999 cancel=2", "status executing", "cancel gave code 0 for 1 goals", `: canceled \[`)
		robot.await("grower: order 9999 is canceled")

		goal("order=8888", "feedback")
		goal("order=2", `aborted \[\]`, `succeeded \[0 1\]`)
		robot.await("grower: order 8888 is preempted")
	})
}

func TestInteropTheRobotSendsGoals(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "act /grow")
		ros.await("joined")
		robot := l.bridge(`
instances: {planner: {params: {orders: [7, -1, 13, 9999, 8888]}}}
connections: [planner.grow -> /grow]`)
		ros.await("goal 9999 is canceled", "goal 8888 is executing")
		robot.await("order 9999", `^planner: feedback \[0 1 1`)
		assert.Equal(t, []string{"7 succeeded [0 1 1 2 3 5 8]", "-1 rejected []", "13 aborted []"}, robot.lines("planner: order ")[:3])
		robot.await("^planner: order 9999 canceled")

		robot.interrupt()
		ros.await("goal 8888 is canceled")
	})
}

// The vendors frame calls differently, and their clients here share our server's topics.
func TestInteropBothVendorsInOneGraph(t *testing.T) {
	l := newLab(t)
	cyclone := l.peer(l.ros, Cyclone, "--node /c", "serve /c/add", "act /c/grow", "sub /count")
	fast := l.peer(l.ros, FastDDS, "--node /f", "serve /f/add", "act /f/grow", "sub /count")
	cyclone.await("joined")
	fast.await("joined")
	robot := l.bridge(`
instances:
  asker: {params: {calls: 20}}
  second_asker: {params: {calls: 20}}
  planner: {params: {orders: [5]}}
  second_planner: {params: {orders: [6]}}
connections:
  - counter.number -> /count
  - /add -> adder.add
  - /grow -> grower.grow
  - {from: asker.add, to: /c/add, timeout: 1m}
  - {from: second_asker.add, to: /f/add, timeout: 1m}
  - planner.grow -> /c/grow
  - second_planner.grow -> /f/grow`)
	robot.await("^asker: 20 ", "^second asker: 20 ", `^planner: order 5 succeeded \[0 1 1 2 3\]`, `^second planner: order 6 succeeded \[0 1 1 2 3 5\]`)
	assert.Equal(t, sums(1, 100, 20), robot.lines("asker: "))
	assert.Equal(t, sums(1, 100, 20), robot.lines("second asker: "))

	cyclone.play("call /add a=1000 b=1 count=200")
	fast.play("call /add a=2000 b=2 count=200")
	cyclone.await("^/add: 1199 ", `^/count: \d`)
	fast.await("^/add: 2199 ", `^/count: \d`)
	assert.Equal(t, sums(1000, 1, 200), cyclone.lines("/add: ")[1:])
	assert.Equal(t, sums(2000, 2, 200), fast.lines("/add: ")[1:])

	for _, client := range []*process{cyclone, fast, cyclone} {
		client.forget()
		client.play("goal /grow order=4")
		client.await(`^/grow: succeeded \[0 1 1 2\]`)
	}
}
