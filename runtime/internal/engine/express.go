package engine

import "github.com/robogen/robogen/runtime/rules/spec"

// The express path serves the commonest leaf, which has one connection and no period. It does what the leaf's
// own advance does, in one function, since a call costs a tenth of a hop. Where it can, it also takes no lock
// and reads each sample in place.

func (q *queue[T]) expressway() advancer {
	// A writer in another thread that drops the oldest sample would do so under the reader's hands.
	if q.inPlace = !q.pointers && q.maxAge == 0 && q.to.historySize == 0 && (!q.shared || q.overflow != spec.DropOldest); q.inPlace {
		return q
	}
	return copying[T]{q}
}

// copying is the express path for a sample that must leave its slot.
type copying[T any] struct{ *queue[T] }

func (q copying[T]) advance() {
	l, in := q.reader, q.to
	for range maxBatch {
		l.turn++
		if taken, _ := q.take(anyArrival); !taken {
			break
		}
		l.activations.add(1)
		if l.enter(in.callback); !l.leave(in.handle(&in.own)) {
			return
		}
		if l.enter(callbackStep); !l.leave(l.code.Step()) {
			return
		}
		if !q.waiting() {
			break
		}
		if !l.batches || l.holds > 0 || l.thread.hasNews() {
			return
		}
	}
	if !q.waiting() {
		l.rest()
	}
}

func (q *queue[T]) advance() {
	l, in, t := q.reader, q.to, q.reader.thread
	head, tail := q.head.get(), q.tail.get()
	if head == tail || q.closed.Load() {
		q.idle()
		return
	}
	ring, inCallback, inStep := *q.grown.Load(), l.tag|uint64(in.callback), l.tag|uint64(callbackStep) // after the tail
	if !l.batches {
		tail = head + 1
	}
	for {
		msg, turn := &ring.at(head).msg, l.turn+1
		in.last, in.turn, l.turn, l.stamp = msg, turn, turn, msg.Stamp
		head++
		q.head.set(head)
		q.expressed.add(1)
		t.doing.set(inCallback)
		if q.heldUp.get() != 0 && (q.shared || head == tail) {
			q.freeWriterUnlocked()
		}
		if err := in.handle(msg); err != nil || l.troubled.Load() {
			l.leaveInTrouble(err)
			return
		}
		t.doing.set(inStep)
		if err := l.code.Step(); err != nil || l.troubled.Load() {
			l.leaveInTrouble(err)
			return
		}
		if head == tail || l.holds > 0 || t.hasNews() {
			break
		}
	}
	if q.length() == 0 {
		q.idle()
	}
}

func (k *link) idle() {
	// The check after a take is not fenced, so it can miss a writer that was just then starting to wait.
	if k.shared {
		k.head.publish(k.head.get())
	}
	if k.heldUp.get() != 0 {
		k.freeWriterUnlocked()
	}
	k.reader.rest()
}

// mayBatch reports whether a leaf may work off its whole queue before the next leaf gets a turn. It may where
// that cannot make a reader in its thread drop a sample, or see samples in another order.
func (l *Leaf) mayBatch() bool {
	for _, output := range l.outputs {
		for _, k := range output.base().links {
			if !k.shared && (k.overflow != spec.Block || len(k.reader.links) > 1) {
				return false
			}
		}
	}
	return true
}

func (k *link) freeWriterUnlocked() {
	k.lock()
	if k.heldUp.get() != 0 {
		k.freeWriter()
	}
	k.unlock()
}

// keepLast copies the last sample out of the slot that an express reader has been reading it in.
func (in *Input[T]) keepLast() {
	if in.last != &in.own {
		in.own, in.last = *in.last, &in.own
	}
}
