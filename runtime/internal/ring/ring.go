// Package ring is a double-ended queue for one goroutine. It allocates only when it grows.
package ring

// Ring holds items in order. The zero value is empty.
type Ring[T any] struct {
	items   []T // its length is a power of two
	head, n int
}

// Len returns the number of items.
func (r *Ring[T]) Len() int { return r.n }

// At returns item i, counted from the oldest.
func (r *Ring[T]) At(i int) *T { return &r.items[(r.head+i)&(len(r.items)-1)] }

// Append adds an item, and returns it to be set.
func (r *Ring[T]) Append() *T {
	if r.n == len(r.items) {
		r.grow()
	}
	r.n++
	return r.At(r.n - 1)
}

func (r *Ring[T]) grow() {
	items := make([]T, max(2, 2*r.n))
	for i := range r.n {
		items[i] = *r.At(i)
	}
	r.items, r.head = items, 0
}

// DropOldest removes the first item.
func (r *Ring[T]) DropOldest() {
	var zero T
	*r.At(0) = zero
	r.SkipOldest()
}

// SkipOldest is DropOldest for an item that keeps nothing alive.
func (r *Ring[T]) SkipOldest() { r.head, r.n = (r.head+1)&(len(r.items)-1), r.n-1 }

// Remove removes item i and moves up those after it.
func (r *Ring[T]) Remove(i int) {
	for ; i+1 < r.n; i++ {
		*r.At(i) = *r.At(i + 1)
	}
	var zero T
	*r.At(i) = zero
	r.n--
}
