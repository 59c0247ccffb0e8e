//go:build amd64 && !race

package engine

import "sync/atomic"

// gauge is a number that one goroutine at a time writes and any may read.
//
// On amd64 an ordinary store already is a release, and sync/atomic's exchange would cost more than the rest
// of a hop. The race detector does not know that, so it gets the atomic version.
type gauge struct{ n uint64 }

func (g *gauge) get() uint64  { return atomic.LoadUint64(&g.n) }
func (g *gauge) set(n uint64) { g.n = n }
func (g *gauge) add(n uint64) { g.n += n }

// publish is set, with no later load moved ahead of it.
func (g *gauge) publish(n uint64) { atomic.StoreUint64(&g.n, n) }

// next adds one and returns the sum. Several goroutines may call it at once.
func (g *gauge) next() uint64 { return atomic.AddUint64(&g.n, 1) }
