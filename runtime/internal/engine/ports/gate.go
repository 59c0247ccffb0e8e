package ports

import (
	"fmt"
	"time"

	"github.com/robogen/robogen/runtime/internal/engine/clock"
	"github.com/robogen/robogen/runtime/internal/engine/queue"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/ring"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Gate holds a connection's samples back, in order, until their frames can be looked up. It cuts the connection in
// two links: the writer fills the entry, and the input's policy, deadline and history know only the exit.
// It is for the reader's thread.
type Gate struct {
	entry, exit *Link
	held        ring.Ring[heldSample]
	spare       []*sample.Cell
	passed      uint64
	dropped     uint64
	warnings    clock.Limiter
	opening     opening
}

type heldSample struct {
	cell  *sample.Cell
	frame string
	stamp clock.Time // the header's
	// until is when it has waited long enough.
	until clock.Time
	// ageless means that it has passed max_age though it was too old, as a latched or a final sample may.
	ageless bool
}

// jumpBack is how far stamps must go back to be a new start, and not merely out of order.
const jumpBack = time.Second

// gateRoom is how many samples a gate holds. That depends on how late transforms come, so a small buffer does not limit it.
func gateRoom(route *spec.Route) uint64 { return uint64(max(route.Buffer(), spec.DefaultBuffer)) }

// addGate makes k the entry of a gate. It takes the settings of a link without one, and returns the entry's.
func (k *Link) addGate(settings queue.Settings) queue.Settings {
	exit := &Link{route: k.route, from: k.from, to: k.to, writer: k.reader, reader: k.reader, activates: k.activates}
	k.gate = &Gate{entry: k, exit: exit}
	exit.gate = k.gate
	behind := queue.Settings{
		Kind: settings.Kind, Source: settings.Source, Buffer: settings.Buffer, Overflow: settings.Overflow,
		MaxAge: settings.MaxAge, Patience: settings.Patience, Announces: settings.Announces,
	}
	if behind.Overflow == spec.Block { // the reader empties it before it takes more from the entry
		behind.Overflow = spec.DropOldest
		behind.Buffer = gateRoom(k.route) + 1
	}
	exit.queue.Init(behind, (*ends)(exit))
	if !k.activates {
		settings.Buffer = gateRoom(k.route)
	}
	settings.Announces = false
	return settings
}

// Gate returns nil for a link without one.
func (k *Link) Gate() *Gate { return k.gate }

// Exit returns the link in which the samples that have passed wait.
func (g *Gate) Exit() *Link { return g.exit }

// Open reports whether samples wait at the exit for a reader that still takes some.
func (g *Gate) Open() bool { return g.exit.queue.Waiting() && !g.entry.queue.Closed() }

// Hold adds a sample that was just taken from the entry. Review must follow.
func (g *Gate) Hold(c *sample.Cell) {
	in := g.entry.to
	frame, stamp := in.header(c)
	for g.held.Len() > 0 && g.held.At(0).stamp.Sub(stamp) > jumpBack {
		g.giveUp("the stamps have jumped back")
	}
	h := heldSample{cell: g.copy(c), frame: frame, stamp: stamp}
	now := in.runner.Now()
	h.until = now.Add(min(in.port.Owner.Frames.Kept(), clock.Forever.Sub(max(now, 0))))
	if maxAge := g.entry.queue.MaxAge; maxAge > 0 {
		left := maxAge - now.Sub(c.Stamp())
		h.ageless = left < 0
		if !h.ageless && left < h.until.Sub(now) {
			h.until = now.Add(left + 1)
		}
	}
	*g.held.Append() = h
}

func (g *Gate) copy(c *sample.Cell) *sample.Cell {
	last := len(g.spare) - 1
	if last < 0 {
		return g.entry.to.Copy(c)
	}
	kept := g.spare[last]
	g.spare = g.spare[:last]
	g.entry.to.kind.Copy(kept, c)
	return kept
}

// Review passes on and drops what it can. It returns when it must look again even if nothing comes, or Forever.
func (g *Gate) Review() (next clock.Time) {
	for g.held.Len() > 0 {
		oldest := g.held.At(0)
		switch now, never := g.ready(); {
		case now:
			g.pass()
		case never:
			g.dropHopeless()
		case !g.entry.to.set.getsTransforms():
			g.drop(g.entry.to.set.whyOnlyFixed())
		case uint64(g.held.Len()) > gateRoom(g.entry.route):
			g.drop(fmt.Sprintf("%d more samples wait behind it", g.held.Len()-1))
		case g.entry.to.runner.Clock() >= oldest.until:
			g.drop("it has waited as long as keep or max_age allows")
		default:
			g.suspectSlip()
			return oldest.until
		}
	}
	return clock.Forever
}

// ready asks about the oldest sample's frame.
func (g *Gate) ready() (now, never bool) {
	in, oldest := g.entry.to, g.held.At(0)
	return in.set.frames.Ready(in.port.Input.AwaitFrame, oldest.frame, oldest.stamp)
}

func (g *Gate) pass() {
	g.passed++
	g.opening.over = true
	if oldest, q := g.held.At(0), &g.exit.queue; q.Admit(oldest.cell.Stamp(), false) {
		q.PushLatched(oldest.cell, g.passed, oldest.ageless, false)
	}
	g.removeOldest()
}

func (g *Gate) removeOldest() {
	c := g.held.At(0).cell
	g.entry.to.kind.Release(c)
	g.spare = append(g.spare, c)
	g.held.DropOldest()
}

func (g *Gate) giveUp(cause string) {
	if now, _ := g.ready(); now {
		g.pass()
	} else {
		g.drop(cause)
	}
}

// counts returns those of the whole connection. Any goroutine may call it.
func (g *Gate) counts() queue.Counts {
	behind := g.exit.queue.Counts() // first, so that it is not ahead of the entry's
	counts := g.entry.queue.Counts()
	counts.Taken = behind.Taken
	for why, n := range behind.Dropped {
		counts.Dropped[why] += n
	}
	counts.Queued = counts.Written - counts.Taken - counts.Dropped.Total()
	return counts
}
