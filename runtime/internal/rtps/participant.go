// Package rtps is the part of DDSI-RTPS 2.3 that ROS 2 uses: discovery, and topics without keys, over UDP and IPv4.
//
// This package has the lock, the clock and the goroutines. A sample is sent by the goroutine that writes it,
// and delivered by the one that reads the socket. A participant's writers do not match its own readers.
package rtps

import (
	"context"
	"errors"
	"net/netip"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/state"
	"github.com/robogen/robogen/runtime/internal/rtps/udp"
)

// ErrClosed says that the endpoint or its participant is closed.
var ErrClosed = errors.New("the DDS endpoint is closed")

// Participant is a member of a DDS domain. Its methods, and those of its endpoints, are safe for concurrent use.
type Participant struct {
	guid    GUID
	sockets *sockets
	// turn is held by the goroutine that is receiving and delivering. It is a channel so that virtual time passes a waiter.
	turn chan struct{}
	news chan struct{}
	stop context.CancelFunc
	work sync.WaitGroup

	mutex  sync.Mutex
	state  *state.Participant
	alarm  alarm
	closed bool
	// flushes are the calls of Flush that wait.
	flushes []flush
}

// Open joins a domain.
func Open(config Config) (*Participant, error) {
	self, err := config.announcement()
	if err != nil {
		return nil, err
	}
	s, reach, err := connect(&config)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	p := &Participant{
		guid: GUID{Prefix: self.Prefix, Entity: packet.Participant}, sockets: s.sockets, stop: stop,
		turn: make(chan struct{}, 1), news: make(chan struct{}, 1), alarm: newAlarm(),
		state: state.New(self, s.sockets.port, s.sockets, time.Now()),
	}
	if config.Range != Off {
		p.change(func(now time.Time) { p.state.SetReach(reach, now) })
		p.work.Go(func() { p.keepSurveying(ctx, s) })
	}
	for _, socket := range p.sockets.all() {
		p.work.Go(func() { p.keepReceiving(socket) })
	}
	p.work.Go(func() { p.keepTime(ctx) })
	p.work.Go(func() { p.keepNotifying(ctx, config.OnChange) })
	return p, nil
}

func connect(config *Config) (*survey, state.Reach, error) {
	hosts, err := parseHosts(config.Peers)
	s := &survey{network: config.Network, sockets: &sockets{}, hosts: hosts, localhost: config.Range == Localhost}
	if err != nil || config.Range == Off {
		return s, state.Reach{}, err
	}
	if s.network == nil {
		s.network = udp.Network{}
	}
	address := netip.IPv4Unspecified()
	s.sealed = s.localhost && len(hosts) == 0
	if s.sealed {
		address = loopback
	}
	if s.sockets, err = openSockets(s.network, uint32(config.Domain), address); err != nil {
		return nil, state.Reach{}, err
	}
	reach, err := s.look()
	if err != nil {
		return nil, reach, errors.Join(err, s.sockets.close())
	}
	return s, reach, nil
}

// Close tells the peers, and waits for the participant's goroutines. What readers have not yet got is lost: see Writer.Flush.
func (p *Participant) Close() error {
	leaving := p.change(func(now time.Time) {
		p.closed = true
		p.state.Leave(now)
	})
	var err error
	if leaving {
		p.stop()
		err = p.sockets.close()
	}
	p.work.Wait()
	return err
}

// GUID returns the participant's own.
func (p *Participant) GUID() GUID { return p.guid }

// Peers lists the other participants, in the order of their prefixes.
func (p *Participant) Peers() []Peer { return read(p, p.state.Peers) }

// Peer returns one of them.
func (p *Participant) Peer(prefix Prefix) (Peer, bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.state.Peer(prefix)
}

// Endpoints lists the peers' writers and readers, in the order of their GUIDs.
func (p *Participant) Endpoints() []Endpoint { return read(p, p.state.Endpoints) }

// Stats returns the counts so far.
func (p *Participant) Stats() Stats { return read(p, p.state.Stats) }

func read[T any](p *Participant, get func() T) T {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return get()
}

// change applies a change to the state and acts on what follows from it. It returns false if the participant is closed.
func (p *Participant) change(apply func(now time.Time)) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.closed {
		return false
	}
	now := time.Now()
	apply(now)
	p.alarm.ringBy(p.state.Due(), now)
	if p.state.Changed() {
		select {
		case p.news <- struct{}{}:
		default:
		}
	}
	if len(p.flushes) > 0 {
		p.endFlushes()
	}
	return true
}
