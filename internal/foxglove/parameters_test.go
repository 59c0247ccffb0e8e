package foxglove

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/inspection"
)

func (c *client) values() map[string]string {
	values := map[string]string{}
	for _, p := range await[parameterValues](c, "parameterValues").Parameters {
		values[p.Name] = string(p.Value)
	}
	return values
}

const setTwo = `{"op": "setParameters", "parameters": [{"name": "beacon.level", "value": 3}, {"name": "beacon.note", "value": "a: b"}]}`

func TestParametersAreReadOnlyUnlessAllowed(t *testing.T) {
	program, _ := testrobot.Start(t, testrobot.System)
	reader, _ := connect(t, serve(t, program, false))
	reader.send(setTwo)
	assert.Contains(t, await[status](reader, "status").Message, "--allow-set")
	assert.Equal(t, map[string]string{"beacon.level": "1.5", "beacon.note": `"hello"`}, reader.values())

	writer, _ := connect(t, serve(t, program, true))
	writer.send(setTwo)
	assert.Equal(t, map[string]string{"beacon.level": "3", "beacon.note": `"a: b"`}, writer.values())
	for value, complaint := range map[string]string{"7": "seven is unlucky", "11": "at most 10", "null": "cannot be unset"} {
		writer.send(`{"op": "setParameters", "parameters": [{"name": "beacon.level", "value": ` + value + `}]}`)
		assert.Contains(t, await[status](writer, "status").Message, complaint)
	}
	reader.send(`{"op": "getParameters", "parameterNames": []}`)
	assert.Subset(t, reader.values(), map[string]string{"beacon.level": "3", "beacon.every": "1"})
}

func TestAValueKeepsItsMeaningInJSON(t *testing.T) {
	for _, c := range []struct{ typ, value, json, kind string }{
		{"bool", "true", "true", ""},
		{"float64", "2", "2", "float64"},
		{"float64", "1e+21", "1e+21", "float64"},
		{"float64", ".nan", `".nan"`, ""},
		{"int32", "-4", "-4", ""},
		{"uint64", "9007199254740993", `"9007199254740993"`, ""},
		{"string", "12", `"12"`, ""},
		{"string<=4", "true", `"true"`, ""},
		{"duration", "1.5s", `"1.5s"`, ""},
		{"Pose", "{x: 1}", `"{x: 1}"`, ""},
	} {
		described := describe(inspection.Param{Type: c.typ, Value: c.value})
		assert.Equal(t, c.json, string(described.Value))
		assert.Equal(t, c.kind, described.Type, c.value)
		assert.Equal(t, c.value, spell(described.Value))
	}
}
