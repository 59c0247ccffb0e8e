package config

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// override is one value given for a parameter.
type override struct {
	path    string
	pathPos diag.Pos
	value   *rules.Node
	// typed means that the value is text from a command line, whose reading depends on the parameter's type.
	typed    bool
	instance string // as a file names it
	used     bool
}

// Params are an instance's parameters.
type Params struct {
	Fields []spec.Field
	// Snapshot, which a leaf with tunable parameters has, notes the present values. It returns ParamsChanged for
	// them, and the way back to them.
	Snapshot func() (changed func() error, undo func())
	target   reflect.Value

	mu     sync.Mutex
	values []*spec.Value // a copy, since the struct belongs to the leaf's thread
}

// Value returns the present value of parameter i. Any goroutine may call it.
func (p *Params) Value(i int) *spec.Value {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.values[i]
}

func (p *Params) publish(i int) {
	value := extract(p.target.Field(i), p.Fields[i].Type)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.values[i] = value
}

// Params returns an instance's parameters, or nil where it has none.
func (c *Config) Params(instance *spec.Instance) *Params { return c.params[instance] }

// Given reports whether a file or a flag gives a parameter's value.
func (c *Config) Given(instance *spec.Instance, param string) bool {
	return len(c.byPath[spec.JoinPath(instance.Path, param)]) > 0
}

// Set takes the argument of a --set flag. A later value for a parameter wins.
func (c *Config) Set(argument string) {
	file := diag.NewFile("--set", argument)
	path, value, ok := strings.Cut(argument, "=")
	if !ok {
		c.Errorf(file.At(0, len(argument)), "--set takes PATH=VALUE").Hintf("for example, --set safety.laser.noise=0.1")
		return
	}
	node := &rules.Node{Kind: rules.Scalar, Text: value, Pos: file.At(len(path)+1, len(argument))}
	c.addOverride(&override{path: strings.TrimSpace(path), pathPos: file.At(0, len(path)), value: node, typed: true})
}

func (c *Config) addOverride(o *override) {
	c.overrides, c.byPath[o.path] = append(c.overrides, o), append(c.byPath[o.path], o)
}

// BindParams changes and checks an instance's parameters, before a composite passes them down.
func (c *Config) BindParams(instance *spec.Instance, target reflect.Value, fields []spec.Field) {
	params := &Params{Fields: fields, target: target, values: make([]*spec.Value, len(fields))}
	c.params[instance] = params
	for i, field := range fields {
		path := spec.JoinPath(instance.Path, field.Name)
		what := "parameter " + path
		var pos diag.Pos
		for _, o := range slices.Concat(c.recordedFor(instance, field), c.byPath[path]) {
			o.used, pos = true, o.value.Pos
			if value := c.Value(o.node(field.Type, c.List), what, field.Type); value != nil {
				assign(target.Field(i), value)
			}
		}
		switch params.publish(i); {
		case field.Required && instance.Parent == nil && !pos.Known():
			c.Errorf(pos, "%s is required", what).Hintf("give it with --set %s=VALUE", path)
		case field.Min == "" && field.Max == "", c.Failed() && !pos.Known():
		default:
			low, high := rules.Known(field.Min, field.Type), rules.Known(field.Max, field.Type)
			if d := c.InRange(pos, what, params.Value(i), low, high); d != nil && !pos.Known() && len(c.overrides) > 0 {
				d.Hintf("a composite passes this value down to it")
			}
		}
	}
}

// node returns the value. On a command line a string is taken as it stands, and a list or a struct is YAML.
func (o *override) node(t *spec.Type, diags *diag.List) *rules.Node {
	switch {
	case !o.typed || t.Kind == spec.String:
		return o.value
	case t.Kind.Size() > 0:
		return o.value.Slice(0, len(o.value.Text))
	}
	return rules.ParseYAML("--set "+o.path, []byte(o.value.Text), diags)
}

func (c *Config) reportUnused(root *spec.Instance) {
	for _, o := range c.overrides {
		// A file's unknown instance is one mistake, however many parameters it is given.
		if !o.used && (o.typed || FindInstance(root, o.instance, diag.Pos{}, new(diag.List)) != nil) {
			c.Errorf(o.pathPos, "there is no parameter %q", o.path).Suggest(o.path, "parameters", c.paramPaths(root))
		}
	}
}

func (c *Config) paramPaths(root *spec.Instance) (paths []string) {
	for instance := range root.All() {
		if params := c.params[instance]; params != nil {
			for _, field := range params.Fields {
				paths = append(paths, spec.JoinPath(instance.Path, field.Name))
			}
		}
	}
	return paths
}
