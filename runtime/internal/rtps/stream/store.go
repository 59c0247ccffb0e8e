package stream

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// Message is a sample to be written.
type Message struct {
	// Data begins with its encapsulation header.
	Data []byte
	// Time is the source time. Zero means now.
	Time    time.Time
	Related packet.Identity
	// Variants replace Data and Related for the readers of some vendors.
	Variants []Variant
	// To is zero for all readers. With an entity of zero, it stands for all those of one participant.
	To packet.GUID
}

// Variant is a sample as the readers of one vendor get it.
type Variant struct {
	Vendor  packet.Vendor
	Data    []byte
	Related packet.Identity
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
	// forms has the plain form first.
	forms []Variant
	// key and gone are for discovery.
	key  packet.GUID
	gone bool

	size    int
	holders int
	dropped bool
}

func (s *sample) form(vendor packet.Vendor) *Variant {
	for i := 1; i < len(s.forms); i++ {
		if s.forms[i].Vendor == vendor {
			return &s.forms[i]
		}
	}
	return &s.forms[0]
}

// addForm copies a form, into the buffer of an earlier sample if that is of about the right size.
func (s *sample) addForm(v Variant) {
	s.forms = slices.Grow(s.forms, 1)[:len(s.forms)+1]
	form := &s.forms[len(s.forms)-1]
	padded := (len(v.Data) + 3) &^ 3
	buffer := form.Data
	if cap(buffer) < padded || cap(buffer) > 2*padded+sampleOverhead {
		buffer = make([]byte, padded)
	}
	buffer = buffer[:padded]
	clear(buffer[copy(buffer, v.Data):])
	*form = Variant{v.Vendor, buffer, v.Related}
	s.size += cap(buffer)
}

// store counts the bytes that a writer holds, and uses its samples again.
type store struct {
	bytes      int
	spares     []*sample
	spareBytes int
}

// copy returns a sample that the caller holds.
func (st *store) copy(m *Message, sequence int64) *sample {
	var s *sample
	if last := len(st.spares) - 1; last >= 0 {
		s = st.spares[last]
		st.spares = slices.Delete(st.spares, last, last+1)
		st.spareBytes -= s.size
	} else {
		s = &sample{}
	}
	*s = sample{sequence: sequence, time: m.Time, forms: s.forms[:0], size: sampleOverhead}
	s.addForm(Variant{Data: m.Data, Related: m.Related})
	for _, variant := range m.Variants {
		s.addForm(variant)
	}
	clear(s.forms[len(s.forms):cap(s.forms)])
	st.bytes += s.size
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
	st.bytes -= s.size
	if len(st.spares) < maxSpares && st.spareBytes+s.size <= maxSpareBytes {
		st.spares = append(st.spares, s)
		st.spareBytes += s.size
	}
}
