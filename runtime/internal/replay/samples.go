package replay

import (
	"slices"
	"sort"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
)

// cacheSize is about how many bytes of unpacked chunks are kept.
const cacheSize = 256 << 20

// samples finds any sample in a file. It holds a few numbers for each chunk, and the chunks used last.
type samples struct {
	reader *mcap.Reader
	spans  map[string][]span // by port, in the order of the file
	cache  []*chunk          // the most recently used last
	cached int
}

// span is the sequence numbers that a port has in one chunk.
type span struct {
	place     int64
	low, high uint32
}

type sampleKey struct {
	port     string
	sequence uint32
}

type sample struct {
	channel *mcap.Channel
	stamp   int64
	logTime int64
	data    []byte
}

type chunk struct {
	place   int64
	size    int
	samples map[sampleKey][]sample
}

// note indexes a message.
func (s *samples) note(m *mcap.Message) {
	port := m.Channel.Metadata[record.PortKey]
	spans := s.spans[port]
	if len(spans) == 0 || spans[len(spans)-1].place != m.Place {
		spans = append(spans, span{m.Place, m.Sequence, m.Sequence})
	}
	last := &spans[len(spans)-1]
	last.low, last.high, s.spans[port] = min(last.low, m.Sequence), max(last.high, m.Sequence), spans
}

// find returns the sample of a port with a number that fits. A process that was restarted uses its numbers
// again, so it looks outwards from a place in the file.
func (s *samples) find(port string, seq uint64, near int64, fits func(sample) bool) (sample, bool) {
	spans, key := s.spans[port], sampleKey{port, uint32(seq)}
	start := sort.Search(len(spans), func(i int) bool { return spans[i].place > near }) - 1
	for distance := range len(spans) + 1 {
		for _, i := range []int{start - distance, start + distance + 1} {
			if i < 0 || i >= len(spans) || key.sequence < spans[i].low || key.sequence > spans[i].high {
				continue
			}
			for _, candidate := range slices.Backward(s.load(spans[i].place).samples[key]) {
				if fits(candidate) {
					return candidate, true
				}
			}
		}
	}
	return sample{}, false
}

func (s *samples) load(place int64) *chunk {
	for i, c := range slices.Backward(s.cache) {
		if c.place == place {
			s.cache = append(slices.Delete(s.cache, i, i+1), c)
			return c
		}
	}
	c := &chunk{place: place, samples: map[sampleKey][]sample{}}
	for m := range s.reader.MessagesAt(place) {
		if key := (sampleKey{m.Channel.Metadata[record.PortKey], m.Sequence}); key.port != "" {
			c.samples[key] = append(c.samples[key], sample{m.Channel, m.PublishTime, m.LogTime, slices.Clone(m.Data)})
			c.size += len(m.Data) + 200
		}
	}
	for s.cached += c.size; len(s.cache) > 0 && (s.cached > cacheSize || len(s.cache) >= 16); {
		s.cached -= s.cache[0].size
		s.cache = slices.Delete(s.cache, 0, 1)
	}
	s.cache = append(s.cache, c)
	return c
}
