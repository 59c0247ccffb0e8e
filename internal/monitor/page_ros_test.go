//go:build interop

package monitor_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"testing"

	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/inspection"
)

func TestPageShowsROSWithStrangersNamesAsText(t *testing.T) {
	const markup = `<img src=x onerror="window.ran = true">`
	program, _ := testrobot.Start(t, testrobot.System)
	mux := http.NewServeMux()
	mux.Handle("/", &httputil.ReverseProxy{Transport: program, Rewrite: func(*httputil.ProxyRequest) {}})
	mux.Handle("/api/stats", inspection.Reply(func(r *http.Request) (inspection.Stats, error) {
		stats, err := program.Stats(r.Context(), true)
		stats.ROS = []inspection.ROSNode{{Name: "/robot", Malformed: 2, Refused: 5, Connections: []inspection.ROSConnection{
			{Role: "publisher", Name: "/level", Ports: []string{"beacon.level"}, Peers: []string{markup}, Passed: 5, Dropped: map[string]uint64{"unsent": 4}},
			{Role: "subscriber", Name: "/cmd_vel", Findings: []inspection.ROSFinding{{Problem: markup, Cure: "add qos: sensor"}}},
		}}}
		return stats, err
	}))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)

	p := open(t, serve(t, inspection.Client{Address: server.Listener.Addr().String()}))
	p.await(`text("#ros-nodes") === "/robot in domain 0, malformed packets: 2, refused for lack of room: 5" && !document.querySelector("#ros-panel").hidden`)
	p.await(fmt.Sprintf(`row("#ros", "/level").slice(5).join("|") === %q && row("#ros", "/cmd_vel")[5] === "none"`, markup+"|5|4 unsent"))
	p.await(fmt.Sprintf(`text("#ros .problem") === %q && !window.ran`, markup+"; add qos: sensor"))
}
