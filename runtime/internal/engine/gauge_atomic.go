//go:build !amd64 || race

package engine

import "sync/atomic"

// gauge is a number that one goroutine at a time writes and any may read.
type gauge struct{ n atomic.Uint64 }

func (g *gauge) get() uint64  { return g.n.Load() }
func (g *gauge) set(n uint64) { g.n.Store(n) }
func (g *gauge) add(n uint64) { g.n.Store(g.n.Load() + n) }

// publish is set, with no later load moved ahead of it.
func (g *gauge) publish(n uint64) { g.n.Store(n) }

// next adds one and returns the sum. Several goroutines may call it at once.
func (g *gauge) next() uint64 { return g.n.Add(1) }
