package state

import (
	"slices"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// maxMatches bounds those of one endpoint, and so how often one sample is sent.
const maxMatches = 1024

// Match is a remote endpoint that fits a local one.
type Match struct {
	discovery.Endpoint
	// Mutual says that the peer is known to have matched us too, so that a sample written from now on arrives.
	Mutual bool
}

// Mismatch is a remote endpoint that would be a match, but for some reasons.
type Mismatch struct {
	discovery.Endpoint
	Reasons []discovery.Reason
}

type match struct {
	*remote
	// introduced says that the peer has acknowledged the local endpoint's announcement.
	introduced bool
}

func (l *Local) compare(r *remote) []discovery.Reason {
	if l.Writer {
		return discovery.Compare(l.Endpoint, r.Endpoint)
	}
	return discovery.Compare(r.Endpoint, l.Endpoint)
}

// Matches lists an endpoint's matches, in the order of their GUIDs.
func (l *Local) Matches() []Match {
	var list []Match
	for guid, m := range l.matches {
		mutual := l.Writer && l.Out.Mutual(guid) || !l.Writer && m.introduced && l.In.Started(guid)
		list = append(list, Match{m.Endpoint, mutual})
	}
	slices.SortFunc(list, func(a, b Match) int { return a.GUID.Compare(b.GUID) })
	return list
}

// Mismatches lists an endpoint's mismatches, in the order of their GUIDs.
func (p *Participant) Mismatches(l *Local) []Mismatch {
	var list []Mismatch
	for _, r := range p.peers.topics[l.Topic] {
		if r.Writer == l.Writer {
			continue
		}
		if reasons := l.compare(r); len(reasons) > 0 {
			list = append(list, Mismatch{r.Endpoint, reasons})
		}
	}
	slices.SortFunc(list, func(a, b Mismatch) int { return a.GUID.Compare(b.GUID) })
	return list
}

func (p *Participant) noteChange(l *Local) {
	l.changed = true
	p.changed = true
}

// pair makes, renews or ends the match of two endpoints of one topic.
func (p *Participant) pair(l *Local, r *remote, now time.Time) {
	if l.Writer == r.Writer {
		return
	}
	p.noteChange(l)
	if len(l.compare(r)) > 0 {
		p.unmatch(l, r)
		return
	}
	if l.matches[r.GUID] == nil {
		if len(l.matches) >= maxMatches {
			p.stats.Refused++
			return
		}
		l.matches[r.GUID] = &match{remote: r}
		l.Matched.Add(1)
		r.matched = append(r.matched, l)
	}
	far := stream.Remote{GUID: r.GUID, Vendor: r.Vendor, Address: r.Address, SameHost: p.herald.reach.All.Own(r.Address.Addr())}
	far.Reliable = l.QoS.Reliable && r.QoS.Reliable
	far.Durable = min(l.QoS.Durability, r.QoS.Durability) > discovery.Volatile
	if l.Writer {
		l.Out.Match(far, now)
	} else {
		l.In.Match(far, &r.peer.clock, r.historyEnd(l), now)
	}
	p.agenda.touch(l.stream())
	p.introduce(l, l.matches[r.GUID], now)
}

// historyEnd returns the time before which a writer cannot have matched a reader, or zero if it is the younger of the two.
//
// It is if its announcement came well after the reader was made, with a stamp that our own clock finds fresh.
// A clock that is wrong only fails this test, unless it is wrong by just the writer's age.
func (r *remote) historyEnd(reader *Local) time.Time {
	tolerance := min(r.found.Sub(reader.created)/2, 2*time.Second)
	switch {
	case r.found.Sub(r.stamp).Abs() < tolerance:
		return time.Time{}
	case r.peer.found.After(reader.created):
		return r.peer.found
	}
	return reader.created
}

func (p *Participant) unmatch(l *Local, r *remote) {
	if l.matches[r.GUID] == nil {
		return
	}
	delete(l.matches, r.GUID)
	l.Matched.Add(-1)
	r.matched = slices.DeleteFunc(r.matched, func(other *Local) bool { return other == l })
	if l.Writer {
		l.Out.Unmatch(r.GUID)
	} else {
		l.In.Unmatch(r.GUID)
	}
}

// introduce notes whether the peer has acknowledged the local endpoint's announcement by now.
func (p *Participant) introduce(l *Local, m *match, now time.Time) {
	b := p.builtins.announcing(l.Writer)
	if m.introduced || b.writer.Acknowledged(m.peer.guid(b.readerID)) < l.announcement {
		return
	}
	m.introduced = true
	p.noteChange(l)
	if l.Writer {
		l.Out.Introduced(m.GUID, now)
		p.agenda.touch(l.Out)
	}
}

func (p *Participant) introduceAll(peer *peer, now time.Time) {
	for _, r := range peer.endpoints {
		for _, l := range r.matched {
			p.introduce(l, l.matches[r.GUID], now)
		}
	}
}
