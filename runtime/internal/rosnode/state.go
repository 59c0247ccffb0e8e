package rosnode

import (
	"slices"

	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
)

// Role is what a node does with a name.
type Role = graph.Role

// The roles.
const (
	Publishes    = graph.Publishes
	Subscribes   = graph.Subscribes
	Serves       = graph.Serves
	Calls        = graph.Calls
	ServesAction = graph.ServesAction
	CallsAction  = graph.CallsAction
)

// Finding says why an endpoint is not connected as it should be, and what cures that.
type Finding = graph.Finding

// FindingKind is the sort of a finding.
type FindingKind = graph.FindingKind

// The kinds of findings.
const (
	WrongType   = graph.WrongType
	WrongHash   = graph.WrongHash
	WrongQoS    = graph.WrongQoS
	WrongDistro = graph.WrongDistro
	NotOffered  = graph.NotOffered
	NoPeers     = graph.NoPeers
)

// Endpoint is the state of a publisher, a subscription, a server or a client. Its text is safe for a terminal.
type Endpoint struct {
	Role      Role
	Name      string
	Type      string
	Peers     []string // those that are connected, such as "/talker at 10.0.0.2"
	Findings  []Finding
	Malformed uint64 // payloads that could not be read
	Dropped   uint64 // samples, requests, replies and goals that were beyond a bound
	Lost      uint64 // samples that were sent to it and never came
}

// maxFindings is how many an endpoint shows. Further ones are much like them.
const maxFindings = 8

// links is the part of an endpoint's state that changes only with the graph.
type links struct {
	peers    []string
	findings []Finding
}

// linksTo judges the endpoints at the other end of one.
func (m *member) linksTo(counterparts []graph.Entity) (l links) {
	for _, other := range counterparts {
		findings := graph.Mismatches(m.entity, other)
		if !slices.ContainsFunc(findings, Finding.Prevents) {
			l.peers = append(l.peers, other.Node.String())
		}
		for _, f := range findings {
			if len(l.findings) < maxFindings && !slices.Contains(l.findings, f) {
				l.findings = append(l.findings, f)
			}
		}
	}
	return l
}

func (m *member) state(l links) Endpoint {
	e := Endpoint{
		Role: m.entity.Role, Name: m.entity.Name, Type: m.entity.Type, Peers: slices.Clone(l.peers), Findings: slices.Clone(l.findings),
		Malformed: m.malformed.Load(), Dropped: m.dropped.Load(),
	}
	switch e.Role {
	case Publishes:
		e.Dropped += m.writers[0].Stats().Dropped
	case Subscribes:
		e.Lost = m.readers[0].Stats().Lost
	default:
	}
	return e
}

// Endpoints returns the state of all endpoints, in the order in which they were made. After Close, their peers and
// findings stay as they were.
func (n *Node) Endpoints() []Endpoint {
	var endpoints []Endpoint
	for _, m := range n.allMembers() {
		endpoints = append(endpoints, m.State())
	}
	return endpoints
}

// Graph returns what the node has discovered of the others.
func (n *Node) Graph() graph.View { return n.census.view() }
