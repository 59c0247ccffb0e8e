package engine

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Kind is why a leaf's code ran. Recordings hold these numbers.
type Kind uint8

// The kinds.
const (
	KindActivation Kind = iota
	KindStart
	KindStop
	KindServe
	KindTune
)

// Entry is all that a leaf's code got from the runtime, and how much it wrote, between one begin and the next.
type Entry struct {
	Kind            Kind
	Number          uint64 // among the leaf's entries, from 1
	Stamp, Now      Time
	NowRead, Ticked bool
	Name, Value     string  // the service port, or the parameter with its new value
	Taken           []Taken // in the order of their callbacks
	Calls           []Call
	Answers         []bool // of Connected
	Wrote           []Wrote
	Error           string
}

// Taken names a sample.
type Taken struct {
	Port, Source string
	Seq          uint64
	Stamp        Time
}

// Call is a call that the leaf made.
type Call struct {
	Outcome Outcome
	Reply   Taken
}

// Wrote names the samples that went to one output.
type Wrote struct {
	Port         string
	First, Count uint64
}

// SetJournal has record called with each entry of every leaf, on the leaf's thread. It comes before Start.
func (p *Program) SetJournal(record func(leaf *spec.Instance) func(*Entry)) {
	for _, l := range p.leaves {
		if !l.absent {
			l.journal, l.express = record(l.spec), nil
			for _, k := range l.links {
				k.inPlace = false
			}
		}
	}
}

func (l *Leaf) openEntry() {
	e := &l.entry
	*e = Entry{Number: e.Number, Taken: e.Taken[:0], Calls: e.Calls[:0], Answers: e.Answers[:0], Wrote: e.Wrote[:0]}
	l.entryOpen, l.entryCauses = true, 0
	for _, output := range l.outputs {
		output.base().writtenBefore = output.Written()
	}
}

// noteTaken keeps the samples that cause the activation last, as their callbacks are.
func (l *Leaf) noteTaken(k *link, seq uint64, stamp Time) {
	at := len(l.entry.Taken)
	if k.activates {
		l.entryCauses++
	} else {
		at -= l.entryCauses
	}
	l.entry.Taken = slices.Insert(l.entry.Taken, at, Taken{k.route.To.Name, k.source, seq, stamp})
}

func (o *outputBase) lastTaken(port string) Taken {
	return Taken{port, o.port.Path(), o.written.get(), o.leaf.stamp}
}

func (l *Leaf) closeEntry(err error) {
	if !l.entryOpen {
		return
	}
	e := &l.entry
	l.entryOpen = false
	e.Number++
	e.Stamp, e.Ticked = l.stamp, l.Ticked()
	if e.NowRead = l.nowTurn == l.turn; e.NowRead {
		e.Now = l.now
	}
	if err != nil {
		e.Error = err.Error()
	}
	for _, output := range l.outputs {
		if o := output.base(); !o.given && o.written.get() > o.writtenBefore {
			e.Wrote = append(e.Wrote, Wrote{o.port.Name, o.writtenBefore + 1, o.written.get() - o.writtenBefore})
		}
	}
	l.journal(e)
}
