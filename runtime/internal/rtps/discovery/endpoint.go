package discovery

import (
	"bytes"
	"math"
	"net/netip"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// Endpoint is a writer or a reader.
type Endpoint struct {
	GUID        packet.GUID
	Writer      bool
	Topic, Type string
	QoS         QoS
	UserData    []byte
	// Vendor and Address come from the endpoint's participant.
	Vendor  packet.Vendor
	Address netip.AddrPort
}

const (
	kindBestEffort = 1
	kindReliable   = 2
	kindKeepLast   = 0
	kindKeepAll    = 1
	kindExclusive  = 1

	maxListed = 64
)

// Encode returns the announcement's payload.
func (e *Endpoint) Encode() []byte {
	var list packet.List
	var v packet.Value
	list.Add(idEndpointGUID, v.GUID(e.GUID))
	list.Add(idParticipantGUID, v.GUID(packet.GUID{Prefix: e.GUID.Prefix, Entity: packet.Participant}))
	list.Add(idTopic, v.Text(e.Topic))
	list.Add(idType, v.Text(e.Type))
	if len(e.UserData) > 0 {
		list.Add(idUserData, v.Octets(e.UserData))
	}
	e.QoS.encode(&list)
	return list.Payload()
}

func (q *QoS) encode(list *packet.List) {
	var v packet.Value
	reliability := uint32(kindBestEffort)
	if q.Reliable {
		reliability = kindReliable
	}
	list.Add(idReliability, v.Uint32(reliability).Duration(100*time.Millisecond))
	list.Add(idDurability, v.Uint32(uint32(q.Durability)))
	list.Add(idDeadline, v.Duration(q.Deadline))
	list.Add(idLiveliness, v.Uint32(uint32(q.Liveliness)).Duration(q.Lease))
	if q.Depth == KeepAll {
		list.Add(idHistory, v.Uint32(kindKeepAll).Uint32(1))
	} else {
		list.Add(idHistory, v.Uint32(kindKeepLast).Uint32(uint32(min(max(1, q.Depth), math.MaxInt32))))
	}
	if q.Exclusive {
		list.Add(idOwnership, v.Uint32(kindExclusive))
	}
	if len(q.Partitions) > 0 {
		names := v.Uint32(uint32(len(q.Partitions)))
		for _, name := range q.Partitions {
			names = names.Text(name)
		}
		list.Add(idPartition, names)
	}
	if len(q.Representations) > 0 {
		ids := v.Uint32(uint32(len(q.Representations)))
		for _, id := range q.Representations {
			ids = ids.Uint16(uint16(id))
		}
		list.Add(idRepresentation, ids)
	}
}

// DecodeEndpoint reads an announcement. It also returns the endpoint's own locators, if it has any.
func DecodeEndpoint(payload []byte, writer bool) (e Endpoint, locators []netip.AddrPort, valid bool) {
	e = Endpoint{Writer: writer, QoS: QoS{Reliable: writer}}
	list := packet.OpenList(payload)
	for id, value := range list.Parameters() {
		switch id {
		case idEndpointGUID:
			e.GUID = value.GUID()
		case idTopic:
			e.Topic = value.Text()
		case idType:
			e.Type = value.Text()
		case idUserData:
			e.UserData = bytes.Clone(value.Octets())
		case idUnicast:
			locators = appendLocator(locators, value)
		default:
			if !e.QoS.decode(id, value) {
				return e, nil, false
			}
		}
	}
	return e, locators, !list.Failed() && e.GUID.Entity != 0 && e.Topic != "" && e.Type != ""
}

func (q *QoS) decode(id packet.ParameterID, value *packet.Cursor) (acceptable bool) {
	switch id {
	case idReliability:
		q.Reliable = value.Uint32() >= kindReliable
	case idDurability:
		q.Durability = Durability(value.Uint32())
	case idDeadline:
		q.Deadline = value.Duration()
	case idLiveliness:
		q.Liveliness = Liveliness(value.Uint32())
		q.Lease = value.Duration()
	case idOwnership:
		q.Exclusive = value.Uint32() == kindExclusive
	case idHistory:
		q.Depth = KeepAll
		if value.Uint32() == kindKeepLast {
			q.Depth = max(0, int(int32(value.Uint32())))
		}
	case idPartition:
		q.Partitions, acceptable = decodeList(value, value.Text)
		return acceptable
	case idRepresentation:
		q.Representations, acceptable = decodeList(value, func() int16 { return int16(value.Uint16()) })
		return acceptable
	}
	return !id.Essential()
}

func decodeList[T any](value *packet.Cursor, element func() T) (list []T, acceptable bool) {
	count := value.Uint32()
	if count > maxListed {
		return nil, false
	}
	for range count {
		list = append(list, element())
	}
	return list, true
}
