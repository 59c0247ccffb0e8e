package envelope

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// WithStatus returns the response of get_result. A result that is nil stands for the zero value of its type.
func WithStatus(status Status, t *spec.Type, result []byte) ([]byte, error) {
	m := mover{zeros: result == nil}
	if m.zeros {
		result = []byte{0, 1, 0, 0}
	}
	if err := Check(result); err != nil {
		return nil, err
	}
	m.start(result)
	m.to = append(m.to, byte(status))
	m.move(t)
	return m.to, m.from.Finish()
}

// CutStatus is the reverse of WithStatus.
func CutStatus(response []byte, t *spec.Type) (status Status, result []byte, err error) {
	if err := Check(response); err != nil {
		return 0, nil, err
	}
	var m mover
	m.start(response)
	status = cdr.Next[Status](&m.from)
	m.move(t)
	return status, m.to, m.from.Finish()
}

// mover copies a value to a place where its numbers need other padding.
type mover struct {
	from  cdr.Decoder
	zeros bool // there is no source, and the zero value is written
	order byteOrder
	to    []byte
}

func (m *mover) start(source []byte) {
	m.from.Reset(source)
	m.order = orderOf(source)
	m.to = begin(source, len(source)+8)
}

func (m *mover) move(t *spec.Type) {
	switch t.Kind {
	case spec.Struct:
		if len(t.Fields) == 0 {
			m.numbers(1, 1)
		}
		for _, field := range t.Fields {
			m.move(field.Type)
		}
	case spec.Array:
		m.elements(t.Len, t.Elem)
	case spec.List:
		m.elements(m.length(t.Elem.LeastSize()), t.Elem)
	case spec.String:
		m.text(t.Wide)
	default:
		m.elements(1, t)
	}
}

func (m *mover) elements(count int, t *spec.Type) {
	switch size := t.Kind.Size(); {
	case t.Kind == spec.Time || t.Kind == spec.Duration:
		m.numbers(2*count, 4)
	case size > 0:
		m.numbers(count, size)
	default:
		for i := 0; i < count && m.from.Err() == nil; i++ {
			m.move(t)
		}
	}
}

func (m *mover) text(wide bool) {
	switch {
	case wide:
		m.numbers(m.length(4), 4)
	case m.zeros:
		m.putLength(1)
		m.numbers(1, 1)
	default:
		m.numbers(m.length(1), 1)
	}
}

func (m *mover) length(itemSize int) (length int) {
	if !m.zeros {
		length = cdr.Len(&m.from, itemSize, 0)
	}
	m.putLength(length)
	return length
}

func (m *mover) putLength(length int) {
	m.align(4)
	m.to = m.order.AppendUint32(m.to, uint32(length))
}

func (m *mover) numbers(count, size int) {
	if count == 0 {
		return // an empty list has no padding
	}
	m.align(size)
	if m.zeros {
		m.to = append(m.to, make([]byte, count*size)...)
		return
	}
	m.to = append(m.to, m.from.Take(count, size)...)
}

func (m *mover) align(size int) {
	for (len(m.to)-headerSize)%size != 0 {
		m.to = append(m.to, 0)
	}
}
