package inspect

import (
	"net/http"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// listParams returns the parameters of the chosen instances, in model order.
func listParams(a *assembly.Assembly, chosen func(*spec.Instance) bool) []inspection.Param {
	list := []inspection.Param{}
	for instance := range a.System.Root.All() {
		params := a.Config.Params(instance)
		if params == nil || !chosen(instance) {
			continue
		}
		for i, field := range params.Fields {
			list = append(list, describeParam(instance, field, params.Value(i)))
		}
	}
	return list
}

func describeParam(instance *spec.Instance, field spec.Field, value *spec.Value) inspection.Param {
	param := inspection.Param{
		Path: spec.JoinPath(instance.Path, field.Name), Type: field.Type.String(), Value: value.String(),
		Min: field.Min, Max: field.Max, Unit: field.Unit, Tunable: field.Tunable,
	}
	if field.Type.Kind == spec.String {
		param.Value = value.Text
	}
	for _, member := range field.Type.Members {
		param.Choices = append(param.Choices, member.Name)
	}
	return param
}

// findParam returns the leaf that has the parameter at path, and a way to read the parameter.
func findParam(a *assembly.Assembly, path string) (*spec.Instance, func() inspection.Param, error) {
	var known []string
	for instance := range a.System.Root.All() {
		params := a.Config.Params(instance)
		for i := 0; params != nil && i < len(params.Fields); i++ {
			switch own := spec.JoinPath(instance.Path, params.Fields[i].Name); {
			case own != path:
				known = append(known, own)
			case instance.Composite:
				return nil, nil, inspection.Errorf(http.StatusUnprocessableEntity,
					"parameter %s belongs to the composite %s, which passed it down at the start; tune the parameters of its parts", path, instance.Name())
			default:
				return instance, func() inspection.Param { return describeParam(instance, params.Fields[i], params.Value(i)) }, nil
			}
		}
	}
	return nil, nil, inspection.Errorf(http.StatusNotFound, "there is no parameter %q%s", path, suggest(path, "parameters", known))
}
