package inspect

import (
	"net/http"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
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
		Path: spec.JoinPath(instance.Path, field.Name), Type: field.Type.String(), Value: spell(value),
		Min: field.Min, Max: field.Max, Unit: field.Unit, Tunable: field.Tunable,
	}
	if declared := instance.DeclaredPath(); declared != instance.Path {
		param.Bank = spec.JoinPath(declared, field.Name)
	}
	for _, member := range field.Type.Members {
		param.Choices = append(param.Choices, member.Name)
	}
	return param
}

// spell returns a value as an assignment gives it.
func spell(value *spec.Value) string {
	if value.Type.Kind == spec.String {
		return value.Text
	}
	return value.String()
}

// findParams returns the parameter at path, or that of each member of a bank.
func findParams(a *assembly.Assembly, path string) ([]config.Param, error) {
	found := a.Config.Tuned(a.System.Root, path)
	switch {
	case len(found) == 0:
		if now := a.Config.RenamedParam(a.System.Root, path); now != "" {
			return nil, inspection.Errorf(http.StatusNotFound, "there is no parameter %q; it is now called %q", path, now)
		}
		return nil, inspection.Errorf(http.StatusNotFound, "there is no parameter %q%s", path, suggest(path, "parameters", a.Config.ParamPaths(a.System.Root)))
	case found[0].Instance.Composite && !found[0].Tunable:
		return nil, inspection.Errorf(http.StatusUnprocessableEntity, "parameter %s belongs to the composite %s, which passed it down at the start; "+
			`give it "tunable: true" in the model, or tune the parameters of its parts`, path, found[0].Instance.Name())
	}
	return found, nil
}
