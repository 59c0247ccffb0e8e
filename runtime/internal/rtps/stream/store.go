package stream

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// Message is a sample to be written.
type Message struct {
	// Data begins with its encapsulation header.
	Data    []byte
	Related packet.Identity
	// To is zero for all readers. With an entity of zero, it stands for all those of one participant.
	To packet.GUID
}

const (
	// fragmentSize leaves room in a small datagram for all headers and a related identity.
	fragmentSize = 1280
	// maxStored bounds a writer's samples, with the overhead of each and of each place in a queue.
	maxStored      = 256 << 20
	sampleOverhead = 256
	placeOverhead  = 128

	maxSpares     = 512
	maxSpareBytes = 16 << 20
)

// sample is shared by the history and the readers' queues.
type sample struct {
	sequence int64
	time     time.Time
	data     []byte
	related  packet.Identity
	// key and gone are for discovery.
	key  packet.GUID
	gone bool

	holders int
	dropped bool
}

func (s *sample) size() int { return cap(s.data) + sampleOverhead }

// paddedCopy uses the buffer of an earlier sample if that is of about the right size.
func paddedCopy(buffer, data []byte) []byte {
	padded := (len(data) + 3) &^ 3
	if cap(buffer) < padded || cap(buffer) > 2*padded+sampleOverhead {
		buffer = make([]byte, padded)
	}
	buffer = buffer[:padded]
	clear(buffer[copy(buffer, data):])
	return buffer
}

// store counts the bytes that a writer holds, and uses its samples again.
type store struct {
	bytes      int
	spares     []*sample
	spareBytes int
}

// copy returns a sample that the caller holds.
func (st *store) copy(m *Message, sequence int64, now time.Time) *sample {
	var s *sample
	if last := len(st.spares) - 1; last >= 0 {
		s = st.spares[last]
		st.spares = slices.Delete(st.spares, last, last+1)
		st.spareBytes -= s.size()
	} else {
		s = &sample{}
	}
	*s = sample{sequence: sequence, time: now, data: paddedCopy(s.data, m.Data), related: m.Related}
	st.bytes += s.size()
	return st.hold(s)
}

func (st *store) hold(s *sample) *sample {
	s.holders++
	st.bytes += placeOverhead
	return s
}

func (st *store) release(s *sample) {
	s.holders--
	st.bytes -= placeOverhead
	if s.holders > 0 {
		return
	}
	st.bytes -= s.size()
	if len(st.spares) < maxSpares && st.spareBytes+s.size() <= maxSpareBytes {
		st.spares = append(st.spares, s)
		st.spareBytes += s.size()
	}
}
