package rtps_test

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
)

var (
	reliable = rtps.QoS{Reliable: true, Depth: rtps.KeepAll}
	latched  = rtps.QoS{Reliable: true, Durability: rtps.TransientLocal}
)

func open(t *testing.T, host *memnet.Host, config rtps.Config) *rtps.Participant {
	config.Network = host
	p, err := rtps.Open(config)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, p.Close()) })
	return p
}

// pair is two participants on two hosts.
type pair struct {
	*memnet.Network
	hostA, hostB *memnet.Host
	a, b         *rtps.Participant
}

func withPair(t *testing.T, seed uint64, faults memnet.Faults, test func(*testing.T, pair)) {
	synctest.Test(t, func(t *testing.T) {
		p := pair{Network: memnet.New(seed)}
		p.SetFaults(faults)
		p.hostA = p.Host("10.0.0.1")
		p.hostB = p.Host("10.0.0.2")
		p.a = open(t, p.hostA, rtps.Config{})
		p.b = open(t, p.hostB, rtps.Config{})
		test(t, p)
	})
}

// within waits in virtual time.
func within(t *testing.T, limit time.Duration, done func() bool) {
	t.Helper()
	start := time.Now()
	for synctest.Wait(); !done(); synctest.Wait() {
		require.Less(t, time.Since(start), limit, "it took too long")
		time.Sleep(limit / 1000)
	}
}

func newWriter(t *testing.T, p *rtps.Participant, qos rtps.QoS) *rtps.Writer {
	w, err := p.NewWriter(rtps.WriterConfig{Topic: "rt/chatter", Type: "Text", QoS: qos})
	require.NoError(t, err)
	return w
}

func awaitMutual(t *testing.T, w *rtps.Writer, count int) {
	t.Helper()
	within(t, 5*time.Second, func() bool {
		return len(slices.DeleteFunc(w.Matches(), func(m rtps.Match) bool { return !m.Mutual })) == count
	})
}

// sink is a reader that keeps what it gets.
type sink struct {
	*rtps.Reader
	mutex   sync.Mutex
	samples []rtps.Sample
}

func newSink(t *testing.T, p *rtps.Participant, qos rtps.QoS) *sink {
	s := &sink{}
	var err error
	s.Reader, err = p.NewReader(rtps.ReaderConfig{Topic: "rt/chatter", Type: "Text", QoS: qos, OnSample: func(sample rtps.Sample) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		sample.Data = bytes.Clone(sample.Data)
		s.samples = append(s.samples, sample)
	}})
	require.NoError(t, err)
	return s
}

func (s *sink) all() []rtps.Sample {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.samples
}

func (s *sink) await(t *testing.T, limit time.Duration, count int) {
	t.Helper()
	within(t, limit, func() bool { return len(s.all()) >= count })
}

func (s *sink) numbers() []int {
	var numbers []int
	for _, sample := range s.all() {
		numbers = append(numbers, int(binary.LittleEndian.Uint32(sample.Data[4:])))
	}
	return numbers
}

func numbered(n int) []byte { return binary.LittleEndian.AppendUint32([]byte{0, 1, 0, 0}, uint32(n)) }

func noise(n, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(n)}).Read(data)
	copy(data, numbered(n))
	return data
}

func write(t *testing.T, w *rtps.Writer, data []byte) {
	_, err := w.Write(rtps.Message{Data: data})
	require.NoError(t, err)
}

func span(first, last int) []int {
	var numbers []int
	for n := first; n <= last; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}
