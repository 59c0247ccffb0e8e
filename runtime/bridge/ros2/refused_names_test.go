package ros2

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

func TestEveryKindOfNameThatROSRefusesIsFound(t *testing.T) {
	number := wire.Int8.Spec
	with := func(name, field string, t *spec.Type) *spec.Type {
		return &spec.Type{Kind: spec.Struct, Name: name, Fields: []spec.Field{{Name: field, Type: t}}}
	}
	service := func(name string, request, response *spec.Type) *spec.Port {
		return &spec.Port{Type: request, Service: &spec.Service{Name: name, Response: response}}
	}
	action := service("Move", number, nil)
	action.Service.Action = &spec.Action{Feedback: with("Progress", "from", number)}
	for want, port := range map[string]*spec.Port{
		"the field name topSpeed":            {Type: with("Outer", "inner", with("Inner", "topSpeed", number))},
		"the field name class is a keyword":  {Type: with("Thing", "class", number)},
		"the field name from is a keyword":   action,
		"the type name Wheel_state":          {Type: with("wheel_state", "a", number)},
		"the package name Drives":            {Type: with("Drives/Wheel", "a", number)},
		"cannot tell Int8List from int8[]":   {Type: with("Int8List", "rows", wire.List(wire.List(wire.Int8)).Spec)},
		"the type name Set_speed":            service("set_speed", number, number),
		"the field name inResponse":          service("Ask", number, with("Answer", "inResponse", number)),
		"the type name Within_a_service_too": service("Ask", with("Question", "a", with("within_a_service_too", "a", number)), number),
	} {
		if refusal := refusalOf(model, port); assert.NotNil(t, refusal, want) {
			assert.Contains(t, refusal.Reason, want)
		}
	}
	assert.Nil(t, refusalOf(model, service("Ask", with("its_name_is_not_sent", "a", number), number)))
	assert.Nil(t, refusalOf("bot_", &spec.Port{Type: number}), "std_msgs carries it")
	assert.NotNil(t, refusalOf("bot_", &spec.Port{Type: with("Thing", "a", number)}))
}
