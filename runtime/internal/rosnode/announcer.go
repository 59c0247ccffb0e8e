package rosnode

import (
	"time"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

const (
	// gathering is how long an announcement waits for further changes.
	gathering = 10 * time.Millisecond
	// directedDepth keeps the announcement for each reader while those for all others are written.
	directedDepth = 1024
)

// announcer tells ROS's tools which endpoints are this node's.
//
// Humble takes the namespace in a later release's announcement for a number of nodes, and may crash as it makes room
// for them. So a node that has been given no distro writes to each reader alone, in the form that this one reads.
type announcer struct {
	node *Node

	guard  guard
	writer *rtps.Writer          // nil for an onlooker
	timer  *time.Timer           // nil unless an announcement is due
	told   map[rtps.GUID]edition // by reader, or under the zero GUID for all
}

// edition tells one announcement from another. A node never loses a member.
type edition struct{ gidSize, members int }

func (a *announcer) open(e rtps.Endpoint) (err error) {
	if a.node.config.Settings.Distro == "" {
		e.QoS.Depth = directedDepth
	}
	a.guard.do(func() { a.writer, err = a.node.participant.NewWriter(writerConfig(e, a.outdate)) })
	a.outdate()
	return err
}

// outdate notes that the members, the readers or what is known of those may have changed.
func (a *announcer) outdate() {
	a.guard.do(func() {
		if a.writer != nil && a.timer == nil {
			a.timer = a.guard.after(gathering, a.announce)
		}
	})
}

func (a *announcer) announce() {
	a.timer = nil
	members := a.node.allMembers()
	node := graph.AnnouncedNode{Name: a.node.config.Name}
	for _, m := range members {
		for _, reader := range m.readers {
			node.Readers = append(node.Readers, reader.GUID())
		}
		for _, writer := range m.writers {
			node.Writers = append(node.Writers, writer.GUID())
		}
	}
	told := map[rtps.GUID]edition{}
	for reader, gidSize := range a.audience() {
		told[reader] = edition{gidSize: gidSize, members: len(members)}
		if told[reader] != a.told[reader] {
			announcement := graph.Announcement{GidSize: gidSize, Participant: a.node.participant.GUID(), Nodes: []graph.AnnouncedNode{node}}
			_, _ = a.writer.Write(rtps.Message{Data: announcement.Encode(), To: reader}) // it is small, and the writer is open
		}
	}
	a.told = told
}

// audience returns whom to write to, each with its size of a Gid.
func (a *announcer) audience() map[rtps.GUID]int {
	if distro := a.node.config.Settings.Distro; distro != "" {
		return map[rtps.GUID]int{{}: graph.GidSizeOf(distro)}
	}
	audience := map[rtps.GUID]int{}
	for _, reader := range a.writer.Matches() {
		audience[reader.GUID] = a.node.census.gidSizeFor(reader.Endpoint)
	}
	return audience
}

func (a *announcer) close() { a.guard.close(func() { stop(a.timer) }) }
