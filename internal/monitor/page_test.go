//go:build interop

package monitor_test

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/rover/components/rover"
	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/wire"
)

var screenshot = flag.String("screenshot", "", "save the rover's page to this PNG file")

const blue, red = "[37, 99, 235]", "[220, 38, 38]"

func TestPageShowsRatesPlotsAndTuning(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	p := open(t, serve(t, program))

	p.await(`parseFloat(text("#c0 text")) > 30 && parseFloat(row("#connections", "gauge.level", 1)[3]) > 30`)
	p.tune("beacon.every", "10")
	p.await(`parseFloat(text("#c0 text")) < 15 && parseFloat(row("#connections", "gauge.level", 1)[3]) < 15`)
	p.await(`text("#c1.stalled text") === "stalled" && row("#connections", "clog.level", 1)[5].includes("overflow")`)
	p.await(`row("#instances", "gauge")[3].includes("OnLevel") && /\d [nµm]s/.test(row("#instances", "gauge")[4])`)

	p.click("#a_i3out0 text")
	p.await(`row("#value", "value")[1] === "3"`)
	p.click(`[aria-label="plot value"]`)
	p.await(`text(".plot output") === "3" && extent(painted(".plot canvas", ` + blue + `), 0) > 10`)
	p.await(`extent(painted(".plot canvas", ` + blue + `), 1) < 10`)
	p.tune("beacon.level", "4")
	p.await(`row("#value", "value")[1] === "8" && text(".plot output") === "8" && extent(painted(".plot canvas", ` + blue + `), 1) > 50`)

	p.tune("beacon.level", "7")
	p.await(`text(".param .problem").includes("seven is unlucky") && document.querySelector(".param input[type=text]").value === "4"`)

	p.await(`row("#instances", "camera")[1] === "idle"`)
	p.click("#a_i2out0 text")
	p.await(fmt.Sprintf(`painted("#image", [255, 0, 0]).length === %d && row("#instances", "camera")[1] === "running"`, testrobot.Side*testrobot.Side))
}

func TestPageShowsMarkupAsText(t *testing.T) {
	const markup = `<script>window.ran = true</script><img src=x onerror="window.ran = true">`
	program, _ := testrobot.Start(t, testrobot.System, "--set", "beacon.note="+markup, "--set", "gauge.complaint="+markup)
	p := open(t, serve(t, program)+"/#port=beacon.note")
	p.await(fmt.Sprintf(`row("#value", "value")[1] === %q && text("#instances .problem")?.includes(%[1]q)`, markup))
	p.await(`!window.ran && !document.querySelector("body script, body img")`)
}

func TestPageFollowsARestartWithoutDot(t *testing.T) {
	program, stop := testrobot.Start(t, testrobot.System)
	p := open(t, serve(t, program)+"/#port=gauge.double&plot=beacon.level:")
	p.await(`row("#value", "value")[1] === "3" && document.querySelector("#diagram svg")`)
	stop()
	p.await(`text("#status") === "waiting"`)

	t.Setenv("PATH", t.TempDir())
	testrobot.Start(t, testrobot.System, "--inspect", program.Address, "--set", "beacon.level=5")
	p.await(`text("#status") === "live" && row("#value", "value")[1] === "10" && text(".plot output") === "5"`)
	p.await(`text("#diagram").includes("needs Graphviz") && row("#connections", "gauge.level", 1)[2] === "flowing"`)
}

func TestPageShowsTheRoverDriving(t *testing.T) {
	system := app.System{Name: "rover", Wire: func(s *wire.Scope) { rover.Wire(s) }}
	program, _ := testrobot.Start(t, system, "--set", "autonomy.controller.patrol=true",
		"--set", "mission.waypoints=[{x: 7, y: 5}, {x: 7, y: 1}, {x: 1, y: 5}, {x: 1, y: 1}]")
	p := open(t, serve(t, program)+"/#port=autonomy.controller.progress&plot=autonomy.guard.safe:linear.x&plot=autonomy.guard.safe:angular.z")
	const route, scan = blue, "[124, 58, 237]"
	p.await(`painted("#map", ` + route + `).length > 100 && painted("#map", ` + scan + `).length > 100`)
	p.await(`extent(painted(".plot:last-child canvas", ` + red + `), 1) > 20 && parseFloat(row("#value", "pose.x")[1]) > 3`)
	if *screenshot != "" {
		p.await(`parseFloat(row("#value", "pose.x")[1]) < 3.9 && parseFloat(row("#value", "pose.theta")[1]) > 2`) // between the pillars
		picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(*screenshot, picture, 0o666))
	}
}
