package config

import (
	"reflect"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Parameters change seldom, so reflection spares every component a generated setter. Samples never come here.

// assign stores a value in a generated Go type. Fields that it leaves out keep what they hold.
func assign(target reflect.Value, v *spec.Value) {
	switch kind := v.Type.Kind; {
	case kind == spec.Bool:
		target.SetBool(v.Bool)
	case kind == spec.String:
		target.SetString(v.Text)
	case kind.Unsigned():
		target.SetUint(v.Uint)
	case kind.Float():
		target.SetFloat(v.Float)
	case kind == spec.Struct:
		for i, item := range v.Items {
			if item != nil {
				assign(target.Field(i), item)
			}
		}
	case kind == spec.Array, kind == spec.List:
		if target.SetZero(); kind == spec.List && len(v.Items) > 0 {
			target.Set(reflect.MakeSlice(target.Type(), len(v.Items), len(v.Items)))
		}
		for i, item := range v.Items {
			applyDefaults(target.Index(i), item.Type)
			assign(target.Index(i), item)
		}
	default:
		target.SetInt(v.Int)
	}
}

func applyDefaults(target reflect.Value, t *spec.Type) {
	for i := 0; t.Kind == spec.Array && i < t.Len; i++ {
		applyDefaults(target.Index(i), t.Elem)
	}
	for i, field := range t.Fields {
		applyDefaults(target.Field(i), field.Type)
		if value := rules.Known(field.Default, field.Type); value != nil {
			assign(target.Field(i), value)
		}
	}
}

// extract is the reverse of assign.
func extract(source reflect.Value, t *spec.Type) *spec.Value {
	v := &spec.Value{Type: t}
	switch kind := t.Kind; {
	case kind == spec.Bool:
		v.Bool = source.Bool()
	case kind == spec.String:
		v.Text = source.String()
	case kind.Unsigned():
		v.Uint = source.Uint()
	case kind.Float():
		v.Float = source.Float()
	case kind == spec.Struct:
		for i, field := range t.Fields {
			v.Items = append(v.Items, extract(source.Field(i), field.Type))
		}
	case kind == spec.Array, kind == spec.List:
		for i := range source.Len() {
			v.Items = append(v.Items, extract(source.Index(i), t.Elem))
		}
	default:
		v.Int = source.Int()
	}
	return v
}
