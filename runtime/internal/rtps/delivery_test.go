package rtps_test

import (
	"bytes"
	"context"
	"fmt"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
)

var rough = memnet.Faults{Loss: 0.1, Duplicate: 0.05, Reorder: 0.05}

func TestTenThousandSamplesArriveInOrderDespiteLoss(t *testing.T) {
	for name, pause := range map[string]time.Duration{"at once": 0, "one by one": 100 * time.Microsecond} {
		t.Run(name, func(t *testing.T) {
			withPair(t, 1, rough, func(t *testing.T, p pair) {
				w := newWriter(t, p.a, reliable)
				s := newSink(t, p.b, reliable)
				awaitMutual(t, w, 1)
				for n := range 10000 {
					write(t, w, numbered(n))
					time.Sleep(pause)
				}
				s.await(t, time.Second, 10000)
				require.NoError(t, w.Flush(t.Context()))
				assert.Equal(t, span(0, 9999), s.numbers())
				assert.Equal(t, rtps.ReaderStats{Received: 10000}, s.Stats())
				assert.Zero(t, w.Stats().Dropped)
				assert.Less(t, w.Stats().Resent, uint64(5000))
			})
		})
	}
}

func TestAnImageCrossesASmallBufferAndLossWithoutIPFragments(t *testing.T) {
	faults := rough
	faults.Buffer = 64 << 10
	largest := 0
	faults.Drop = func(_, _ netip.AddrPort, datagram []byte) bool {
		largest = max(largest, len(datagram))
		return false
	}
	withPair(t, 2, faults, func(t *testing.T, p pair) {
		w := newWriter(t, p.a, reliable)
		s := newSink(t, p.b, reliable)
		awaitMutual(t, w, 1)
		image := noise(1, 6<<20)
		related := rtps.Identity{GUID: s.GUID(), Sequence: 7}
		_, err := w.Write(rtps.Message{Data: image, Related: related})
		require.NoError(t, err)
		s.await(t, time.Second, 1)
		assert.True(t, bytes.Equal(image, s.all()[0].Data))
		assert.Equal(t, related, s.all()[0].Related)
		assert.Less(t, w.Stats().Resent, uint64(4000))
	})
	assert.LessOrEqual(t, largest, 1472)
}

func TestSamplesOfAnySizeArriveWhole(t *testing.T) {
	sizes := []int{8, 9, 1279, 1280, 1281, 2560, 2563, 70000, 1 << 20, 8, 300000, 12}
	for seed := range uint64(4) {
		withPair(t, seed, memnet.Faults{Loss: 0.08 * float64(seed), Reorder: 0.1, Duplicate: 0.1}, func(t *testing.T, p pair) {
			w := newWriter(t, p.a, reliable)
			s := newSink(t, p.b, reliable)
			awaitMutual(t, w, 1)
			for n, size := range sizes {
				write(t, w, noise(n, size))
			}
			s.await(t, 5*time.Second, len(sizes))
			for n, size := range sizes {
				padded := append(noise(n, size), make([]byte, -size&3)...)
				assert.True(t, bytes.Equal(padded, s.all()[n].Data), "seed %d, size %d", seed, size)
			}
		})
	}
}

func TestTheFirstSampleAfterAMatchIsNeverLost(t *testing.T) {
	for seed := range uint64(40) {
		withPair(t, seed, memnet.Faults{Loss: 0.25, Reorder: 0.2}, func(t *testing.T, p pair) {
			w := newWriter(t, p.a, reliable)
			write(t, w, numbered(0))
			s := newSink(t, p.b, reliable)
			within(t, 10*time.Second, func() bool { return w.Matched() == 1 })
			write(t, w, numbered(1))
			s.await(t, 10*time.Second, 1)
			assert.Equal(t, []int{1}, s.numbers(), "seed %d", seed)
		})
	}
}

func TestOnlyADurableReaderGetsTheHistory(t *testing.T) {
	withPair(t, 3, rough, func(t *testing.T, p pair) {
		deep := latched
		deep.Depth = 3
		w := newWriter(t, p.a, deep)
		for n := range 5 {
			write(t, w, numbered(n))
		}
		time.Sleep(time.Second)
		durable := newSink(t, p.b, latched)
		volatile := newSink(t, p.b, reliable)
		awaitMutual(t, w, 2)
		durable.await(t, time.Second, 3)
		write(t, w, numbered(5))
		require.NoError(t, w.Flush(t.Context()))
		assert.Equal(t, span(2, 5), durable.numbers())
		assert.Equal(t, []int{5}, volatile.numbers())
		assert.Equal(t, rtps.ReaderStats{Received: 1, Skipped: 3}, volatile.Stats())
	})
}

func TestBestEffortCountsWhatIsLostAndNeverGoesBack(t *testing.T) {
	withPair(t, 4, rough, func(t *testing.T, p pair) {
		w := newWriter(t, p.a, reliable)
		s := newSink(t, p.b, rtps.QoS{})
		awaitMutual(t, w, 1)
		for n := range 1000 {
			write(t, w, noise(n, 8+n%2*2000))
			time.Sleep(200 * time.Microsecond)
		}
		time.Sleep(time.Second)
		got := s.numbers()
		assert.IsIncreasing(t, got)
		assert.InDelta(t, 820, len(got), 80)
		assert.Equal(t, uint64(got[len(got)-1]-got[0]+1-len(got)), s.Stats().Lost)
		assert.Zero(t, w.Stats().Resent)
	})
}

func TestABestEffortImageIsPacedForADefaultSocketBuffer(t *testing.T) {
	withPair(t, 5, memnet.Faults{Buffer: 128 << 10}, func(t *testing.T, p pair) {
		w := newWriter(t, p.a, rtps.QoS{})
		s := newSink(t, p.b, rtps.QoS{})
		awaitMutual(t, w, 1)
		write(t, w, noise(1, 6<<20))
		s.await(t, 100*time.Millisecond, 1)
		assert.True(t, bytes.Equal(noise(1, 6<<20), s.all()[0].Data))
	})
}

func TestOnlyAHugeBestEffortSampleGoesInIPFragments(t *testing.T) {
	for size, want := range map[int]int{640 * 480 * 3: 1280, 1280 * 720 * 3: 11 * 1280} {
		largest := 0
		measure := func(_, _ netip.AddrPort, datagram []byte) bool {
			largest = max(largest, len(datagram))
			return false
		}
		withPair(t, 5, memnet.Faults{Drop: measure}, func(t *testing.T, p pair) {
			w := newWriter(t, p.a, rtps.QoS{})
			s := newSink(t, p.b, rtps.QoS{})
			awaitMutual(t, w, 1)
			write(t, w, noise(1, size))
			s.await(t, 100*time.Millisecond, 1)
		})
		const headers = 84
		assert.Equal(t, want+headers, largest)
	}
}

func TestASilentReaderHoldsUpNobodyAndItsLossIsCounted(t *testing.T) {
	withPair(t, 6, memnet.Faults{}, func(t *testing.T, p pair) {
		qos := rtps.QoS{Reliable: true, Depth: 10}
		w := newWriter(t, p.a, qos)
		silent := newSink(t, p.b, qos)
		lively := newSink(t, open(t, p.Host("10.0.0.3"), rtps.Config{}), qos)
		awaitMutual(t, w, 2)
		p.hostB.SetDown(true)
		for n := range 100 {
			write(t, w, numbered(n))
			time.Sleep(20 * time.Millisecond)
		}
		assert.Equal(t, span(0, 99), lively.numbers())
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		require.ErrorIs(t, w.Flush(ctx), context.DeadlineExceeded)

		p.hostB.SetDown(false)
		require.NoError(t, w.Flush(t.Context()))
		assert.Equal(t, span(90, 99), silent.numbers())
		assert.Equal(t, uint64(90), silent.Stats().Lost)
		assert.Equal(t, uint64(90), w.Stats().Dropped)
	})
}

func TestALinkTooSlowForEveryImageStillCarriesSome(t *testing.T) {
	withPair(t, 7, rough, func(t *testing.T, p pair) {
		qos := rtps.QoS{Reliable: true}
		w := newWriter(t, p.a, qos)
		s := newSink(t, p.b, qos)
		awaitMutual(t, w, 1)
		for n := range 30 {
			write(t, w, noise(n, 1<<20))
			time.Sleep(5 * time.Millisecond)
		}
		assert.GreaterOrEqual(t, len(s.all()), 2)
		require.NoError(t, w.Flush(t.Context()))
		assert.IsIncreasing(t, s.numbers())
		assert.Contains(t, s.numbers(), 29)
		assert.Equal(t, uint64(30-len(s.all())), s.Stats().Lost)
	})
}

func TestASampleGoesToAllReadersOrToOne(t *testing.T) {
	withPair(t, 8, rough, func(t *testing.T, p pair) {
		var sinks []*sink
		for i, vendor := range []rtps.Vendor{rtps.VendorUnknown, rtps.VendorCyclone, rtps.VendorFastDDS} {
			sinks = append(sinks, newSink(t, open(t, p.Host(fmt.Sprint("10.0.0.1", i)), rtps.Config{Vendor: vendor}), reliable))
		}
		w := newWriter(t, p.a, reliable)
		awaitMutual(t, w, 3)
		related := rtps.Identity{GUID: w.GUID(), Sequence: rtps.UnknownSequence}
		stamp := time.Unix(0, time.Now().UnixNano())
		for _, m := range []rtps.Message{
			{Data: numbered(1), Related: related},
			{Data: numbered(4), To: sinks[0].GUID()},
			{Data: numbered(5), To: rtps.GUID{Prefix: sinks[2].GUID().Prefix}},
			{Data: numbered(6)},
		} {
			_, err := w.Write(m)
			require.NoError(t, err)
		}
		require.NoError(t, w.Flush(t.Context()))
		assert.Equal(t, []int{1, 4, 6}, sinks[0].numbers())
		assert.Equal(t, []int{1, 6}, sinks[1].numbers())
		assert.Equal(t, []int{1, 5, 6}, sinks[2].numbers())
		assert.Equal(t, rtps.Sample{Data: numbered(1), Writer: w.GUID(), Sequence: 1, Time: stamp, Related: related}, sinks[2].all()[0])
	})
}

func TestACallbackMayWrite(t *testing.T) {
	withPair(t, 9, memnet.Faults{}, func(t *testing.T, p pair) {
		back := newWriter(t, p.b, reliable)
		_, err := p.b.NewReader(rtps.ReaderConfig{Topic: "ping", Type: "Text", QoS: reliable, OnSample: func(s rtps.Sample) { write(t, back, s.Data) }})
		require.NoError(t, err)
		ping, err := p.a.NewWriter(rtps.WriterConfig{Topic: "ping", Type: "Text", QoS: reliable})
		require.NoError(t, err)
		s := newSink(t, p.a, reliable)
		awaitMutual(t, ping, 1)
		awaitMutual(t, back, 1)
		write(t, ping, numbered(7))
		s.await(t, 210*time.Microsecond, 1)
		assert.Equal(t, []int{7}, s.numbers())
	})
}

func TestWriteRefusesWhatIsTooLargeOrTooLate(t *testing.T) {
	withPair(t, 10, memnet.Faults{}, func(t *testing.T, p pair) {
		w := newWriter(t, p.a, reliable)
		other := newWriter(t, p.a, reliable)
		_, err := w.Write(rtps.Message{Data: make([]byte, rtps.MaxSample+1)})
		require.ErrorIs(t, err, rtps.ErrTooLarge)
		w.Close()
		require.NoError(t, p.a.Close())
		for _, closed := range []*rtps.Writer{w, other} {
			_, err = closed.Write(rtps.Message{Data: numbered(1)})
			require.ErrorIs(t, err, rtps.ErrClosed)
			require.ErrorIs(t, closed.Flush(t.Context()), rtps.ErrClosed)
		}
		_, err = p.a.NewReader(rtps.ReaderConfig{Topic: "t", Type: "T"})
		require.ErrorIs(t, err, rtps.ErrClosed)
	})
}
