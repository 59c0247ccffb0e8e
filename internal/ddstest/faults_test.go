//go:build interop

package ddstest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

// shortLease has a dead peer missed after 2 s, and not after the vendors' 10 or 20.
const shortLease = "--lease 2000"

func TestInteropAReliableTopicSurvivesLoss(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		need(t, l.link.Lose(0.1))
		// Fast DDS repairs only after a heartbeat, of which it would send one in 3 s.
		ros := l.peer(l.ros, v, "--heartbeat 100", "sub /out qos=all", "pub /in qos=all count=10000 every=0")
		robot := l.bridge(`
instances: {counter: {params: {last: 10000, burst: 100}}}
connections:
  - {from: counter.number, to: /out, buffer: 10000}
  - /in -> printer.number`)
		ros.await("^/out: 10000$", "/in: acknowledged")
		robot.await("^number: 10000$")
		robot.interrupt()
		ros.interrupt()
		ros.counted("/out: ", 10000)
		robot.counted("number: ", 10000)
		l.assertLoss(l.robot, 1000)
		l.assertLoss(l.ros, 100) // the robot puts many samples into a packet
	})
}

const everything = `
instances: {asker: {params: {calls: -1}}}
connections:
  - counter.number -> /out
  - /in -> printer.number
  - /ours -> adder.add
  - /grow -> grower.grow
  - {from: asker.add, to: /theirs, timeout: 500ms}`

func TestInteropTrafficResumesAfterROSIsKilled(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		robot := l.bridge(everything)
		for life := 1; life <= 2; life++ {
			ros := l.peer(l.ros, v, shortLease, "sub /out", fmt.Sprintf("pub /in first=%d0000", life), "serve /theirs", "call /ours", "goal /grow order=3")
			ros.await(`^/out: \d`, "^/theirs: served", `^/ours: 1 \+ 2 = 3`, `^/grow: succeeded \[0 1 1\]`)
			robot.forget()
			robot.await(fmt.Sprintf(`^number: %d\d{4}$`, life), `^asker: \d+ \+ 100 = `)
			ros.Kill()
		}
		robot.forget()
		robot.await("counter stops", `^asker: \d+ failed: .*no ROS node serves /theirs`)
		robot.interrupt()
	})
}

func TestInteropTrafficResumesAfterTheRobotIsKilled(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "sub /out", "pub /in", "serve /theirs")
		for range 2 {
			robot := l.bridge(everything)
			robot.await(`^number: \d`, `^asker: \d+ \+ 100 = `)
			ros.forget()
			ros.play("call /ours", "goal /grow order=3")
			ros.await(`^/out: \d`, `^/ours: 1 \+ 2 = 3`, `^/grow: succeeded \[0 1 1\]`)
			robot.Kill()
		}
	})
}

// A writer keeps what its dead reader has not acknowledged, and Cyclone offers that to the next.
func TestInteropNoOldCommandComesAfterARestart(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		const config = "connections: [/usual -> printer.number, /deep -> printer.other]"
		ros := l.peer(l.ros, v, "", "pub /usual every=100", "sub /usual", "pub /deep qos=all every=10", "sub /deep")
		robot := l.bridge(config)
		robot.await(`^number: \d`, `^other: \d`)
		robot.Kill()

		ros.await(`^/usual: \d`, `^/deep: \d`)
		ros.await(fmt.Sprintf("^/usual: %d$", slices.Max(ros.numbers("/usual: "))+5))
		usual := slices.Max(ros.numbers("/usual: "))
		deep := slices.Max(ros.numbers("/deep: "))
		robot = l.bridge(config)
		robot.await(`^number: \d`, `^other: \d`)
		assert.Greater(t, slices.Min(robot.numbers("number: ")), usual)
		assert.Greater(t, slices.Min(robot.numbers("other: ")), deep)
	})
}

func TestInteropADeadClientsGoalIsCanceled(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		robot := l.bridge("connections: [/grow -> grower.grow]")
		ros := l.peer(l.ros, v, shortLease, "goal /grow order=1000000")
		ros.await("feedback")
		assert.NotContains(t, robot.Output(), "grower:")
		ros.Kill()
		robot.await("grower: order 1000000 is canceled")
	})
}

func TestInteropAGoalIsLostWithItsServer(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, shortLease, "act /grow")
		ros.await("joined")
		robot := l.bridge("{instances: {planner: {params: {orders: [1000000]}}}, connections: [planner.grow -> /grow]}")
		robot.await("planner: feedback")
		ros.Kill()
		robot.await("planner: order 1000000 lost")
	})
}
