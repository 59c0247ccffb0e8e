package envelope

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/rules/spec"
)

func bytesOf(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

func structOf(types ...*spec.Type) *spec.Type {
	t := &spec.Type{Kind: spec.Struct}
	for _, field := range types {
		t.Fields = append(t.Fields, spec.Field{Type: field})
	}
	return t
}

func listOf(t *spec.Type) *spec.Type { return &spec.Type{Kind: spec.List, Elem: t} }

var (
	uint8Type   = &spec.Type{Kind: spec.Uint8}
	uint16Type  = &spec.Type{Kind: spec.Uint16}
	float64Type = &spec.Type{Kind: spec.Float64}
	stringType  = &spec.Type{Kind: spec.String}
	timeType    = &spec.Type{Kind: spec.Time}
	mixedType   = structOf(uint8Type, listOf(structOf(stringType, float64Type)), timeType, structOf(), &spec.Type{Kind: spec.String, Wide: true},
		&spec.Type{Kind: spec.Array, Elem: listOf(uint16Type), Len: 2})
)

func TestACallHeaderHasTheByteOrderOfItsPayload(t *testing.T) {
	header := CallHeader{Client: 0x0102030405060708, Sequence: 9}
	for payload, framed := range map[string]string{
		"00010000 2a": "00010000 0807060504030201 0900000000000000 2a",
		"00000000 2a": "00000000 0102030405060708 0000000000000009 2a",
	} {
		assert.Equal(t, bytesOf(framed), WithCallHeader(header, bytesOf(payload)))
		got, inner, err := CutCallHeader(bytesOf(framed))
		require.NoError(t, err)
		assert.Equal(t, header, got)
		assert.Equal(t, bytesOf(payload), inner)
	}
}

func TestAResultIsAlignedAnewBehindItsStatus(t *testing.T) {
	for name, c := range map[string]struct {
		typ              *spec.Type
		result, response string
	}{
		"a byte moves up":      {structOf(uint8Type, uint16Type), "00010000 07 00 3412", "00010000 04 07 3412"},
		"a double moves on":    {structOf(float64Type), "00010000 0102030405060708", "00010000 04 00000000000000 0102030405060708"},
		"a list loses padding": {listOf(float64Type), "00000000 00000001 00000000 0102030405060708", "00000000 04 000000 00000001 0102030405060708"},
		"an empty list":        {structOf(listOf(float64Type), uint8Type), "00010000 00000000 07", "00010000 04 000000 00000000 07"},
		"a time is two words":  {timeType, "00010000 01000000 02000000", "00010000 04 000000 01000000 02000000"},
		"a string":             {structOf(uint8Type, stringType), "00000000 07 000000 00000002 6100", "00000000 04 07 0000 00000002 6100"},
		"nothing":              {structOf(), "00010000 00", "00010000 04 00"},
	} {
		response, err := WithStatus(Succeeded, c.typ, bytesOf(c.result))
		require.NoError(t, err, name)
		assert.Equal(t, bytesOf(c.response), response, name)
		status, result, err := CutStatus(append(response, 0, 0, 0), c.typ)
		require.NoError(t, err, name)
		assert.Equal(t, Succeeded, status, name)
		assert.Equal(t, bytesOf(c.result), result, name)
	}
}

func TestAMissingResultIsTheZeroValue(t *testing.T) {
	response, err := WithStatus(Aborted, mixedType, nil)
	require.NoError(t, err)
	assert.Equal(t, bytesOf("00010000 06 00 0000 00000000 0000000000000000 00 000000 00000000 00000000 00000000"), response)
	response, err = WithStatus(Aborted, stringType, nil)
	require.NoError(t, err)
	assert.Equal(t, bytesOf("00010000 06 000000 01000000 00"), response)
}

func TestWhatDoesNotFitIsAnError(t *testing.T) {
	for _, response := range []string{"", "00070000 04", "00010000", "00010000 04 000000 ffffffff", "00010000 04 000000 00000000 0000000000000000"} {
		_, _, err := CutStatus(bytesOf(response), listOf(stringType))
		require.Error(t, err, response)
	}
	_, _, err := CutGoalID(bytesOf("00010000 0102"))
	require.Error(t, err)
}

func TestTheMessagesOfAnAction(t *testing.T) {
	const id = "01000000000000000000000000000002"
	info := GoalInfo{ID: GoalID(bytesOf(id)), Stamp: 3e9 + 4}
	which, err := ReadCancelRequest(bytesOf("00000000" + id + "00000003 00000004"))
	require.NoError(t, err)
	assert.Equal(t, info, which)
	list, err := ReadStatusList(bytesOf("00000000 00000002" + id + "00000003 00000004 02" + id + "000000 00000003 00000004 05"))
	require.NoError(t, err)
	assert.Equal(t, []GoalStatus{{info, Executing}, {info, Canceled}}, list)
	again, err := ReadStatusList(StatusList(list))
	require.NoError(t, err)
	assert.Equal(t, list, again)
}

func FuzzEnvelopes(f *testing.F) {
	zero, _ := WithStatus(Aborted, mixedType, nil)
	f.Add(zero)
	f.Add(bytesOf("00000000 04 07 0000 00000001 00000002 6100 0000 0102030405060708 0000000100000002 00 000000 00000001 00000041 00000001 0102 0000 00000000"))
	f.Add(StatusList([]GoalStatus{{Status: Executing}}))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _, _ = ReadVerdict(data)
		_, _ = ReadCancelRequest(data)
		list, _ := ReadStatusList(data)
		require.LessOrEqual(t, len(list), len(data))
		if header, payload, err := CutCallHeader(data); err == nil {
			require.Equal(t, data[headerSize:], WithCallHeader(header, payload)[headerSize:])
		}
		status, result, err := CutStatus(data, mixedType)
		if err != nil {
			return
		}
		response, err := WithStatus(status, mixedType, result)
		require.NoError(t, err)
		_, again, err := CutStatus(response, mixedType)
		require.NoError(t, err)
		require.Equal(t, result, again)
	})
}
