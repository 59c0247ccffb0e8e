package foxglove

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/inspection"
)

// maxExact is the largest whole number up to which a viewer's numbers hold every one.
const maxExact = 1 << 53

// parameters answers a viewer's requests for the program's parameters.
type parameters struct {
	viewer   viewer
	program  inspection.Client
	allowSet bool
}

// get sends the values of the named parameters, or of all where none is named.
func (p parameters) get(id string, names []string) {
	params, err := p.program.Params(p.viewer.ctx)
	if err != nil {
		p.viewer.tell(levelError, "%v", err)
	}
	values := []parameter{}
	for _, param := range params {
		if len(names) == 0 || slices.Contains(names, param.Path) {
			values = append(values, describe(param))
		}
	}
	sendJSON(p.viewer, parameterValues{Op: "parameterValues", ID: id, Parameters: values})
}

// set makes all the changes or none. It answers either way, since a panel shows what was typed until it hears otherwise.
func (p parameters) set(id string, changes []parameter) {
	var names []string
	var assignments []inspection.Assignment
	for _, change := range changes {
		names = append(names, change.Name)
		assignments = append(assignments, inspection.Assignment{Path: change.Name, Value: spell(change.Value)})
	}
	if !p.allowSet {
		p.viewer.tell(levelError, "parameters are read-only; start robogen foxglove with --allow-set to change them")
	} else if slices.ContainsFunc(changes, unsets) {
		p.viewer.tell(levelError, "a parameter always has a value, so it cannot be unset")
	} else if _, err := p.program.SetAll(p.viewer.ctx, assignments); err != nil {
		p.viewer.tell(levelError, "%v", err)
	}
	p.get(id, names)
}

func unsets(change parameter) bool { return len(change.Value) == 0 || string(change.Value) == "null" }

// describe gives a number or a bool as such, and all else as the text that robogen set takes.
func describe(param inspection.Param) parameter {
	described := parameter{Name: param.Path, Value: json.RawMessage(param.Value)}
	isText := strings.HasPrefix(param.Type, "string") || strings.HasPrefix(param.Type, "wstring") || len(param.Choices) > 0
	number, err := strconv.ParseFloat(param.Value, 64)
	isNumber := err == nil && json.Valid(described.Value)
	switch {
	case !isText && (param.Value == "true" || param.Value == "false"):
	case !isText && isNumber && (strings.HasPrefix(param.Type, "float") || strings.ContainsAny(param.Value, ".e")):
		described.Type = "float64"
	case !isText && isNumber && -maxExact < number && number < maxExact:
	default:
		described.Value, _ = json.Marshal(param.Value) // any string will do
	}
	return described
}

// spell returns a value as robogen set takes it. That is YAML, which reads JSON's numbers, lists and objects.
func spell(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) == nil {
		return text
	}
	return string(value)
}
