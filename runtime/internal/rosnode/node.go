// Package rosnode is a ROS 2 node on CDR bytes: topics, services and actions over rtps, by the conventions of ROS's
// own middleware layers.
//
// A payload starts with its four-byte header, in either byte order. One that is given to a method is copied, and one that
// is given to a callback is valid only during the call. No method but Close waits, and all others may be called from
// callbacks. The callbacks of one endpoint come in order and one at a time, with no lock held, on a goroutine of the
// network or within one of the endpoint's own methods. They must not block.
//
// The endpoints of one node do not reach each other.
package rosnode

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// ErrClosed means that the node has been closed.
var ErrClosed = errors.New("the ROS node is closed")

// closingTime is how long Close waits for peers to acknowledge what was last written.
const closingTime = time.Second

// Config says what a node is called and where it is.
type Config struct {
	// Name has the namespace too, as in "/robot/rover". A node without one only looks on, and ROS does not list it.
	Name string
	// Program, a word, is the same for the processes of a split run, which are no company to each other.
	Program  string
	Settings rosenv.Settings
	Network  rtps.Network // nil for real sockets
	// OnFinding is told of each finding when it arises. For one about the whole node, the endpoint is zero.
	OnFinding func(Endpoint, Finding)
	// OnResolved is told when the last finding of an endpoint has gone, and it is connected.
	OnResolved func(Endpoint)
}

// Node is one participant with one ROS node in it.
type Node struct {
	config      Config
	participant *rtps.Participant
	census      *census
	announcer   *announcer
	opened      chan struct{} // closed once the fields above are set
	closing     sync.Once
	pairs       atomic.Uint32 // how many clients and servers of services it has

	mu      sync.Mutex
	members []*member
	closed  bool
}

// New joins a ROS 2 system.
func New(config Config) (*Node, error) {
	if config.Name == "" {
		config.Program = graph.Onlooker
	}
	n := &Node{config: config, opened: make(chan struct{})}
	n.census = newCensus(n)
	n.announcer = &announcer{node: n}
	settings := config.Settings
	reach := map[rosenv.Range]rtps.Range{rosenv.Subnet: rtps.Subnet, rosenv.Localhost: rtps.Localhost, rosenv.Off: rtps.Off}[settings.Range]
	participant, err := rtps.Open(rtps.Config{
		Domain: settings.Domain, Range: reach, Peers: settings.StaticPeers, Network: config.Network,
		Name: graph.OwnMiddleware, UserData: graph.ParticipantData(settings.Distro, config.Program), OnChange: n.changed,
	})
	if err != nil {
		return nil, fmt.Errorf("cannot join ROS domain %d: %w", settings.Domain, err)
	}
	n.participant = participant
	close(n.opened)
	if err := n.joinGraph(); err != nil {
		n.Close()
		return nil, err
	}
	return n, nil
}

func (n *Node) joinGraph() error {
	announcement := n.describe(graph.AnnouncementTopic, graph.AnnouncementType(), Latched.policies(0), "")
	everything := announcement
	everything.QoS.Depth = rtps.KeepAll
	if _, err := n.participant.NewReader(readerConfig(everything, n.census.learn, nil)); err != nil {
		return err
	}
	if n.config.Name == "" {
		return nil
	}
	return n.announcer.open(announcement)
}

// admit makes a member, whose DDS endpoints exist, part of the node.
func (n *Node) admit(m *member) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.closed {
		return ErrClosed
	}
	n.members = append(n.members, m)
	return nil
}

func (n *Node) allMembers() []*member {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clip(n.members)
}

// changed runs when a participant or an endpoint has come or gone.
func (n *Node) changed() {
	<-n.opened
	for _, m := range n.allMembers() {
		if m.onPeers != nil {
			m.guard.do(m.onPeers)
		}
	}
	n.census.outdate()
}

func (n *Node) present(prefix rtps.Prefix) bool {
	_, present := n.participant.Peer(prefix)
	return present
}

// Refused counts the peers, endpoints and samples that a bound on memory has kept out.
func (n *Node) Refused() uint64 { return n.participant.Stats().Refused }

// Malformed counts the packets and announcements that were dropped as unreadable, and belong to no endpoint.
func (n *Node) Malformed() uint64 {
	return n.participant.Stats().Malformed + n.census.malformed.Load()
}

// Close ends the open calls and goals, waits a moment for peers to acknowledge what was written, and leaves.
// It must not be called from a callback.
func (n *Node) Close() { n.closing.Do(n.close) }

func (n *Node) close() {
	n.mu.Lock()
	n.closed = true
	n.mu.Unlock()
	n.announcer.close()
	n.census.close()
	members := n.allMembers()
	for _, m := range members {
		m.guard.close(m.onClose)
	}
	ctx, cancel := context.WithTimeout(context.Background(), closingTime)
	defer cancel()
	for _, m := range members {
		for _, writer := range m.writers {
			_ = writer.Flush(ctx) // a peer that is silent must not keep the program from ending
		}
	}
	_ = n.participant.Close() // nothing can be done about a socket that will not close
}
