package discovery

import (
	"bytes"
	"net/netip"
	"time"

	"github.com/robogen/robogen/runtime/internal/rtps/packet"
)

// The parameters of section 9.6.2.2, and XTypes' data representation.
const (
	idParticipantLease packet.ParameterID = 0x0002
	idTopic            packet.ParameterID = 0x0005
	idType             packet.ParameterID = 0x0007
	idDomain           packet.ParameterID = 0x000f
	idVersion          packet.ParameterID = 0x0015
	idVendor           packet.ParameterID = 0x0016
	idReliability      packet.ParameterID = 0x001a
	idLiveliness       packet.ParameterID = 0x001b
	idDurability       packet.ParameterID = 0x001d
	idOwnership        packet.ParameterID = 0x001f
	idDeadline         packet.ParameterID = 0x0023
	idPartition        packet.ParameterID = 0x0029
	idUserData         packet.ParameterID = 0x002c
	idUnicast          packet.ParameterID = 0x002f
	idDefaultUnicast   packet.ParameterID = 0x0031
	idMetaUnicast      packet.ParameterID = 0x0032
	idHistory          packet.ParameterID = 0x0040
	idParticipantGUID  packet.ParameterID = 0x0050
	idBuiltins         packet.ParameterID = 0x0058
	idEndpointGUID     packet.ParameterID = 0x005a
	idName             packet.ParameterID = 0x0062
	idRepresentation   packet.ParameterID = 0x0073
	idDomainTag        packet.ParameterID = 0x4014
)

// Builtins is the set of a participant's own endpoints.
type Builtins uint32

// The members of Builtins.
const (
	HasParticipantsWriter  Builtins = 1 << 0
	HasParticipantsReader  Builtins = 1 << 1
	HasPublicationsWriter  Builtins = 1 << 2
	HasPublicationsReader  Builtins = 1 << 3
	HasSubscriptionsWriter Builtins = 1 << 4
	HasSubscriptionsReader Builtins = 1 << 5
	HasLivelinessWriter    Builtins = 1 << 10
	HasLivelinessReader    Builtins = 1 << 11
)

const (
	maxLocators  = 16
	defaultLease = 100 * time.Second
)

// Participant is what a participant announces.
type Participant struct {
	Prefix    packet.Prefix
	Vendor    packet.Vendor
	Domain    uint32
	DomainTag string
	Name      string
	UserData  []byte
	// Lease is zero if it is infinite.
	Lease    time.Duration
	Builtins Builtins
	// Meta is where it receives discovery, and Data where it receives samples.
	Meta, Data []netip.AddrPort
}

// Encode returns the announcement's payload.
func (p *Participant) Encode() []byte {
	var list packet.List
	var v packet.Value
	list.Add(idVersion, packet.Value{2, 3})
	list.Add(idVendor, packet.Value{byte(p.Vendor >> 8), byte(p.Vendor)})
	list.Add(idParticipantGUID, v.GUID(packet.GUID{Prefix: p.Prefix, Entity: packet.Participant}))
	list.Add(idDomain, v.Uint32(p.Domain))
	list.Add(idParticipantLease, v.Duration(p.Lease))
	list.Add(idBuiltins, v.Uint32(uint32(p.Builtins)))
	for _, address := range p.Meta {
		list.Add(idMetaUnicast, v.Locator(address))
	}
	for _, address := range p.Data {
		list.Add(idDefaultUnicast, v.Locator(address))
	}
	if p.DomainTag != "" {
		list.Add(idDomainTag, v.Text(p.DomainTag))
	}
	if p.Name != "" {
		list.Add(idName, v.Text(p.Name))
	}
	if len(p.UserData) > 0 {
		list.Add(idUserData, v.Octets(p.UserData))
	}
	return list.Payload()
}

// DecodeParticipant reads an announcement. One that names no domain is in the receiver's.
func DecodeParticipant(payload []byte, vendor packet.Vendor, domain uint32) (p Participant, valid bool) {
	p = Participant{Vendor: vendor, Domain: domain, Lease: defaultLease}
	list := packet.OpenList(payload)
	for id, value := range list.Parameters() {
		switch id {
		case idParticipantGUID:
			p.Prefix = value.GUID().Prefix
		case idDomain:
			p.Domain = value.Uint32()
		case idDomainTag:
			p.DomainTag = value.Text()
		case idName:
			p.Name = value.Text()
		case idUserData:
			p.UserData = bytes.Clone(value.Octets())
		case idParticipantLease:
			p.Lease = value.Duration()
		case idBuiltins:
			p.Builtins = Builtins(value.Uint32())
		case idMetaUnicast:
			p.Meta = appendLocator(p.Meta, value)
		case idDefaultUnicast:
			p.Data = appendLocator(p.Data, value)
		default:
			if id.Essential() {
				return p, false
			}
		}
	}
	return p, !list.Failed() && p.Prefix != packet.Prefix{}
}

func appendLocator(list []netip.AddrPort, value *packet.Cursor) []netip.AddrPort {
	if address, usable := value.Locator(); usable && len(list) < maxLocators {
		return append(list, address)
	}
	return list
}

// Farewell returns the payload that says which participant or endpoint has gone.
func Farewell(guid packet.GUID) []byte {
	id := idEndpointGUID
	if guid.Entity == packet.Participant {
		id = idParticipantGUID
	}
	var list packet.List
	list.Add(id, packet.Value{}.GUID(guid))
	return list.Payload()
}

// Departed returns who has gone. Fast DDS says it in the key hash, and Cyclone DDS in the payload.
func Departed(key packet.GUID, payload []byte) packet.GUID {
	if key != (packet.GUID{}) {
		return key
	}
	for id, value := range packet.OpenList(payload).Parameters() {
		switch id {
		case idEndpointGUID:
			return value.GUID()
		case idParticipantGUID:
			key = value.GUID()
		}
	}
	return key
}
