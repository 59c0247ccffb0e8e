package ros2msg_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func TestASchemaHoldsOnlyWhatEveryParserReads(t *testing.T) {
	float, text := &spec.Type{Kind: spec.Float64}, &spec.Type{Kind: spec.String}
	inner := &spec.Type{Kind: spec.Struct, Name: "arm-main/Joint", Fields: []spec.Field{{Name: "a_1", Type: float}, {Name: "a1", Type: float}}}
	name, schema := ros2msg.Render("bot", &spec.Type{
		Kind: spec.Struct, Name: "arm-main/Arm", Fields: []spec.Field{{Name: "joint", Type: inner}},
		Constants: []spec.Field{
			{Name: "FAR", Type: float, Default: "-.inf"}, {Name: "NONE", Type: float, Default: ".nan"}, {Name: "HALF", Type: float, Default: "0.5"},
			{Name: "NOTE", Type: text, Default: `"a # b"`}, {Name: "QUOTE", Type: text, Default: `"'a'"`}, {Name: "EMPTY", Type: text, Default: `""`},
		},
	})
	assert.Equal(t, "arm_main/msg/Arm", name)
	assert.Equal(t, "float64 HALF=0.5\narm_main/Joint joint\n"+strings.Repeat("=", 80)+"\nMSG: arm_main/Joint\nfloat64 a_1\nfloat64 a1\n", schema)
}

func TestASchemaThatNamesAPackageAfterItsFolderIsRead(t *testing.T) {
	typ, err := ros2msg.Parse("arm-main/msg/Arm", "arm-main/Joint[2] joints\n"+strings.Repeat("=", 80)+"\nMSG: arm-main/Joint\nint8 angle\n")
	require.NoError(t, err)
	assert.Equal(t, []string{"angle"}, typ.Fields[0].Type.Elem.FieldNames())
}

func TestNamesThatOnlyROS1AllowsAreRespelledAndReadBack(t *testing.T) {
	number := &spec.Type{Kind: spec.Int8}
	camera := &spec.Type{Kind: spec.Struct, Name: "old/Camera", Constants: []spec.Field{{Name: "Max__", Type: number, Default: "1"}}}
	for _, name := range []string{"K", "k", "k_", "D"} {
		camera.Fields = append(camera.Fields, spec.Field{Name: name, Type: number})
	}
	name, schema := ros2msg.Render("bot", camera)
	assert.Equal(t, "int8 MAX=1\nint8 k_2 # declared_as: K\nint8 k\nint8 k_3 # declared_as: k_\nint8 d # declared_as: D\n", schema)
	read, err := ros2msg.Parse(name, schema)
	require.NoError(t, err)
	assert.Equal(t, camera.FieldNames(), read.FieldNames())
}

func TestTwoTypesOfOneNameInROSKeepTheirLayouts(t *testing.T) {
	list := func(elem *spec.Type) *spec.Type { return &spec.Type{Kind: spec.List, Elem: elem} }
	number := &spec.Type{Kind: spec.Int8}
	namesake := &spec.Type{Kind: spec.Struct, Name: "Int8List2", Fields: []spec.Field{{Name: "count", Type: number}}}
	table := &spec.Type{Kind: spec.Struct, Name: "Int8List", Fields: []spec.Field{{Name: "rows", Type: list(list(number))}, {Name: "other", Type: namesake}}}
	name, schema := ros2msg.Render("bot", table)
	assert.Equal(t, "bot_msgs/msg/Int8List", name)
	read, err := ros2msg.Parse(name, schema)
	require.NoError(t, err)
	assert.Equal(t, "int8[]", read.Fields[0].Type.Elem.Fields[0].Type.String())
	assert.Equal(t, []string{"count"}, read.Fields[1].Type.FieldNames())
}
