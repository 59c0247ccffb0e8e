package engine

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// maxLent is how many loans of one output can be open at once. Beyond it the oldest counts as abandoned.
const maxLent = 64

// loan is storage that goes back to its lender when the last reader is done with it.
type loan[T any] struct {
	data  T
	users atomic.Int32
	home  *lender[T]
}

type lender[T any] struct {
	lent []*loan[T]
	mu   sync.Mutex // readers return loans from their own threads
	free []*loan[T]
}

// retain adds a user. Like release, it does nothing to nil.
func (l *loan[T]) retain() *loan[T] {
	if l != nil {
		l.users.Add(1)
	}
	return l
}

func (l *loan[T]) release() {
	if l != nil && l.users.Add(-1) == 0 {
		l.home.mu.Lock()
		l.home.free = append(l.home.free, l)
		l.home.mu.Unlock()
	}
}

// Loan returns storage for a sample, which may hold an earlier one.
func (o *Output[T]) Loan() *T {
	home := &o.loans
	var l *loan[T]
	home.mu.Lock()
	if last := len(home.free) - 1; last >= 0 {
		l, home.free = home.free[last], home.free[:last]
	} else {
		l = &loan[T]{home: home}
	}
	home.mu.Unlock()
	if len(home.lent) == maxLent {
		home.lent = slices.Delete(home.lent, 0, 1)
	}
	home.lent = append(home.lent, l.retain())
	return &l.data
}

// Commit is CommitAt with the activation's stamp.
func (o *Output[T]) Commit(data *T) { o.CommitAt(data, o.leaf.stamp) }

// CommitAt sends what Loan returned, without copying what it points to.
func (o *Output[T]) CommitAt(data *T, stamp Time) {
	home := &o.loans
	i := slices.IndexFunc(home.lent, func(l *loan[T]) bool { return &l.data == data })
	if i < 0 {
		o.leaf.noteFault(fmt.Errorf("cannot commit to %s: the value is not on loan from it, or was committed already", o.port.Name))
		return
	}
	l := home.lent[i]
	home.lent = slices.Delete(home.lent, i, i+1)
	switch {
	case o.typ.Clone == nil: // a flat value is copied whole, so no reader holds on to the loan
		o.send(data, stamp, false, nil)
		l.release()
	case o.kept:
		o.send(data, stamp, false, nil)
	default:
		o.send(data, stamp, false, l)
		l.release()
	}
}
