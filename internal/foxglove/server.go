// Package foxglove serves a running program to Foxglove and Lichtblick, in their WebSocket protocol.
package foxglove

import (
	"context"
	"errors"
	"net"
	"net/http"
	"time"

	"github.com/coder/websocket"

	"github.com/robogen/robogen/runtime/inspection"
)

// subprotocols are two names for one protocol. Foxglove asks for the first, and older viewers for the second.
var subprotocols = []string{"foxglove.sdk.v1", "foxglove.websocket.v1"}

// maxRequestSize leaves room for one subscription to each of many thousand topics.
const maxRequestSize = 1 << 20

// Server shows one program.
type Server struct {
	program  inspection.Client
	allowSet bool
	gate     gate
}

// New returns a server that is yet to be served. Only with allowSet can viewers change parameters.
func New(program inspection.Client, allowSet bool) *Server {
	return &Server{program: program, allowSet: allowSet, gate: newGate(program)}
}

// Link returns the URL that a viewer connects to. Where the program has a token, that is a secret.
func (s *Server) Link(address net.Addr) string { return "ws://" + address.String() + s.gate.path() }

// Serve serves viewers on a loopback listener until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:           s.gate.guard(http.HandlerFunc(s.accept)),
		ReadHeaderTimeout: 10 * time.Second,
		BaseContext:       func(net.Listener) context.Context { return ctx }, // Close does not reach a WebSocket
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) accept(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("Upgrade") == "" {
		http.Error(w, `This is no page. In Foxglove or Lichtblick, choose "Open connection" and give the address that robogen foxglove printed.`,
			http.StatusUpgradeRequired)
		return
	}
	// The gate has checked the origin.
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{Subprotocols: subprotocols, InsecureSkipVerify: true})
	if err != nil {
		return // Accept has answered
	}
	defer func() { _ = conn.CloseNow() }()
	if conn.Subprotocol() == "" {
		_ = conn.Close(websocket.StatusPolicyViolation, "ask for the subprotocol "+subprotocols[0])
		return
	}
	conn.SetReadLimit(maxRequestSize)
	s.serveViewer(r.Context(), conn)
}
