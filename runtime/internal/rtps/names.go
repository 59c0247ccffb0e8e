package rtps

import (
	"github.com/robogen/robogen/runtime/internal/rtps/discovery"
	"github.com/robogen/robogen/runtime/internal/rtps/network"
	"github.com/robogen/robogen/runtime/internal/rtps/packet"
	"github.com/robogen/robogen/runtime/internal/rtps/state"
	"github.com/robogen/robogen/runtime/internal/rtps/stream"
)

// These come from the packages beneath, so that the layers above import this one alone.
type (
	// Prefix names a participant.
	Prefix = packet.Prefix
	// EntityID names an endpoint within its participant.
	EntityID = packet.EntityID
	// GUID names an entity.
	GUID = packet.GUID
	// Vendor names an implementation.
	Vendor = packet.Vendor
	// Identity names a sample.
	Identity = packet.Identity
	// Network is the sockets of a host.
	Network = network.Network
	// QoS is what a writer offers or a reader requests.
	QoS = discovery.QoS
	// Endpoint is a writer or a reader.
	Endpoint = discovery.Endpoint
	// Policy is something in which a writer and a reader must agree.
	Policy = discovery.Policy
	// Reason says why they do not match.
	Reason = discovery.Reason
	// Peer is another participant.
	Peer = state.Peer
	// Match is a remote endpoint that fits a local one.
	Match = state.Match
	// Mismatch is one on the same topic that does not.
	Mismatch = state.Mismatch
	// Stats counts a participant's datagrams.
	Stats = state.Stats
	// Message is a sample to be written.
	Message = stream.Message
	// Sample is what a reader received.
	Sample = stream.Sample
	// WriterStats counts a writer's samples.
	WriterStats = stream.WriterStats
	// ReaderStats counts a reader's samples.
	ReaderStats = stream.ReaderStats
)

// The values of those types.
const (
	VendorUnknown = packet.VendorUnknown
	VendorFastDDS = packet.VendorFastDDS
	VendorCyclone = packet.VendorCyclone

	UnknownSequence = packet.UnknownSequence
	MaxSample       = stream.MaxSample
	KeepAll         = discovery.KeepAll

	Volatile       = discovery.Volatile
	TransientLocal = discovery.TransientLocal

	Automatic     = discovery.Automatic
	ManualByTopic = discovery.ManualByTopic

	PolicyType        = discovery.PolicyType
	PolicyReliability = discovery.PolicyReliability
	PolicyDurability  = discovery.PolicyDurability
)

// GUIDFrom is the inverse of GUID.Bytes.
func GUIDFrom(b [16]byte) GUID { return packet.GUIDFrom(b) }

// Compare returns all that keeps a writer and a reader of one topic apart.
func Compare(writer, reader Endpoint) []Reason { return discovery.Compare(writer, reader) }
