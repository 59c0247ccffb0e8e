//go:build interop

package monitor_test

import (
	"testing"

	"github.com/robogen/robogen/generated/warehouse/components/warehouse"
	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/wire"
)

// onWalls gives the share of a layer's pixels that have a wall's within a few pixels.
const onWalls = `const onWalls = (port) => {
	const label = [...document.querySelectorAll("#layers label")].find((one) => one.textContent === port);
	const points = label ? painted("#map", label.firstChild.style.accentColor.match(/\d+/g).map(Number)) : [];
	const walls = new Set(painted("#map", [51, 65, 85]).map(String));
	const around = [-4, -2, 0, 2, 4];
	const isOnWall = ([x, y]) => around.some((dx) => around.some((dy) => walls.has(String([x + dx, y + dy]))));
	return points.length > 100 ? points.filter(isOnWall).length / points.length : 0;
};`

// Each robot has its own odom and base_link, so its scan meets the walls only by its own transforms.
func TestPageDrawsEachRobotsScanOnTheWallsOfTheMap(t *testing.T) {
	system := app.System{Name: "warehouse", Wire: func(s *wire.Scope) { warehouse.Wire(s, warehouse.DefaultParams()) }}
	program, _ := testrobot.Start(t, system, "--config", "testdata/warehouse.yaml")
	p := open(t, serve(t, program))
	p.await(`text("#grid").startsWith("In map;")`)
	p.await(`[...document.querySelectorAll("#layers label")].filter((label) => !/map.map|scan/.test(label.textContent))
		.every((label) => !label.firstChild.click())`)
	for _, robot := range []string{"robot_amber", "robot_blue"} {
		p.await(`(() => {` + onWalls + `return onWalls("` + robot + `.body.laser.scan") > 0.8})()`)
	}
}
