package foxglove

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"net"
	"net/http"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/inspection"
)

// patience only turns a hang into a failure.
const patience = time.Minute

// serve returns the link to a server.
func serve(t *testing.T, program inspection.Client, allowSet bool) string {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	server := New(program, allowSet)
	go func() { ended <- server.Serve(ctx, listener) }()
	t.Cleanup(func() {
		cancel()
		assert.NoError(t, <-ended)
	})
	return server.Link(listener.Addr())
}

// client is a viewer.
type client struct {
	t    *testing.T
	conn *websocket.Conn
}

// dial returns the status of the handshake, and a client if that succeeded.
func dial(t *testing.T, link, origin string) (*client, int) {
	options := &websocket.DialOptions{Subprotocols: subprotocols[1:], HTTPHeader: http.Header{"Origin": {origin}}}
	conn, response, err := websocket.Dial(t.Context(), link, options)
	require.NotNil(t, response, "%v", err)
	if err != nil {
		return nil, response.StatusCode
	}
	conn.SetReadLimit(-1)
	t.Cleanup(func() { _ = conn.CloseNow() })
	return &client{t, conn}, response.StatusCode
}

// connect returns a client with the channel of each topic.
func connect(t *testing.T, link string) (*client, map[string]channel) {
	c, _ := dial(t, link, "")
	channels := map[string]channel{}
	for _, advertised := range await[advertisement](c, "advertise").Channels {
		channels[advertised.Topic] = advertised
	}
	return c, channels
}

func (c *client) send(text string) {
	require.NoError(c.t, c.conn.Write(c.t.Context(), websocket.MessageText, []byte(text)))
}

// readUntil returns the first message that is wanted, or why the connection closed before one.
func (c *client) readUntil(wanted func(message []byte) bool) ([]byte, error) {
	ctx, cancel := context.WithTimeout(c.t.Context(), patience)
	defer cancel()
	for {
		if _, message, err := c.conn.Read(ctx); err != nil || wanted(message) {
			return message, err
		}
	}
}

func await[T any](c *client, op string) (document T) {
	c.t.Helper()
	message, err := c.readUntil(func(message []byte) bool {
		var r request
		return json.Unmarshal(message, &r) == nil && r.Op == op
	})
	require.NoError(c.t, err, "waiting for %s", op)
	require.NoError(c.t, json.Unmarshal(message, &document))
	return document
}

// sample returns the next payload of a subscription.
func (c *client) sample(subscription uint32) []byte {
	c.t.Helper()
	message, err := c.readUntil(func(message []byte) bool {
		return message[0] == opMessageData && binary.LittleEndian.Uint32(message[1:]) == subscription
	})
	require.NoError(c.t, err)
	return message[13:]
}

func (c *client) closeStatus() websocket.StatusCode {
	_, err := c.readUntil(func([]byte) bool { return false })
	return websocket.CloseStatus(err)
}

func awaitStats(t *testing.T, program inspection.Client, holds func(inspection.Stats) bool) {
	t.Helper()
	require.Eventually(t, func() bool {
		stats, err := program.Stats(t.Context(), false)
		return err == nil && holds(stats)
	}, patience, 5*time.Millisecond)
}

func outputOf(stats inspection.Stats, path string) inspection.OutputStats {
	for _, output := range stats.Outputs {
		if output.Path == path {
			return output
		}
	}
	return inspection.OutputStats{}
}
