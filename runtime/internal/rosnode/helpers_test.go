package rosnode

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/internal/rtps"
	"github.com/robogen/robogen/runtime/internal/rtps/memnet"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// All payloads of these tests are one int64, which has to be aligned wherever it is put.
var (
	int64Type   = &spec.Type{Kind: spec.Int64}
	numberTopic = rostype.MessageOf("test", int64Type)
	doubling    = rostype.ServiceOf("test", int64Type, &spec.Service{Name: "Double", Response: int64Type})
	counting    = rostype.ActionOf("test", int64Type, &spec.Service{Name: "Count", Response: int64Type, Action: &spec.Action{Feedback: int64Type}})
)

func number(n int64) []byte { return binary.LittleEndian.AppendUint64([]byte{0, 1, 0, 0}, uint64(n)) }

func byteOrderOf(payload []byte) binary.ByteOrder {
	if payload[1] == 0 {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func numberIn(payload []byte) int64 { return int64(byteOrderOf(payload).Uint64(payload[4:])) }

// pass lets virtual time go by.
func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

const (
	moment    = 100 * time.Millisecond
	discovery = 2 * time.Second
	lease     = 15 * time.Second // after which a silent peer is surely gone
)

// lab is a network in virtual time. Its hosts are 10.0.0.1, 10.0.0.2 and so on.
type lab struct {
	*testing.T
	network *memnet.Network
	hosts   int
}

func inLab(t *testing.T, test func(*lab)) {
	synctest.Test(t, func(t *testing.T) { test(&lab{T: t, network: memnet.New(1)}) })
}

func (l *lab) host() *memnet.Host {
	l.hosts++
	return l.network.Host(fmt.Sprintf("10.0.0.%d", l.hosts))
}

type testNode struct {
	*Node
	host *memnet.Host
}

func (l *lab) node(name string) testNode { return l.nodeWith(Config{Name: name}) }

func (l *lab) nodeWith(config Config) testNode {
	host := l.host()
	config.Network = host
	n, err := New(config)
	require.NoError(l, err)
	l.Cleanup(n.Close)
	return testNode{n, host}
}

// kill ends a node without a word to its peers.
func (n testNode) kill() {
	n.host.SetDown(true)
	n.Close()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// diary collects what callbacks are told.
type diary struct {
	mu    sync.Mutex
	lines []string
}

func (d *diary) notef(format string, args ...any) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.lines = append(d.lines, fmt.Sprintf(format, args...))
}

// take returns the lines since the last time.
func (d *diary) take() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	lines := d.lines
	d.lines = nil
	return lines
}

func (d *diary) reply(payload []byte, err error) {
	if err != nil {
		d.notef("%v", err)
	} else {
		d.notef("%d", numberIn(payload))
	}
}

// stranger plays a node of another vendor on bare RTPS. It spells ROS's conventions itself.
type stranger struct {
	*rtps.Participant
	host   *memnet.Host
	vendor rtps.Vendor
}

var (
	vendors  = []rtps.Vendor{rtps.VendorCyclone, rtps.VendorFastDDS}
	reliable = rtps.QoS{Reliable: true, Depth: 10}
	lasting  = rtps.QoS{Reliable: true, Durability: rtps.TransientLocal}
)

func (l *lab) stranger(vendor rtps.Vendor) stranger {
	host := l.host()
	p := must(rtps.Open(rtps.Config{Network: host, Vendor: vendor}))
	l.Cleanup(func() { _ = p.Close() })
	return stranger{p, host, vendor}
}

func withEachVendor(t *testing.T, test func(*lab, stranger)) {
	for _, vendor := range vendors {
		t.Run(vendor.String(), func(t *testing.T) {
			inLab(t, func(l *lab) { test(l, l.stranger(vendor)) })
		})
	}
}

func (s stranger) writer(topic, typ string, qos rtps.QoS, userData string) *rtps.Writer {
	return must(s.NewWriter(rtps.WriterConfig{Topic: topic, Type: typ, QoS: qos, UserData: []byte(userData)}))
}

func (s stranger) reader(topic, typ string, qos rtps.QoS, userData string, onSample func(rtps.Sample)) *rtps.Reader {
	return must(s.NewReader(rtps.ReaderConfig{Topic: topic, Type: typ, QoS: qos, UserData: []byte(userData), OnSample: onSample}))
}

func (s stranger) pairID(key string) string {
	if s.vendor != rtps.VendorCyclone {
		return ""
	}
	return key + "=" + s.GUID().String() + ";"
}

// serve answers in the byte order of the request, and to all clients at once. handle sees payloads without their four-byte header.
func (s stranger) serve(name, typ string, handle func(request []byte, reply func([]byte))) {
	replies := s.writer("rr"+name+"Reply", typ+"_Response_", reliable, s.pairID("serviceid"))
	s.reader("rq"+name+"Request", typ+"_Request_", reliable, s.pairID("serviceid"), func(sample rtps.Sample) {
		data := slices.Clone(sample.Data)
		header := 4
		related := rtps.Identity{GUID: sample.Related.GUID, Sequence: sample.Sequence}
		if s.vendor == rtps.VendorCyclone {
			header = 20
			related = rtps.Identity{}
		}
		handle(data[header:], func(body []byte) {
			must(replies.Write(rtps.Message{Data: slices.Concat(data[:header], body), Related: related}))
		})
	})
}

// strangeClient writes big-endian requests, and notes the replies that it takes for its own.
type strangeClient struct {
	stranger
	name, typ string
	requests  *rtps.Writer
	replies   *rtps.Reader
	sent      int64
	got       diary
}

// client makes the writer of requests. listen makes the reader of replies.
func (s stranger) client(name, typ string) *strangeClient {
	return &strangeClient{stranger: s, name: name, typ: typ, requests: s.writer("rq"+name+"Request", typ+"_Request_", reliable, s.pairID("clientid"))}
}

const strangeID = 0x1122334455667788

func (c *strangeClient) listen() *strangeClient {
	c.replies = c.reader("rr"+c.name+"Reply", c.typ+"_Response_", reliable, c.pairID("clientid"), func(s rtps.Sample) {
		order := byteOrderOf(s.Data)
		switch {
		case c.vendor != rtps.VendorCyclone && s.Related.GUID.Prefix == c.GUID().Prefix:
			c.got.notef("%d: %x", s.Related.Sequence, s.Data[4:])
		case c.vendor == rtps.VendorCyclone && len(s.Data) >= 20 && order.Uint64(s.Data[4:]) == strangeID:
			c.got.notef("%d: %x", order.Uint64(s.Data[12:])-100, s.Data[20:])
		default:
			c.got.notef("misframed: %x", s.Data)
		}
	})
	return c
}

func (c *strangeClient) call(body ...[]byte) {
	c.sent++
	m := rtps.Message{Data: []byte{0, 0, 0, 0}}
	switch {
	case c.vendor == rtps.VendorCyclone:
		m.Data = slices.Concat(m.Data, big(strangeID), big(100+c.sent)) // its own count, and not that of RTPS
	case c.replies != nil:
		m.Related = rtps.Identity{GUID: c.replies.GUID(), Sequence: rtps.UnknownSequence}
	}
	m.Data = append(m.Data, slices.Concat(body...)...)
	must(c.requests.Write(m))
}

func big(n int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(n)) }

func little(n int64) []byte { return number(n)[4:] }
