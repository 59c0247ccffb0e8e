package engine_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// oneMessage is a recording that lasts 30 ms, and feeds nothing.
type oneMessage struct{ delivered bool }

func (f *oneMessage) Due() (clock.Time, bool)         { return clock.Time(30 * ms), !f.delivered }
func (f *oneMessage) Deliver()                        { f.delivered = true }
func (*oneMessage) Answer(*spec.Port) ([]byte, error) { return nil, nil }

func TestAReplayEndsWithItsRecordingThoughAProviderOfGoalsGoesOn(t *testing.T) {
	each(t, []mode{virtual}, func(b *bench) {
		pump, waiter := b.leaf("pump", every(10*ms)), b.leaf("waiter", spec.Run{})
		b.sending(pump.offer(""), 1)
		waiter.offer("")
		waiter.start = do(func() {
			waiter.Go(func(ctx context.Context) error {
				<-ctx.Done()
				return nil
			})
		})
		b.assemble(engine.Options{Feed: new(oneMessage), For: new(time.Second)})
		require.NoError(b, b.program.Run(b.ctx))
		assert.Equal(b, 30*ms, b.since(b.program.Now()))
		assert.NotContains(b, b.log.String(), "the recording is over")
	})
}

func TestAReplayNamesAndAwaitsTheGoroutineOfALeafThatOnlyAnswersCalls(t *testing.T) {
	each(t, []mode{virtual}, func(b *bench) {
		store := b.leaf("store", spec.Run{})
		store.start = do(func() {
			store.Go(func(ctx context.Context) error {
				time.Sleep(time.Second)
				b.note("cut short: %v", ctx.Err())
				return nil
			})
		})
		b.assemble(engine.Options{Feed: new(oneMessage)})
		require.NoError(b, b.program.Run(b.ctx))
		assert.Equal(b, []string{"cut short: <nil>"}, b.events)
		assert.Regexp(b, "the recording is over.*instance=store", b.log.String())
	})
}
