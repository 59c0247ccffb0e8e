package dynamic_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/dynamic"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const schema = `uint64 big
float64[] floats
string<=20 text
Inner[2] inners
builtin_interfaces/Time when
wstring wide
================================================================================
MSG: demo/Inner
bool on
`

func payload(text string, floats ...float64) []byte {
	var e cdr.Encoder
	e.Begin()
	cdr.Put(&e, uint64(math.MaxUint64))
	cdr.PutLen(&e, len(floats))
	cdr.PutAll(&e, floats)
	cdr.PutString(&e, text)
	cdr.PutBool(&e, true)
	cdr.PutBool(&e, false)
	cdr.PutTime(&e, int64(1_500_000_000))
	cdr.PutWideString(&e, "é")
	return e.Bytes
}

func topType(t *testing.T) *spec.Type {
	typ, err := ros2msg.Parse("demo/msg/Top", schema)
	require.NoError(t, err)
	return typ
}

func TestJSONKeepsEveryNumber(t *testing.T) {
	out, err := dynamic.JSON{}.Append(nil, topType(t), payload("\x1b[2J", math.NaN(), math.Inf(-1), 0.1))
	require.NoError(t, err)
	const want = `{"big":18446744073709551615,"floats":["NaN","-Infinity",0.1],"text":"\u001b[2J",` +
		`"inners":[{"on":true},{"on":false}],"when":{"sec":1,"nanosec":500000000},"wide":"é"}`
	assert.Equal(t, want, string(out)) //nolint:testifylint // JSONEq would compare the big number as a float
}

func TestATableHasAColumnForEachElementAndNoFormula(t *testing.T) {
	table, short := dynamic.NewTable(topType(t)), payload("=1+1", -1)
	table.Measure(short)
	table.Measure(payload("", 1, 2))
	row, err := table.Row(nil, short)
	require.NoError(t, err)
	assert.Equal(t, []string{"big", "floats[0]", "floats[1]", "text", "inners[0].on", "inners[1].on", "when", "wide"}, table.Header(nil, ""))
	assert.Equal(t, []string{"18446744073709551615", "-1", "", "'=1+1", "true", "false", "1500000000", "é"}, row)
	for _, text := range []string{"+1", "-1", "@x", "\t=1", "\r=1", " =1"} {
		assert.Equal(t, "'"+text, dynamic.AsText(text))
	}
}

func TestComparison(t *testing.T) {
	typ := topType(t)
	left, right := payload("", math.NaN(), 1000), payload("", math.NaN(), 1000.5)
	difference, err := dynamic.Comparison{}.Compare(typ, left, right)
	require.NoError(t, err)
	assert.Equal(t, &dynamic.Difference{Field: "floats[1]", Left: "1000", Right: "1000.5"}, difference)
	difference, err = dynamic.Comparison{Tolerance: 1e-3}.Compare(typ, left, right)
	require.NoError(t, err)
	assert.Nil(t, difference)
}

// FuzzPayload reads any bytes by any schema, in every way.
func FuzzPayload(f *testing.F) {
	f.Add(schema, payload("text", 1, 2))
	f.Add("int16[<=3] a\nduration b\nstring[] c", []byte{0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 255, 255, 255, 255})
	f.Fuzz(func(t *testing.T, text string, data []byte) {
		typ, err := ros2msg.Parse("demo/msg/Top", text)
		if err != nil {
			return
		}
		dynamic.HeaderStamp(typ, data)
		table := dynamic.NewTable(typ)
		table.Measure(data)
		out, err := dynamic.JSON{}.Append(nil, typ, data)
		if err != nil {
			return
		}
		require.True(t, json.Valid(out), string(out))
		row, err := table.Row(nil, data)
		require.NoError(t, err)
		require.Len(t, row, len(table.Header(nil, "")))
		difference, err := dynamic.Comparison{}.Compare(typ, data, data)
		require.NoError(t, err)
		require.Nil(t, difference)
		if converter, err := dynamic.NewConverter(typ, topType(t)); err == nil {
			_, _ = converter.Convert(data) // it may be beyond a bound
		}
	})
}
