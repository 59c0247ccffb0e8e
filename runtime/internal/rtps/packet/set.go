package packet

import "iter"

// SetSpan is how many consecutive numbers a Set can tell apart.
const SetSpan = 256

// Set holds sequence or fragment numbers from Base on.
type Set struct {
	Base   int64
	length uint32
	words  [SetSpan / 32]uint32
}

// Add puts n in the set, or returns false if it is out of reach.
func (s *Set) Add(n int64) bool {
	if n < s.Base || n-s.Base >= SetSpan {
		return false
	}
	bit := uint32(n - s.Base)
	s.words[bit/32] |= 1 << (31 - bit%32)
	s.length = max(s.length, bit+1)
	return true
}

// All yields the members in rising order.
func (s *Set) All() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for bit := range s.length {
			if s.words[bit/32]&(1<<(31-bit%32)) != 0 && !yield(s.Base+int64(bit)) {
				return
			}
		}
	}
}

// Empty reports whether the set has no member.
func (s *Set) Empty() bool {
	for range s.All() {
		return false
	}
	return true
}
