package graph

import (
	"fmt"
	"slices"

	"github.com/robogen/robogen/runtime/internal/rosnode/rosenv"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// Generation names the releases of ROS 2 whose announcements a node shares.
type Generation string

// The generations.
const (
	humble        Generation = "humble"
	ironOrLater   Generation = "iron or later"
	anyGeneration Generation = "any" // of a robogen node that has been given no distro
)

// These keys are robogen's own. ROS passes over the keys of USER_DATA that it does not know.
const (
	generationKey = "generation"
	programKey    = "program"
)

// Onlooker is the program of a participant that is no node.
const Onlooker = "onlooker"

// ParticipantData returns the USER_DATA of a node's participant. ROS lists only those that name an enclave.
func ParticipantData(distro rosenv.Distro, program string) []byte {
	data := "enclave=/;"
	if distro == "" {
		data += generationKey + "=" + string(anyGeneration) + ";"
	}
	if program != "" {
		data += programKey + "=" + program + ";"
	}
	return []byte(data)
}

func generationOf(peer rtps.Peer, announcedGidSize int) Generation {
	switch {
	case Generation(UserValue(peer.UserData, generationKey)) == anyGeneration:
		return anyGeneration
	case announcedGidSize == humbleGidSize:
		return humble
	default:
		return ironOrLater
	}
}

// GidSizeOf returns the size of a Gid in the announcements of a distro.
func GidSizeOf(distro rosenv.Distro) int {
	if distro == rosenv.Humble {
		return humbleGidSize
	}
	return gidSize
}

// GidSizeFor returns the size of a Gid for a reader of announcements. Without a sign of a later release that is
// Humble's, in which a later release merely finds no nodes.
func (d *Directory) GidSizeFor(reader rtps.Endpoint) int {
	if announced := d.listings[reader.GUID.Prefix].gidSize; announced != 0 {
		return announced
	}
	if hashOf(reader) != "" {
		return gidSize
	}
	return humbleGidSize
}

func (v View) firstOf(g Generation) (Node, bool) {
	at := slices.IndexFunc(v.Nodes, func(n Node) bool { return n.Generation == g })
	if at < 0 {
		return Node{}, false
	}
	return v.Nodes[at], true
}

// OtherGeneration returns a finding if a node is not of the generation of a distro. One node stands for them all.
func (v View) OtherGeneration(distro rosenv.Distro) (Finding, bool) {
	switch distro {
	case "":
		return Finding{}, false
	case rosenv.Humble:
		peer, found := v.firstOf(ironOrLater)
		return Finding{
			Kind: WrongDistro, Peer: peer.String(),
			Problem: fmt.Sprintf("%s runs Iron or later, but this program speaks as Humble does, so that ROS's tools do not list this node", peer),
			Cure:    "set ROS_DISTRO, or distro under ros2, to the peer's release",
		}, found
	default:
		peer, found := v.firstOf(humble)
		return Finding{
			Kind: WrongDistro, Peer: peer.String(),
			Problem: fmt.Sprintf("%s runs Humble, but this program speaks as Iron and later do, whose list of nodes can crash a Humble node", peer),
			Cure:    "set ROS_DISTRO=humble, or distro: humble under ros2",
		}, found
	}
}

// MixedGenerations returns a finding if the nodes are not all of one generation.
func (v View) MixedGenerations() (Finding, bool) {
	old, hasOld := v.firstOf(humble)
	recent, hasRecent := v.firstOf(ironOrLater)
	return Finding{
		Kind: WrongDistro, Peer: old.String(),
		Problem: fmt.Sprintf("%s runs Humble, but %s runs Iron or later, whose list of nodes can crash a Humble node", old, recent),
		Cure:    "run one release in a domain",
	}, hasOld && hasRecent
}
