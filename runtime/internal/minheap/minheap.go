// Package minheap is a typed binary heap. Unlike container/heap it boxes nothing, so it does not allocate.
package minheap

// Heap keeps the least of its items on top.
type Heap[T any] struct {
	items []T
	less  func(a, b T) bool
}

// New returns an empty heap ordered by less.
func New[T any](less func(a, b T) bool) Heap[T] { return Heap[T]{less: less} }

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.items) }

// Top returns the least item of a heap that is not empty.
func (h *Heap[T]) Top() T { return h.items[0] }

// Push adds an item.
func (h *Heap[T]) Push(item T) {
	h.items = append(h.items, item)
	i := len(h.items) - 1
	for ; i > 0 && h.less(item, h.items[(i-1)/2]); i = (i - 1) / 2 {
		h.items[i] = h.items[(i-1)/2]
	}
	h.items[i] = item
}

// Pop removes and returns the least item of a heap that is not empty.
func (h *Heap[T]) Pop() T {
	top, n := h.items[0], len(h.items)-1
	last := h.items[n]
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h.less(h.items[child+1], h.items[child]) {
			child++
		}
		if !h.less(h.items[child], last) {
			break
		}
		h.items[i] = h.items[child]
	}
	h.items[i] = last
	h.items = h.items[:n]
	return top
}
