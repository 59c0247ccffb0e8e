//go:build interop

package monitor_test

import (
	"testing"

	"github.com/robogen/robogen/internal/testrobot"
)

func TestPageReadsFramesAsLookupsDo(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	p := open(t, serve(t, program))
	p.await(`(import("./frames.js").then(({ Frames }) => {
		const link = (parent, child, w) => ({
			header: { frame_id: parent, stamp: { sec: 1, nanosec: 0 } }, child_frame_id: child,
			transform: { translation: { x: 2, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w } },
		});
		const frames = new Frames([{ name: "laser", parent: "base", xyz: [1, 0, 0], rpy: [0, 0, 0] }]);
		frames.takeTransforms({ port: "tf", data: { transforms: [link("/odom", "/base", 1), link("map", "odom", "NaN")] } });
		const { root, transform } = frames.toRoot("/laser", "scan");
		window.placed = root + " " + transform.translation.x;
	}), window.placed === "odom 3")`)
}
