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
	return len(c.overrides.of(instance, param)) > 0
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
	c.overrides.add(&override{path: strings.TrimSpace(path), pathPos: file.At(0, len(path)), value: node, typed: true})
}

// BindParams changes and checks an instance's parameters, before a composite passes them down.
func (c *Config) BindParams(instance *spec.Instance, target reflect.Value, fields []spec.Field) {
	params := &Params{Fields: fields, target: target, values: make([]*spec.Value, len(fields))}
	c.params[instance] = params
	for i, field := range fields {
		path := spec.JoinPath(instance.Path, field.Name)
		what := "parameter " + path
		var pos diag.Pos
		for _, o := range slices.Concat(c.recordedFor(instance, field), c.overrides.of(instance, field.Name)) {
			o.used, pos = true, o.value.Pos
			what = "parameter " + path
			if spec.Breadth(o.path, path) > 0 {
				what = "parameter " + o.path // so that a mistake is told once for the whole bank
			}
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
			if d := c.InRange(pos, what, params.Value(i), low, high); d != nil && !pos.Known() && len(c.overrides.all) > 0 {
				d.Hintf("a composite passes this value down to it")
			}
		}
	}
}

func (c *Config) reportUnused(root *spec.Instance) {
	for _, o := range c.overrides.all {
		// A file's unknown instance is one mistake, however many parameters it is given.
		if !o.used && (o.typed || len(instancesAt(root, o.instance)) > 0) {
			d := c.Errorf(o.pathPos, "there is no parameter %q", o.path).Suggest(o.path, "parameters", c.ParamPaths(root))
			HintRename(d, c.RenamedParam(root, o.path))
		}
	}
}

// ParamPaths returns the path of every parameter, and those that stand for all members of a bank.
func (c *Config) ParamPaths(root *spec.Instance) []string {
	var known knownPaths
	for instance := range root.All() {
		if params := c.params[instance]; params != nil {
			for _, field := range params.Fields {
				known.add(spec.JoinPath(instance.DeclaredPath(), field.Name), spec.JoinPath(instance.Path, field.Name))
			}
		}
	}
	return known.list
}

// Param is one parameter of one instance.
type Param struct {
	Instance *spec.Instance
	spec.Field
	params *Params
	index  int
}

// Path returns the parameter's own path.
func (p Param) Path() string { return spec.JoinPath(p.Instance.Path, p.Name) }

// Value returns its present value. Any goroutine may call it.
func (p Param) Value() *spec.Value { return p.params.Value(p.index) }

func (c *Config) param(instance *spec.Instance, name string) (param Param, ok bool) {
	params := c.params[instance]
	for i := 0; params != nil && i < len(params.Fields); i++ {
		if params.Fields[i].Name == name {
			return Param{instance, params.Fields[i], params, i}, true
		}
	}
	return param, false
}

// FindParams returns the parameter at a path, or that of each member where the path names a bank.
func (c *Config) FindParams(root *spec.Instance, path string) (found []Param) {
	owners, name := root.Owners(path)
	for _, owner := range owners {
		if param, ok := c.param(owner, name); ok {
			found = append(found, param)
		}
	}
	return found
}
