//go:build interop

package ddstest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestInteropTopicsCrossBothWays(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		robot := l.bridge(`
instances: {counter: {params: {last: 10}}}
connections:
  - counter.number -> /out
  - /in -> printer.number
  - {from: /sensor, to: printer.other, qos: sensor}`)
		robot.await("beacon is lit")
		assert.NotContains(t, robot.Output(), "counter starts", "nobody subscribes yet")

		flags := map[Vendor]string{FastDDS: "--big-endian"}[v]
		ros := l.peer(l.ros, v, flags, "sub /out qos=all", "pub /in count=10 every=20", "pub /sensor qos=sensor every=20")
		ros.counted("/out: ", 10)
		robot.counted("number: ", 10)
		robot.await(`^other: \d`)
		ros.await("/in: acknowledged")

		ros.interrupt()
		robot.await("counter stops")
		robot.interrupt()
	})
}

func TestInteropBestEffortTopicsLeaveTheRobot(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "sub /reliable qos=sensor", "sub /sensor qos=sensor")
		l.bridge("connections: [counter.number -> /reliable, {from: counter.number, to: /sensor, qos: sensor}]")
		ros.await(`^/reliable: \d`, `^/sensor: \d`)
	})
}

func TestInteropALateSubscriberGetsWhatIsLatched(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "pub /theirs kind=text qos=latched count=2 every=0")
		ros.await("/theirs: wrote 2")
		robot := l.bridge("connections: [beacon.text -> /ours, {from: /theirs, to: printer.text, qos: latched}]")
		robot.await("beacon is lit", "^text: ")
		assert.Equal(t, []string{"hello 2"}, robot.lines("text: "))

		late := l.peer(l.ros, v, "", "sub /ours kind=text qos=latched")
		late.await("^/ours: ")
		assert.Equal(t, []string{"current"}, late.lines("/ours: "))
	})
}

func TestInteropImagesOf6MBCrossBothWays(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "sub /ours kind=image", "pub /theirs kind=image count=1 first=5")
		robot := l.bridge("connections: [camera.image -> /ours, /theirs -> printer.image]")
		ros.await("^/ours: image 7 of 6000000 bytes is intact")
		robot.await("^image: 6000000 bytes, stamp 1700000000000000005, intact true")
	})
}

func TestInteropFixedFramesAreOnTFStatic(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		l.bridge("ros2: {tf_static: true}").await("beacon is lit")
		ros := l.peer(l.ros, v, "", "sub /tf_static kind=tf qos=latched")
		ros.await("base_link>laser x=0.200 y=0.000 z=0.300 w=1.000", "laser>camera x=0.000 y=0.000 z=0.000 w=0.540")
	})
}
