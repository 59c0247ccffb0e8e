package inspect_test

import (
	"io"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/inspect"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

var access = inspection.Access{Address: inspection.Address{Host: "127.0.0.1", Port: "0"}, Token: "secret"}

func build() *assembly.Assembly {
	return assembly.Build(func(s *assembly.Scope) { testrobot.System.Wire((*wire.Scope)(s)) }, config.New(new(diag.List)))
}

func clientOf(server *inspect.Server) inspection.Client {
	return inspection.Client{Address: server.Address(), Token: access.Token}
}

// robot is the test robot in a virtual time that moves only by tick.
type robot struct {
	inspection.Client
	program *engine.Program
	stop    func()
}

func start(t *testing.T, absent ...string) *robot {
	a := build()
	a.Program.Assemble(a.System, engine.Options{
		Stepped: true, Open: true, Log: io.Discard, Absent: func(i *spec.Instance) bool { return slices.Contains(absent, i.Path) },
	})
	server, err := inspect.Serve(access, "robot", a)
	require.NoError(t, err)
	a.Program.Start(t.Context())
	r := &robot{clientOf(server), a.Program, sync.OnceFunc(func() {
		a.Program.Shutdown()
		defer server.Close()
		require.NoError(t, a.Program.Wait())
	})}
	t.Cleanup(r.stop)
	return r
}

func (r *robot) tick(n int) {
	r.program.AdvanceTo(r.program.Now()) // lets taps take effect first
	r.program.AdvanceTo(r.program.Now().Add(time.Duration(n) * testrobot.Period))
}

func watch(t *testing.T, program inspection.Client, query inspection.Query) *inspection.Stream {
	stream, err := program.Samples(t.Context(), query)
	require.NoError(t, err)
	t.Cleanup(func() { _ = stream.Close() })
	return stream
}

func next(t *testing.T, stream *inspection.Stream) inspection.Sample {
	sample, err := stream.Next()
	require.NoError(t, err)
	return sample
}

// numbersLeft reads a stream to its orderly end.
func numbersLeft(t *testing.T, stream *inspection.Stream) (numbers []uint64) {
	sample, err := stream.Next()
	for ; err == nil; sample, err = stream.Next() {
		numbers = append(numbers, sample.Seq)
	}
	require.ErrorIs(t, err, io.EOF)
	return numbers
}

func statsOf(t *testing.T, program inspection.Client) (inspection.Stats, map[string]inspection.InstanceStats) {
	stats, err := program.Stats(t.Context(), false)
	require.NoError(t, err)
	byPath := map[string]inspection.InstanceStats{}
	for _, instance := range stats.Instances {
		byPath[instance.Path] = instance
	}
	return stats, byPath
}

func eventually(t *testing.T, condition func() bool) {
	t.Helper()
	deadline := time.After(time.Minute)
	for looks := time.Tick(10 * time.Millisecond); !condition(); {
		select {
		case <-looks:
		case <-deadline:
			t.Fatal("the condition never held")
		}
	}
}
