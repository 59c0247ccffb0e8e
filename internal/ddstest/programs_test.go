//go:build interop

package ddstest

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestInteropEachProcessOfASplitRunIsANode(t *testing.T) {
	eachVendor(t, func(_ *testing.T, l *lab, v Vendor) {
		ros := l.peer(l.ros, v, "", "graph", "sub /out", "pub /in", "serve /theirs", "call /ours", "goal /grow order=3")
		robot := l.bridge(everything + `
processes:
  talk: [counter, beacon, camera, asker, second_asker, planner, second_planner]
  listen: [printer, adder, grower, pinger]`)
		ros.await("^node /lab_talk ", "^node /lab_listen ", `^/out: \d`, `^/ours: 1 \+ 2 = 3`, `^/grow: succeeded \[0 1 1\]`)
		robot.await(`number: \d`, `asker: \d+ \+ 100 = `)
		robot.interrupt()
	})
}

func TestInteropTheRoverObeysROSAndItsRecordingVerifies(t *testing.T) {
	eachVendor(t, func(t *testing.T, l *lab, v Vendor) {
		const config = "../../generated/rover/config/ros2.yaml"
		recording := filepath.Join(t.TempDir(), "run.mcap")
		ros := l.peer(l.ros, v, "", "sub /scan kind=scan qos=sensor", "sub /odom kind=odometry", "sub /tf kind=tf")
		rover := l.program("rover", nil, "--config", config, "--record", recording)
		ros.await(`^/scan: frame=\w+ sec=\d{10} ranges=\d{3} within=\d{2}`, `^/odom: room>\w+ x=1.000 y=1.000`, `^/tf: room>\w+ x=1.000 y=1.000`)

		ros.play("pub /cmd_vel kind=twist x=0.5")
		ros.await(`^/odom: \S+ x=1\.[2-9]\d+ y=1.000`, `^/tf: \S+ x=1\.[2-9]`)
		ros.interrupt()
		rover.interrupt()

		verify := l.program("rover", nil, "--replay", recording, "--verify")
		require.NoError(t, verify.Wait())
		verify.await(`^verified [1-9]\d* activations.*bit-identical`)
		commands := l.program("robogen", nil, "log", "cat", recording)
		require.NoError(t, commands.Wait())
		assert.Regexp(t, `cmd_vel.*0\.5`, commands.Output())
	})
}
