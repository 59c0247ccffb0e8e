package graph

import (
	"strings"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// AnnouncementTopic is the DDS topic on which each participant says which nodes it holds.
const AnnouncementTopic = "ros_discovery_info"

// The sizes of rmw_dds_common/Gid, which has one name for both. A GUID fills the first 16 bytes.
const (
	gidSize       = 16
	humbleGidSize = 24
)

const (
	maxNodeName = 256  // of ROS's own definition
	maxNodes    = 1024 // in one participant
)

// Announcement is rmw_dds_common/ParticipantEntitiesInfo.
type Announcement struct {
	GidSize     int
	Participant rtps.GUID
	Nodes       []AnnouncedNode
}

// AnnouncedNode is a node with the endpoints that belong to it.
type AnnouncedNode struct {
	Name             string // with its namespace
	Readers, Writers []rtps.GUID
}

// AnnouncementType returns the type of an announcement, with the hash that it has from Iron on.
func AnnouncementType() rostype.Message {
	message := func(name string, fields ...spec.Field) *spec.Type {
		return &spec.Type{Kind: spec.Struct, Name: "rmw_dds_common/" + name, Fields: fields}
	}
	gid := message("Gid", spec.Field{Name: "data", Type: &spec.Type{Kind: spec.Array, Elem: &spec.Type{Kind: spec.Char}, Len: gidSize}})
	name := &spec.Type{Kind: spec.String, Len: maxNodeName}
	gids := &spec.Type{Kind: spec.List, Elem: gid}
	node := message("NodeEntitiesInfo", spec.Field{Name: "node_namespace", Type: name}, spec.Field{Name: "node_name", Type: name},
		spec.Field{Name: "reader_gid_seq", Type: gids}, spec.Field{Name: "writer_gid_seq", Type: gids})
	return rostype.MessageOf("rmw_dds_common", message("ParticipantEntitiesInfo", spec.Field{Name: "gid", Type: gid},
		spec.Field{Name: "node_entities_info_seq", Type: &spec.Type{Kind: spec.List, Elem: node}}))
}

// Encode returns the announcement's payload.
func (a Announcement) Encode() []byte {
	var e cdr.Encoder
	e.Begin()
	a.putGid(&e, a.Participant)
	cdr.PutLen(&e, len(a.Nodes))
	for _, node := range a.Nodes {
		last := strings.LastIndex(node.Name, "/")
		cdr.PutString(&e, "/"+strings.TrimPrefix(node.Name[:max(last, 0)], "/"))
		cdr.PutString(&e, node.Name[last+1:])
		for _, guids := range [][]rtps.GUID{node.Readers, node.Writers} {
			cdr.PutLen(&e, len(guids))
			for _, guid := range guids {
				a.putGid(&e, guid)
			}
		}
	}
	return e.Bytes
}

func (a Announcement) putGid(e *cdr.Encoder, guid rtps.GUID) {
	var gid [humbleGidSize]byte
	bytes := guid.Bytes()
	copy(gid[:], bytes[:])
	cdr.PutAll(e, gid[:a.GidSize])
}

// ReadAnnouncement reads a payload of either generation. Read with the shorter Gid, Humble's seems to have no nodes
// and 8 bytes or more to spare, so only one of the two sizes fits.
func ReadAnnouncement(payload []byte) (Announcement, error) {
	a, err := readAnnouncement(payload, gidSize)
	if err != nil {
		return readAnnouncement(payload, humbleGidSize)
	}
	return a, nil
}

func readAnnouncement(payload []byte, size int) (Announcement, error) {
	const leastNodeSize = 16
	var d cdr.Decoder
	d.Reset(payload)
	a := Announcement{GidSize: size}
	a.Participant = a.getGid(&d)
	cdr.GetLen(&d, &a.Nodes, leastNodeSize, maxNodes)
	for i := range a.Nodes {
		var namespace, name string
		cdr.GetString(&d, &namespace, maxNodeName)
		cdr.GetString(&d, &name, maxNodeName)
		a.Nodes[i].Name = strings.TrimSuffix(namespace, "/") + "/" + name
		a.Nodes[i].Readers = a.getGids(&d)
		a.Nodes[i].Writers = a.getGids(&d)
	}
	return a, d.Finish()
}

func (a Announcement) getGids(d *cdr.Decoder) (guids []rtps.GUID) {
	cdr.GetLen(d, &guids, a.GidSize, 0)
	for i := range guids {
		guids[i] = a.getGid(d)
	}
	return guids
}

func (a Announcement) getGid(d *cdr.Decoder) rtps.GUID {
	var guid [gidSize]byte
	copy(guid[:], d.Take(a.GidSize, 1))
	return rtps.GUIDFrom(guid)
}
