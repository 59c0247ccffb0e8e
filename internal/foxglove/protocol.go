package foxglove

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"

	"github.com/coder/websocket"
)

// request is any text message from a viewer.
type request struct {
	Op            string `json:"op"`
	ID            string `json:"id"`
	Subscriptions []struct {
		ID        uint32 `json:"id"`
		ChannelID uint32 `json:"channelId"`
	} `json:"subscriptions"`
	SubscriptionIDs []uint32    `json:"subscriptionIds"`
	ParameterNames  []string    `json:"parameterNames"`
	Parameters      []parameter `json:"parameters"`
}

type serverInfo struct {
	Op           string   `json:"op"`
	Name         string   `json:"name"`
	Capabilities []string `json:"capabilities"`
	SessionID    string   `json:"sessionId,omitempty"`
}

type advertisement struct {
	Op       string    `json:"op"`
	Channels []channel `json:"channels"`
}

type channel struct {
	ID             uint32 `json:"id"`
	Topic          string `json:"topic"`
	Encoding       string `json:"encoding"`
	SchemaName     string `json:"schemaName"`
	Schema         string `json:"schema"`
	SchemaEncoding string `json:"schemaEncoding"`
}

type parameterValues struct {
	Op         string      `json:"op"`
	ID         string      `json:"id,omitempty"`
	Parameters []parameter `json:"parameters"`
}

type parameter struct {
	Name  string          `json:"name"`
	Value json.RawMessage `json:"value"`
	Type  string          `json:"type,omitempty"`
}

type status struct {
	Op      string `json:"op"`
	Level   level  `json:"level"`
	Message string `json:"message"`
}

type level int

const (
	levelWarning level = 1
	levelError   level = 2
)

// The first byte of a binary message.
const (
	opMessageData = 1
	opTime        = 2
)

// viewer is the other end of a WebSocket. Any goroutine may send to it, and waits while it does not read.
// Sending reports no error: one closes the connection, which ends the session.
type viewer struct {
	conn *websocket.Conn
	ctx  context.Context // the session's, since a write that is canceled closes the connection too
}

func sendJSON[T serverInfo | advertisement | parameterValues | status](to viewer, message T) {
	if text, err := json.Marshal(message); err == nil {
		_ = to.conn.Write(to.ctx, websocket.MessageText, text)
	}
}

func (v viewer) tell(severity level, format string, args ...any) {
	sendJSON(v, status{Op: "status", Level: severity, Message: fmt.Sprintf(format, args...)})
}

func (v viewer) sendSample(subscription uint32, stamp int64, payload []byte) {
	message := make([]byte, 0, 13+len(payload))
	message = append(message, opMessageData)
	message = binary.LittleEndian.AppendUint32(message, subscription)
	message = appendTime(message, stamp)
	_ = v.conn.Write(v.ctx, websocket.MessageBinary, append(message, payload...))
}

func (v viewer) sendTime(now int64) {
	_ = v.conn.Write(v.ctx, websocket.MessageBinary, appendTime([]byte{opTime}, now))
}

// appendTime writes a time before the epoch as 0, since the protocol has none.
func appendTime(message []byte, nanos int64) []byte {
	return binary.LittleEndian.AppendUint64(message, uint64(max(nanos, 0)))
}
