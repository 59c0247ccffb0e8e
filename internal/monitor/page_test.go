//go:build interop

package monitor_test

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generated/rover/components/rover"
	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/inspection"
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

func TestPageOfAProgramWithATokenOpensOnlyByItsLink(t *testing.T) {
	t.Setenv(inspection.TokenVariable, "secret")
	program, _ := testrobot.Start(t, testrobot.System)
	program.Token = "secret"
	url, key, _ := strings.Cut(serve(t, program), "#key=")
	p := open(t, url+"#port=gauge.double")
	p.await(`text("#address").includes("open the link")`)
	p.await(fmt.Sprintf(`location.hash = "key=%s"`, key))
	p.await(`row("#value", "value")[1] === "3" && !location.href.includes("key")`)
	p.tune("beacon.level", "4")
	p.await(`row("#value", "value")[1] === "8"`)

	p = open(t, url+"#key="+key)
	p.await(`text("#status") === "live" && !location.href.includes("key")`)
	p.do(chromedp.Reload())
	p.await(`text("#status") === "live"`)
}

// withSilence stands between a page and the test robot, and says that gauge.level misses a deadline while silent is set.
// It also has the gauge refuse transforms then.
func withSilence(t *testing.T, program inspection.Client, silent *atomic.Bool) inspection.Client {
	mux := http.NewServeMux()
	mux.Handle("/", &httputil.ReverseProxy{Transport: program, Rewrite: func(*httputil.ProxyRequest) {}})
	mux.Handle("/api/graph", inspection.Reply(func(r *http.Request) (inspection.Graph, error) {
		graph, err := program.Graph(r.Context())
		for _, instance := range graph.Instances {
			if instance.Path == "gauge" {
				instance.Inputs[0].Deadline = 200 * time.Millisecond
			}
		}
		return graph, err
	}))
	mux.Handle("/api/stats", inspection.Reply(func(r *http.Request) (inspection.Stats, error) {
		stats, err := program.Stats(r.Context(), true)
		for i, instance := range stats.Instances {
			if instance.Path == "gauge" && silent.Load() {
				stats.Instances[i].MissedDeadlines = 1
				stats.Instances[i].Overdue = []string{"level"}
				stats.Instances[i].RefusedTransforms = []inspection.TransformRefusal{{Frame: "<b>", Reason: "it is NaN", Count: 3}}
			}
		}
		return stats, err
	}))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return inspection.Client{Address: server.Listener.Addr().String()}
}

func TestPageShowsAnOverdueInputAndRefusedTransforms(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	var silent atomic.Bool
	silent.Store(true)
	p := open(t, serve(t, withSilence(t, program, &silent)))
	p.await(`text("#overdue") === "gauge.level is overdue: no sample within its deadline of 200 ms" && row("#instances", "gauge")[7] === "1"`)
	p.await(`text("#c0.overdue text") === "overdue" && text("#a_i3in0.overdue")?.includes("200ms") && row("#connections", "gauge.level", 1)[2] === "overdue"`)
	p.await(`text("#instances .problem") === '3 refused for the frame "<b>": it is NaN'`)
	silent.Store(false)
	p.await(`text("#overdue") === "" && !document.querySelector(".overdue")`)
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

func TestPageShowsABankAsItsWorstMember(t *testing.T) {
	program, _ := testrobot.Start(t, app.System{Name: "fleet", Wire: func(s *wire.Scope) {
		s.Composite("Fleet")
		for _, key := range wire.Count(2) {
			testrobot.System.Wire(s.Member(key).Part("robot"))
		}
	}})
	p := open(t, serve(t, program))
	p.await(`text("#diagram").includes("robot ×2") && parseFloat(text("#c0 text")) > 0 && !document.querySelector("#c2")`)
	p.await(`document.querySelector("#i3.idle") && text("#c1.stalled text") === "stalled"`)
	p.do(chromedp.SetValue(chromedp.CSS("#port"), "robot_1.camera.image"))
	p.await(`document.querySelector("#i3.running") && row("#instances", "robot_0.camera")[1] === "idle"`)

	const level = `document.querySelector('input[type=text][aria-label="%s.beacon.level"]').value === %q`
	p.tune("robot.beacon.level", "4")
	p.await(fmt.Sprintf(level, "robot_0", "4") + " && " + fmt.Sprintf(level, "robot_1", "4"))
	p.tune("robot_1.beacon.level", "5")
	p.await(fmt.Sprintf(level, "robot", ""))
}

func TestPageLightsTheStateOfAMachine(t *testing.T) {
	program, _ := testrobot.Start(t, app.System{Name: "rover", Wire: func(s *wire.Scope) { rover.Wire(s) }}, "--set", "autonomy.controller.patrol=true")
	p := open(t, serve(t, program))
	p.await(`text(".machine strong") === "underway › driving" && text(".states .node.active")?.includes("driving")`)
	p.await(`document.querySelectorAll(".states .cluster.active").length === 1`)
	p.click(`input[aria-label="mission.paused"]`)
	p.await(`text(".machine strong") === "paused" && text(".states .node.active").includes("paused") && text(".states .edge.active").includes("pause")`)
	p.await(`!document.querySelector(".states .cluster.active") && text(".machine tbody tr").endsWith("driving → pausedpause")`)
}

func TestPageShowsTheRoverDriving(t *testing.T) {
	system := app.System{Name: "rover", Wire: func(s *wire.Scope) { rover.Wire(s) }}
	program, _ := testrobot.Start(t, system, "--set", "autonomy.controller.patrol=true",
		"--set", "mission.waypoints=[{x: 7, y: 5}, {x: 7, y: 1}, {x: 1, y: 5}, {x: 1, y: 1}]")
	p := open(t, serve(t, program)+"/#port=autonomy.controller.progress&plot=autonomy.guard.safe:linear.x&plot=autonomy.guard.safe:angular.z")
	const route, scan = blue, "[124, 58, 237]"
	p.await(`painted("#map", ` + route + `).length > 100 && painted("#map", ` + scan + `).length > 100`)
	p.await(`extent(painted(".plot:last-child canvas", ` + red + `), 1) > 20 && parseFloat(row("#value", "pose.x")[1]) > 3`)
	p.await(`text("#connections").includes("replaced") && [...document.querySelectorAll("#connections tr")].every((tr) => !tr.cells[5].textContent.includes("replaced"))`)
	if *screenshot != "" {
		p.await(`parseFloat(row("#value", "pose.x")[1]) < 3.9 && parseFloat(row("#value", "pose.theta")[1]) > 2`) // between the pillars
		picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(*screenshot, picture, 0o666))
	}
}
