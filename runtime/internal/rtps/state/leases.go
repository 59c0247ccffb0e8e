package state

import (
	"cmp"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

func (p *Participant) watchBy(due time.Time) {
	p.peers.due = stream.Earliest(p.peers.due, due)
	p.agenda.note(due)
}

func (p *Participant) watchPeers(now time.Time) {
	if !stream.Reached(p.peers.due, now) {
		return
	}
	p.peers.due = time.Time{}
	for _, peer := range p.peers.all {
		lease := min(cmp.Or(peer.Lease, longestLease), longestLease)
		if !p.knowsUs(peer) {
			lease = min(lease, strangersLease)
		}
		end := peer.heard.Add(lease)
		if !peer.left.IsZero() {
			end = peer.left.Add(lastWords)
		}
		if stream.Reached(end, now) {
			p.expire(peer, now)
			continue
		}
		p.watchBy(end)
		p.watchBy(p.greetAgain(peer, now))
		p.watchBy(p.probe(peer, lease, now))
	}
}

// expire tells a silent peer, in case it still hears us. Else Fast DDS would never repeat the announcements that we now forget.
func (p *Participant) expire(peer *peer, now time.Time) {
	if peer.left.IsZero() && p.knowsUs(peer) {
		p.send(p.farewell(now), peer.meta)
	}
	p.removePeer(peer)
}

func (p *Participant) knowsUs(peer *peer) bool {
	b := &p.builtins.publications
	return b.writer.Mutual(peer.guid(b.readerID))
}

func (p *Participant) greet(peer *peer, now time.Time) {
	p.send(p.announcement(peer.meta.Addr()), peer.meta)
	peer.greetings++
	peer.probed = now
}

// greetAgain repeats our announcement to a peer that shows no sign of knowing us. It returns when to go on, or zero.
func (p *Participant) greetAgain(peer *peer, now time.Time) time.Time {
	if peer.greetings >= maxGreetings || p.knowsUs(peer) {
		return time.Time{}
	}
	next := func() time.Time { return peer.probed.Add(25 * time.Millisecond << peer.greetings) }
	if stream.Reached(next(), now) {
		p.greet(peer, now)
	}
	return next()
}

// probe asks a quiet peer for an answer, since Cyclone DDS speaks so seldom that one loss could end its lease.
// It returns when to go on.
func (p *Participant) probe(peer *peer, lease time.Duration, now time.Time) time.Time {
	if quiet := peer.heard.Add(lease / 2); now.Before(quiet) {
		return quiet
	}
	pause := max(lease/16, lastWords)
	if now.Sub(peer.probed) >= pause {
		b := &p.builtins.publications
		b.writer.Probe(peer.guid(b.readerID), now)
		peer.probed = now
	}
	return peer.probed.Add(pause)
}
