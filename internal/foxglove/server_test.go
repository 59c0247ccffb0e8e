package foxglove

import (
	"encoding/binary"
	"fmt"
	"io"
	"log"
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"strings"
	"testing"

	"github.com/coder/websocket"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/inspection"
)

func (c *client) subscribe(id, channel uint32) {
	c.send(fmt.Sprintf(`{"op": "subscribe", "subscriptions": [{"id": %d, "channelId": %d}]}`, id, channel))
}

func TestOnlyWhatAPanelShowsIsWatched(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	c, channels := connect(t, serve(t, program, false))
	level := channels["/beacon/level"]
	assert.Equal(t, channel{level.ID, "/beacon/level", "cdr", "std_msgs/msg/Float64", "float64 data\n", "ros2msg"}, level)

	c.subscribe(7, level.ID)
	assert.InDelta(t, 1.5, math.Float64frombits(binary.LittleEndian.Uint64(c.sample(7)[4:])), 0)
	stats, err := program.Stats(t.Context(), false)
	require.NoError(t, err)
	assert.Zero(t, outputOf(stats, "camera.image").Written, "the camera runs on demand")
	assert.Nil(t, outputOf(stats, "beacon.note").Stamp)

	c.subscribe(8, channels["/camera/image"].ID)
	assert.Greater(t, len(c.sample(8)), 3*testrobot.Side*testrobot.Side)
	c.send(`{"op": "unsubscribe", "subscriptionIds": [8]}`)
	awaitStats(t, program, func(stats inspection.Stats) bool { return outputOf(stats, "camera.image").Stamp == nil })

	require.NoError(t, c.conn.CloseNow())
	awaitStats(t, program, func(stats inspection.Stats) bool { return outputOf(stats, "beacon.level").Stamp == nil })
}

func TestAViewerThatDoesNotReadHoldsNobodyUp(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System, "--config", "testdata/fast.yaml")
	link := serve(t, program, false)
	stuck, channels := connect(t, link)
	stuck.subscribe(1, channels["/camera/image"].ID)
	const beyondAllBuffers = 2000 // images, of 49 kB each
	awaitStats(t, program, func(stats inspection.Stats) bool { return outputOf(stats, "camera.image").Written > beyondAllBuffers })

	other, _ := connect(t, link)
	other.subscribe(1, channels["/beacon/note"].ID)
	assert.Contains(t, string(other.sample(1)), "hello")
	assert.Contains(t, await[status](stuck, "status").Message, "/camera/image comes faster than it can be shown")
}

func TestAViewerIsHungUpOnWhenTheRunChanges(t *testing.T) {
	program, stop := testrobot.Start(t, testrobot.System)
	link := serve(t, program, false)
	first, _ := dial(t, link, "")
	run := await[serverInfo](first, "serverInfo").SessionID
	stop()
	assert.Equal(t, websocket.StatusServiceRestart, first.closeStatus())

	waiting, _ := dial(t, link, "")
	assert.Contains(t, await[status](waiting, "status").Message, "no program answers at "+program.Address)
	testrobot.Start(t, testrobot.System, "--inspect", program.Address)
	assert.Equal(t, websocket.StatusServiceRestart, waiting.closeStatus())

	second, _ := dial(t, link, "")
	assert.NotContains(t, []string{"", run}, await[serverInfo](second, "serverInfo").SessionID)
}

func TestOnlyViewersAreLetIn(t *testing.T) {
	t.Setenv(inspection.TokenVariable, "secret")
	program, _ := testrobot.Start(t, testrobot.System)
	program.Token = "secret"
	link := serve(t, program, false)
	assert.NotContains(t, link, program.Token)
	for wanted, origins := range map[int][]string{
		http.StatusSwitchingProtocols: {
			"", "https://app.foxglove.dev", "https://lichtblick-suite.github.io", "file://",
			"http://localhost:8080", "http://127.0.0.1:8080", "http://[::1]:8080",
		},
		http.StatusForbidden: {
			"null", "https://site.invalid", "http://app.foxglove.dev", "https://app.foxglove.dev.site.invalid",
			"https://other.github.io", "http://localhost.site.invalid", "http://127.0.0.1.site.invalid", "%",
		},
	} {
		for _, origin := range origins {
			_, got := dial(t, link, origin)
			assert.Equal(t, wanted, got, origin)
		}
	}
	for _, wrong := range []string{link[:strings.LastIndex(link, "/")], link + "x"} {
		_, got := dial(t, wrong, "")
		assert.Equal(t, http.StatusUnauthorized, got)
	}
}

func TestAWrongRequestIsAnsweredAndTheSessionGoesOn(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	c, channels := connect(t, serve(t, program, false))
	c.subscribe(1, channels["/beacon/note"].ID)
	for text, complaint := range map[string]string{
		`{`:                   "cannot read a request",
		`{"op": "advertise"}`: `does not support the request "advertise"`,
		`{"op": "subscribe", "subscriptions": [{"id": 2, "channelId": 99}]}`: "there is no channel 99",
		`{"op": "subscribe", "subscriptions": [{"id": 1, "channelId": 1}]}`:  "the subscription 1 is in use",
		`{"op": "subscribe", "subscriptions": [{"id": 2, "channelId": 2}]}`:  "/beacon/note has a subscription already",
	} {
		c.send(text)
		assert.Contains(t, await[status](c, "status").Message, complaint)
	}
	require.NoError(t, c.conn.Write(t.Context(), websocket.MessageBinary, []byte{1}))
	assert.Contains(t, await[status](c, "status").Message, "does not publish")
	assert.Contains(t, string(c.sample(1)), "hello")
}

func TestTheFixedFramesAreOnTFStatic(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System, "--config", "testdata/frames.yaml")
	c, channels := connect(t, serve(t, program, false))
	assert.Equal(t, "tf2_msgs/msg/TFMessage", channels["/tf_static"].SchemaName)
	c.subscribe(1, channels["/tf_static"].ID)
	assert.Regexp(t, "(?s)base_link.*lens", string(c.sample(1)))
}

func TestAViewerIsHungUpOnWhenAStreamBreaks(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	cutShort := func(r *httputil.ProxyRequest) {
		if r.In.URL.Path == "/api/samples" {
			r.Out.URL.RawQuery += "&count=1"
		}
	}
	tunnel := httptest.NewServer(&httputil.ReverseProxy{Transport: program, Rewrite: cutShort, ErrorLog: log.New(io.Discard, "", 0)})
	t.Cleanup(tunnel.Close)
	c, channels := connect(t, serve(t, inspection.Client{Address: tunnel.Listener.Addr().String()}, false))
	c.subscribe(1, channels["/beacon/note"].ID)
	assert.Contains(t, string(c.sample(1)), "hello")
	assert.Equal(t, websocket.StatusServiceRestart, c.closeStatus())
}
