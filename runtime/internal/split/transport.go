// Package split runs a program as several processes. It says what a transport must do, so that only a model that
// asks for one links it.
package split

import (
	"context"
	"flag"
	"log/slog"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/inspect"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Transport carries samples and calls between processes.
type Transport interface {
	// Register adds the transport's flags.
	Register(*flag.FlagSet)
	// HasServer reports whether the flags name a server.
	HasServer() bool
	// Serve starts a server on loopback, and returns the flags that make a child use it.
	Serve(log *slog.Logger) (args []string, stop func(), err error)
	// Member returns this process's end.
	Member(Plan) Member
	// Inspector returns inspect.ServeAll. That asks the children over HTTP, and by this way a program that cannot be
	// split links no HTTP client.
	Inspector() inspect.AllServer
}

// Plan is where this process stands among the others.
type Plan struct {
	Namespace, Process string
	Processes          []string
	Of                 map[*spec.Instance]string // "" for a writer in another robot
	System             *spec.System
	// Wait is how long to wait for the server and the other processes at the start.
	Wait time.Duration
}

// Member is one process's end of a transport.
type Member interface {
	engine.Peers
	// Join connects a program that is assembled and not yet started, and waits for the other processes.
	Join(context.Context, *engine.Program) error
	// Stats returns the counters of what this process sends.
	Stats() []observe.ConnectionStats
	// Leave sends what is left, once the program has ended.
	Leave()
}
