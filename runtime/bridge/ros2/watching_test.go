package ros2

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/rosnode"
	"github.com/robogen/robogen/runtime/transport/nats"
	"github.com/robogen/robogen/runtime/wire"
)

func (l *lab) inspector(r *run) inspection.Client {
	l.eventually(func() bool { return inspectingAt.MatchString(r.printed()) })
	return inspection.Client{Address: inspectingAt.FindStringSubmatch(r.printed())[1]}
}

func (l *lab) watch(program inspection.Client, query inspection.Query) *inspection.Stream {
	ctx, cancel := context.WithTimeout(l.Context(), 20*time.Second)
	l.Cleanup(cancel)
	stream, err := program.Samples(ctx, query)
	require.NoError(l, err)
	l.Cleanup(func() { _ = stream.Close() })
	return stream
}

func (l *lab) next(stream *inspection.Stream) string {
	sample, err := stream.Next()
	require.NoError(l, err)
	return sample.Port + " " + string(sample.Data)
}

// The inspector is on loopback, so these run on the real clock.
func TestWhatComesFromROSCanBeWatched(t *testing.T) {
	l := newLab(t)
	write := l.publisher("/in", wire.Float64.Spec, rosnode.Latched)
	write(encode(wire.Float64, 1))
	program := l.inspector(l.start(robot(parts{"first": l.doubler, "second": l.doubler, "off": l.doubler}), `
instances: {off: {disabled: true}}
connections: [{from: /in, to: first.in, qos: latched}, /first/out -> second.in, /unread -> off.in]`, "--inspect 127.0.0.1:0"))
	topics, err := program.Topics(t.Context())
	require.NoError(t, err)
	var names []string
	for _, topic := range topics {
		names = append(names, topic.Name)
		l.watch(program, inspection.Query{Ports: []string{topic.Port}, CDR: true})
	}
	assert.Equal(t, []string{"/first/out", "/second/out", "/in", "/_robogen/ros/first/out"}, names)

	l.eventually(func() bool { return slices.Contains(l.did.all(), "/in 1") })
	byName := l.watch(program, inspection.Query{Ports: []string{"/in"}})
	byInput := l.watch(program, inspection.Query{Ports: []string{"first.in"}})
	write(encode(wire.Float64, 2))
	for _, stream := range []*inspection.Stream{byName, byInput} {
		assert.Equal(t, "/in 1", l.next(stream))
		assert.Equal(t, "/in 2", l.next(stream))
	}
}

func TestOneProcessShowsWhatSeveralRead(t *testing.T) {
	l := newLab(t)
	server, stop, err := nats.New().Serve(slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	t.Cleanup(stop)
	start := func(configuration string, flags ...string) inspection.Client {
		system := l.system(robot(parts{"first": l.doubler, "second": l.doubler}))
		system.Transport = nats.New
		return l.inspector(l.startSystem(system, configuration, strings.Join(slices.Concat(server, flags), " ")+" --inspect 127.0.0.1:0"))
	}
	const split = "processes: {a: [first], b: [second]}\nconnections: [/in -> first.in, /in -> second.in]"
	a, b := start(split, "--process a"), start(split, "--process b")
	other := start("namespace: other\nconnections: [bot/first.out -> first.in, bot/second.out -> second.in]")
	// A supervisor asks with Here.
	shown := l.watch(a, inspection.Query{Ports: []string{"/in"}, Here: true})
	left := l.watch(b, inspection.Query{Ports: []string{"/in", "second.out"}, Here: true})
	direct := l.watch(b, inspection.Query{Ports: []string{"/in"}})
	foreign := l.watch(other, inspection.Query{Ports: []string{"bot/first.out"}})
	write := l.publisher("/in", wire.Float64.Spec, rosnode.Default)
	l.eventually(func() bool {
		write(encode(wire.Float64, 1))
		return slices.Contains(l.did.all(), "bot/first.out 2") && slices.Contains(l.did.all(), "bot/second.out 2")
	})
	assert.Equal(t, "/in 1", l.next(shown))
	assert.Equal(t, "second.out 2", l.next(left))
	assert.Equal(t, "/in 1", l.next(direct))
	assert.Equal(t, "bot/first.out 2", l.next(foreign))
}
