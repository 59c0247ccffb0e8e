package rosnode

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/robogen/robogen/runtime/internal/rosnode/envelope"
	"github.com/robogen/robogen/runtime/internal/rosnode/graph"
	"github.com/robogen/robogen/runtime/internal/rtps"
)

// The keys of USER_DATA by which rmw_cyclonedds knows which reader and writer belong together.
const (
	clientKey  = "clientid"
	serviceKey = "serviceid"
)

// serviceQoS is deeper than ROS's, so that no request or reply leaves the history while another peer lags.
var serviceQoS = Default.policies(4 * maxPendingCalls)

// pairID returns USER_DATA that a reader and a writer share, and no other endpoint of any node.
func (n *Node) pairID(key string) string {
	id := rtps.GUID{Prefix: n.participant.GUID().Prefix, Entity: rtps.EntityID(n.pairs.Add(1))}.Bytes()
	return key + "=" + strings.ReplaceAll(fmt.Sprintf("% x", id), " ", ".") + ";"
}

// paired reports whether two endpoints may be those of one client or one server.
func paired(a, b rtps.Endpoint, key string) bool {
	return a.GUID.Prefix == b.GUID.Prefix && graph.UserValue(a.UserData, key) == graph.UserValue(b.UserData, key)
}

// ticket ties a reply to its request. Cyclone DDS carries it in a header before the payload. All others, and our own
// participants, carry it beside the payload, as DDS-RPC's enhanced mapping does.
type ticket struct {
	inHeader bool
	header   envelope.CallHeader
	related  rtps.Identity
}

func usesHeader(vendor rtps.Vendor) bool { return vendor == rtps.VendorCyclone }

// unframe returns the ticket of a request or a reply, and a copy of its payload.
func unframe(s rtps.Sample) (t ticket, payload []byte, err error) {
	if usesHeader(s.Vendor) {
		t.inHeader = true
		t.header, payload, err = envelope.CutCallHeader(s.Data)
		return t, payload, err
	}
	return ticket{related: s.Related}, bytes.Clone(s.Data), envelope.Check(s.Data)
}

// frame returns a message for one peer alone, since a peer of another vendor would misread it.
func (t ticket) frame(payload []byte, to rtps.GUID) rtps.Message {
	if t.inHeader {
		return rtps.Message{Data: envelope.WithCallHeader(t.header, payload), To: to}
	}
	return rtps.Message{Data: payload, Related: t.related, To: to}
}

// isReader reads the kind of an entity, which is the last byte of its ID.
func isReader(guid rtps.GUID) bool { return guid.Entity&0x04 != 0 }
