package packet

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const header = "52545053 0201 0110 0102030405060708090a0b0c "

var source = Prefix{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}

func fromHex(t testing.TB, text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	require.NoError(t, err)
	return data
}

func parseAll(datagram []byte) (all []Submessage, malformed bool) {
	parser := Parse(datagram)
	var s Submessage
	for parser.Next(&s) {
		all = append(all, s)
	}
	return all, parser.Malformed()
}

func setOf(base int64, members ...int64) Set {
	set := Set{Base: base}
	for _, n := range members {
		set.Add(n)
	}
	return set
}

func examples() []Submessage {
	guid := GUID{source, 0x104}
	stamped := Context{Time: time.Unix(1700000000, 999999999)}
	return []Submessage{
		{Kind: Data, Context: stamped, Reader: 0x104, Writer: 0x103, Sequence: 1 << 40, Payload: []byte{0, 1, 0, 0}, Inline: Inline{Related: Identity{guid, UnknownSequence}}},
		{Kind: Data, Writer: PublicationsWriter, Sequence: 2, KeyOnly: true, Inline: Inline{Key: guid, Gone: true}},
		{Kind: DataFrag, Context: stamped, Sequence: 3, Payload: []byte{1, 2, 3, 4, 5}, Fragment: Fragment{First: 2, Size: 4, SampleSize: 9}},
		{Kind: Heartbeat, Sequence: 4, Last: 3, Count: 5, Final: true},
		{Kind: HeartbeatFrag, Sequence: 4, Last: 70, Count: 6},
		{Kind: AckNack, Set: setOf(7, 7, 39, 262), Count: 7},
		{Kind: NackFrag, Sequence: 8, Set: setOf(1, 2), Count: 8},
		{Kind: Gap, Sequence: 9, Set: setOf(12, 14)},
	}
}

func build(s *Submessage) []byte {
	var b Builder
	b.Begin(s.Context)
	b.Add(s)
	return b.Bytes()
}

func TestWhatIsBuiltIsParsed(t *testing.T) {
	for _, s := range examples() {
		s.Source = source
		s.Vendor = VendorFastDDS
		s.Destination = Prefix{9}
		datagram := build(&s)
		all, malformed := parseAll(datagram)
		assert.False(t, malformed)
		assert.Equal(t, []Submessage{s}, all)
		assert.LessOrEqual(t, len(datagram), 36+s.Size())
	}
}

func TestBigEndianSubmessagesAndTheirContext(t *testing.T) {
	all, malformed := parseAll(fromHex(t, header+`
		09 00 0008 00000005 80000000
		80 00 0004 ffffffff
		15 06 0040 0000 0014 00000104 00000203 00000001 00000002 eeeeeeee
		   800f 0018 0102030405060708090a0b0c 00000304 00000000 00000009 0001 0000
		   00000000 0000002a
		0c 00 0014 00000000 0203 010f 0c0b0a090807060504030201
		01 00 0000
		06 02 0000 00000104 00000203 00000000 00000003 00000022 40000000 40000000 00000007`))
	require.False(t, malformed)
	require.Len(t, all, 2)
	assert.Equal(t, Submessage{
		Context: Context{Source: source, Vendor: VendorCyclone, Time: time.Unix(5, 5e8)},
		Kind:    Data, Reader: 0x104, Writer: 0x203, Sequence: 1<<32 + 2,
		Inline: Inline{Related: Identity{GUID{source, 0x304}, 9}}, Payload: []byte{0, 0, 0, 0, 0, 0, 0, 42},
	}, all[0])
	assert.Equal(t, Context{Source: Prefix{12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1}, Vendor: VendorFastDDS}, all[1].Context)
	assert.Equal(t, []int64{4, 36}, slices.Collect(all[1].Set.All()))
	assert.True(t, all[1].Final)
}

func TestTheStandardRelatedIdentityGoesBeforeTheLegacyOne(t *testing.T) {
	identity := "0102030405060708090a0b0c 00000104 ffffffff 00000000"
	assert.True(t, bytes.Contains(build(&examples()[0]), fromHex(t, "8300 1800"+identity+"0f80 1800"+identity+"0100 0000")))
}

func TestWhatIsMalformedEndsTheMessage(t *testing.T) {
	const ids = " 00000104 00000203 "
	for name, text := range map[string]string{
		"a cut header":              "07 00",
		"a length past the end":     "07 00 0100" + ids,
		"a heartbeat backwards":     "07 00 001c" + ids + "0000000000000009 0000000000000002 00000001",
		"a number too high":         "07 00 001c" + ids + "0000000000000001 7fffffffffffffff 00000001",
		"a negative number":         "15 04 0014 0000 0010" + ids + "ffffffff00000000",
		"a set too long":            "06 00 0018" + ids + "0000000000000001 00000101 00000001",
		"both data and key":         "15 0c 0014 0000 0010" + ids + "0000000000000001",
		"a list without its end":    "15 06 0018 0000 0010" + ids + "0000000000000001 0000 0000",
		"a fragment of no size":     "16 00 0020 0000 001c" + ids + "0000000000000001 00000001 0001 0000 00000008",
		"a fragment past the end":   "16 00 0024 0000 001c" + ids + "0000000000000001 ffffffff 0001 0004 00000008 00000000",
		"a fragment that is absent": "16 00 0024 0000 001c" + ids + "0000000000000001 00000001 0002 0004 00000008 00000000",
	} {
		all, malformed := parseAll(fromHex(t, header+"07 00 001c"+ids+"0000000000000001 0000000000000000 00000001"+text))
		assert.True(t, malformed, name)
		assert.Len(t, all, 1, name)
	}
	for _, text := range []string{"", "52545053", strings.Replace(header, "0201", "0300", 1)} {
		_, malformed := parseAll(fromHex(t, text))
		assert.True(t, malformed, text)
	}
}

// FuzzParse holds that whatever is accepted can be built again, to the same effect.
func FuzzParse(f *testing.F) {
	for _, s := range examples() {
		f.Add(build(&s))
	}
	f.Fuzz(func(t *testing.T, datagram []byte) {
		all, _ := parseAll(datagram[:min(len(datagram), 60000)])
		for _, s := range all {
			again, malformed := parseAll(build(&s))
			require.False(t, malformed)
			require.Len(t, again, 1)
			require.True(t, bytes.HasPrefix(again[0].Payload, s.Payload))
			again[0].Payload = s.Payload
			again[0].Time = s.Time
			require.Equal(t, s, again[0])
		}
	})
}
