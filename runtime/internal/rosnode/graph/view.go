package graph

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/rtps"
)

// View is a ROS system at one moment. Its text is safe for a terminal, apart from that in Entity.Parts.
type View struct {
	programs []string // of each participant
	Nodes    []Node   // by name
	Entities []Entity // by name, role and node
}

// Node is a ROS node in another participant.
type Node struct {
	Name    string // "" if its participant has not said
	Address netip.Addr
	// Middleware and Generation are set only in a view's Nodes.
	Middleware string
	Generation Generation
}

// String names the node and its address.
func (n Node) String() string {
	name := cmp.Or(n.Name, "an unnamed node")
	if !n.Address.IsValid() {
		return name
	}
	return fmt.Sprintf("%s at %s", name, n.Address)
}

// Entity is a publisher, a subscriber, or a server or a client of a service or an action.
type Entity struct {
	Name  string
	Role  Role
	Type  string
	Node  Node
	Own   bool // it is this program's, and has no Node
	Parts []rtps.Endpoint
	// Program is what the processes of a split run have in common, or else "".
	Program string
}

// View reads the endpoints that DDS has discovered.
func (d *Directory) View(peers []rtps.Peer, endpoints []rtps.Endpoint) View {
	v := View{Entities: d.entities(endpoints)}
	programOf := map[rtps.Prefix]string{}
	for _, peer := range peers {
		programOf[peer.Prefix] = UserValue(peer.UserData, programKey)
		v.programs = append(v.programs, programOf[peer.Prefix])
		l := d.listings[peer.Prefix]
		for _, name := range l.nodes {
			v.Nodes = append(v.Nodes, Node{Name: name, Address: peer.Address.Addr(), Middleware: middlewareOf(peer), Generation: generationOf(peer, l.gidSize)})
		}
	}
	for i, e := range v.Entities {
		v.Entities[i].Program = programOf[e.Parts[0].GUID.Prefix]
	}
	slices.SortStableFunc(v.Nodes, func(a, b Node) int { return cmp.Compare(a.Name, b.Name) })
	slices.SortStableFunc(v.Entities, func(a, b Entity) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Role, b.Role), cmp.Compare(a.Node.Name, b.Node.Name))
	})
	return v
}

// Deserted reports whether there is nobody but onlookers and the other processes of a program, which may be "".
func (v View) Deserted(program string) bool {
	return !slices.ContainsFunc(v.programs, func(other string) bool { return other == "" || other != program && other != Onlooker })
}

// OwnMiddleware is the name of robogen's participants, which have no vendor's number to be known by.
const OwnMiddleware = "robogen"

func middlewareOf(peer rtps.Peer) string {
	if peer.Vendor == rtps.VendorUnknown && peer.Name == OwnMiddleware {
		return OwnMiddleware
	}
	return peer.Vendor.String()
}

// entityKey joins the DDS endpoints of one entity. A node's several clients of one service count as one.
type entityKey struct {
	name, node string
	role       Role
	guid       rtps.GUID
}

func (d *Directory) entities(endpoints []rtps.Endpoint) (entities []Entity) {
	index := map[entityKey]int{}
	for _, endpoint := range endpoints {
		p, fromROS := placeOf(endpoint.Topic, endpoint.Type, endpoint.Writer)
		if !fromROS {
			continue
		}
		key := entityKey{name: p.name, node: d.owner(endpoint.GUID), role: p.role, guid: endpoint.GUID}
		if p.role.Kind() != "topic" {
			key.guid.Entity = 0
		}
		at, known := index[key]
		if !known {
			at = len(entities)
			index[key] = at
			node := Node{Name: key.node, Address: endpoint.Address.Addr()}
			entities = append(entities, Entity{Name: safe(p.name), Role: p.role, Node: node})
		}
		entities[at].Type = cmp.Or(entities[at].Type, safe(p.typeName))
		entities[at].Parts = append(entities[at].Parts, endpoint)
	}
	return slices.DeleteFunc(entities, Entity.onlyWatches)
}

// onlyWatches reports whether an action's entity has none of its services, as when its status is echoed.
func (e Entity) onlyWatches() bool {
	hasService := slices.ContainsFunc(e.Parts, func(part rtps.Endpoint) bool { return !strings.HasPrefix(part.Topic, "rt/") })
	return e.Role.Kind() == "action" && !hasService
}

// Counterparts returns the entities at the other end of one, whether they fit it or not.
func (v View) Counterparts(e Entity) (others []Entity) {
	first, _ := slices.BinarySearchFunc(v.Entities, e.Name, func(other Entity, name string) int { return cmp.Compare(other.Name, name) })
	opposite := e.Role.Opposite()
	for _, other := range v.Entities[first:] {
		if other.Name != e.Name {
			break
		}
		if other.Role == opposite {
			others = append(others, other)
		}
	}
	return others
}

// Hash returns the hash that a topic's endpoint announces, or "".
func (e Entity) Hash() string { return hashOf(e.Parts[0]) }

func hashOf(part rtps.Endpoint) string {
	const length = len("RIHS01_") + 64
	hash := UserValue(part.UserData, "typehash")
	digits, known := strings.CutPrefix(hash, "RIHS01_")
	if !known || len(hash) != length || strings.Trim(digits, "0123456789abcdef") != "" || strings.Trim(digits, "0") == "" {
		return ""
	}
	return hash
}
