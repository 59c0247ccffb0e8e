// Package inspect serves the API of package inspection, for one process or for all of a split run.
package inspect

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
)

// program is what a server shows.
type program interface {
	stats(ctx context.Context, timings bool) inspection.Stats
	params(ctx context.Context) []inspection.Param
	// set makes all the assignments or none, and returns the parameter of each.
	set(ctx context.Context, assignments []inspection.Assignment) ([]inspection.Param, error)
	// stream sends the samples of leaves' outputs until ctx or the run ends. It fails only before it opens the viewer.
	stream(ctx context.Context, query inspection.Query, to *viewer) error
	// end tells the streams that the run is over.
	end()
}

// closingTime is how long viewers get, at the end, to take what is left.
const closingTime = 500 * time.Millisecond

// Server serves a program until Close.
type Server struct {
	program program
	graph   func() *inspection.Graph
	topics  func() []inspection.Topic
	catalog func() *catalog
	run     string
	address string
	http    http.Server
	serving sync.WaitGroup
}

// Serve serves a program that has been assembled.
func Serve(access inspection.Access, name string, a *assembly.Assembly) (*Server, error) {
	return serve(access, name, a, newLocal(a))
}

// AllServer serves a split run as one program. processes returns the address of each process that is up, by name.
type AllServer func(access inspection.Access, name string, a *assembly.Assembly, processes func() map[string]string) (*Server, error)

// ServeAll is the AllServer.
func ServeAll(access inspection.Access, name string, a *assembly.Assembly, processes func() map[string]string) (*Server, error) {
	return serve(access, name, a, newSplit(a, processes, access.Token))
}

func serve(access inspection.Access, name string, a *assembly.Assembly, p program) (*Server, error) {
	if err := access.Check(); err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", access.Address.String())
	if err != nil {
		return nil, fmt.Errorf("cannot serve --inspect: %w", err)
	}
	s := &Server{program: p, run: rand.Text(), address: listener.Addr().String()}
	s.graph = sync.OnceValue(func() *inspection.Graph { return new(inspection.Describe(name, a.System)) })
	s.topics = sync.OnceValue(func() []inspection.Topic { return listTopics(name, a.System) })
	s.catalog = sync.OnceValue(func() *catalog { return newCatalog(a.System, s.graph()) })
	s.http = http.Server{
		Handler: access.Guard(s.routes()), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute,
		ErrorLog: log.New(io.Discard, "", 0), // a viewer's trouble does not belong in the robot's log
	}
	s.serving.Go(func() { _ = s.http.Serve(listener) }) // it ends with Close
	return s, nil
}

// Address returns where the server listens.
func (s *Server) Address() string { return s.address }

// Close ends the streams and stops serving.
func (s *Server) Close() {
	s.program.end()
	ctx, cancel := context.WithTimeout(context.Background(), closingTime)
	defer cancel()
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close()
	}
	s.serving.Wait()
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /api/graph", inspection.Reply(func(*http.Request) (*inspection.Graph, error) { return s.graph(), nil }))
	mux.Handle("GET /api/topics", inspection.Reply(func(*http.Request) ([]inspection.Topic, error) { return s.topics(), nil }))
	mux.Handle("GET /api/stats", inspection.Reply(s.stats))
	mux.Handle("GET /api/params", inspection.Reply(func(r *http.Request) ([]inspection.Param, error) { return s.program.params(r.Context()), nil }))
	mux.HandleFunc("POST /api/params", s.set)
	if process, ok := s.program.(*local); ok {
		newHolds(process).addRoutes(mux)
	}
	mux.HandleFunc("GET /api/samples", func(w http.ResponseWriter, r *http.Request) {
		if err := s.stream(w, r); err != nil {
			inspection.WriteError(w, err)
		}
	})
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		inspection.WriteError(w, inspection.Errorf(http.StatusNotFound,
			"the API is GET /api/graph, /api/stats, /api/topics, /api/params and /api/samples, and POST /api/params; for a page, run robogen monitor"))
	})
	return mux
}

func (s *Server) stats(r *http.Request) (inspection.Stats, error) {
	stats := s.program.stats(r.Context(), r.URL.Query().Get("timings") == "true")
	stats.Run = s.run
	return stats, nil
}

func emptyStats() inspection.Stats {
	return inspection.Stats{Instances: []inspection.InstanceStats{}, Outputs: []inspection.OutputStats{}, Connections: []inspection.ConnectionStats{}}
}

func (s *Server) stream(w http.ResponseWriter, r *http.Request) error {
	query, err := inspection.ParseQuery(r.URL.Query())
	if err != nil {
		return inspection.Errorf(http.StatusBadRequest, "%v", err)
	}
	if err := s.catalog().resolve(&query); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	return s.program.stream(ctx, query, &viewer{response: w, wanted: query.Count, leave: cancel})
}
