package activation_test

import (
	"fmt"
	"log/slog"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/engine/activation"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/invoke"
	"github.com/robogen/robogen/runtime/internal/engine/journal"
	"github.com/robogen/robogen/runtime/internal/engine/observe"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/sched"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// leaf has the inputs a and b, which its own outputs feed. The test's goroutine is its thread.
type leaf struct {
	*activation.Activator
	runner  *invoke.Runner
	outputs map[byte]*ports.Output
	events  string
}

func (*leaf) Log() *slog.Logger                        { return slog.New(slog.DiscardHandler) }
func (*leaf) Halted() bool                             { return false }
func (*leaf) Schedule(clock.Time, func() bool, func()) {}
func (*leaf) ReadersChanged(int, observe.Interest)     {}

func (l *leaf) Step() error {
	l.events += fmt.Sprintf("@%d ", l.runner.Stamp())
	return nil
}

func newLeaf(run spec.Run) *leaf {
	l := &leaf{runner: invoke.NewRunner(nil), outputs: map[byte]*ports.Output{}}
	l.runner.SetClock(clock.NewVirtual(0))
	new(sched.Thread).Add(l.runner.Seat())
	instance, set := &spec.Instance{Run: run}, ports.NewSet(l, l.runner, nil)
	for _, name := range []string{"a", "b"} {
		handler := sample.HandlerOf(new(sample.Type[int]), func(msg *sample.Msg[int]) error {
			l.events += fmt.Sprint(name, int64(msg.Stamp))
			return nil
		})
		route := &spec.Route{From: instance.AddOutput(name, nil), To: instance.AddInput(name, nil, spec.Input{})}
		l.outputs[name[0]] = set.AddOutput(route.From, handler.Kind())
		l.outputs[name[0]].Connect(route, set.AddInput(route.To, "On", handler))
	}
	l.Activator = activation.New(instance, l, l, l.runner, set)
	return l
}

// send takes samples such as "a1", with an input and a stamp.
func (l *leaf) send(samples ...string) {
	for _, s := range samples {
		l.outputs[s[0]].Write(clock.Time(s[1]-'0'), true)
	}
}

func TestEachPolicyTakesItsOwnSamples(t *testing.T) {
	for want, run := range map[string]spec.Run{
		"a1@1 b2@2 a2@2 b3@3 a3@3 @9 ": {},
		"a3b2@2 b3@3 @9 ":              {Policy: spec.Triggered, Trigger: "b"},
		"a3b3@9 ":                      {Policy: spec.Periodic},
		"a2b2@2 a3b3@3 @9 ":            {Policy: spec.Synchronized},
	} {
		l := newLeaf(run)
		l.send("a1", "b2", "a2", "b3", "a3")
		_, err := l.OnSamples(64)
		require.NoError(t, err)
		require.NoError(t, l.OnTick(9, 9))
		assert.Equal(t, want, l.events)
		assert.False(t, l.Waiting())
	}
}

func TestTheJournalNamesSamplesInTheOrderOfTheirCallbacks(t *testing.T) {
	l := newLeaf(spec.Run{Policy: spec.Triggered, Trigger: "a"})
	var taken []journal.Taken
	l.runner.SetJournal(journal.New(nil, func(e *journal.Entry) { taken = append(taken, e.Taken...) }))
	l.send("a1", "b2")
	_, err := l.OnSamples(64)
	require.NoError(t, err)
	assert.Equal(t, []journal.Taken{{Port: "b", Source: "b", Seq: 1, Stamp: 2}, {Port: "a", Source: "a", Seq: 1, Stamp: 1}}, taken)
}
