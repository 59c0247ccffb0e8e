// Package assembly holds a system while generated code puts it together, and checks it before it runs.
package assembly

import (
	"reflect"
	"slices"

	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Assembly is a system with the program that will run it.
type Assembly struct {
	Program *engine.Program
	System  *spec.System
	Config  *config.Config
}

// Scope is the place of one instance. It has only unexported fields, since wire.Scope shares them.
type Scope struct {
	// whole is the *Assembly. Naming that type would have every component's package compile parts of the engine.
	whole    any
	instance *spec.Instance
	key      string // of the member that is being added, if any
}

// Build has wire fill in the root's scope, and applies the configuration, which reports its own mistakes.
func Build(wire func(*Scope), c *config.Config) *Assembly {
	a := &Assembly{Program: engine.NewProgram(), Config: c}
	root := new(spec.Instance)
	wire(&Scope{whole: a, instance: root})
	a.System = c.Apply(root)
	return a
}

func (s *Scope) assembly() *Assembly { return s.whole.(*Assembly) }

// Instance describes the scope's instance.
func (s *Scope) Instance() *spec.Instance { return s.instance }

// Program returns the program that the instance will run in.
func (s *Scope) Program() *engine.Program { return s.assembly().Program }

// Config returns the configuration that is yet to be applied.
func (s *Scope) Config() *config.Config { return s.assembly().Config }

// MakeLeaf makes the instance a leaf.
func (s *Scope) MakeLeaf(component string, code lifecycle.Code, reset func()) *lifecycle.Leaf {
	s.name(component)
	return s.assembly().Program.AddLeaf(s.instance, code, reset)
}

// MakeComposite makes the instance a composite.
func (s *Scope) MakeComposite(component string) {
	s.name(component)
	s.instance.Composite = true
}

func (s *Scope) name(component string) {
	if s.instance.Component = component; s.instance.Parent == nil {
		s.assembly().Config.NameRoot(component)
	}
}

// Part adds an instance to a composite.
func (s *Scope) Part(name string) *Scope {
	return &Scope{whole: s.whole, instance: s.instance.AddMember(name, s.key)}
}

// Member returns the same place, where a port or a part is added as the member of a bank with a key.
func (s *Scope) Member(key string) *Scope {
	return &Scope{whole: s.whole, instance: s.instance, key: key}
}

// Key returns what Member was given, or "".
func (s *Scope) Key() string { return s.key }

// Follow has a parameter take each change of what the composite around the instance passes down to it.
func (s *Scope) Follow(param, source string) { s.assembly().Config.Follow(s.instance, param, source) }

// BindParams applies the configured values through a pointer to a struct of parameters.
func (s *Scope) BindParams(params any, fields []spec.Field) {
	s.assembly().Config.BindParams(s.instance, reflect.ValueOf(params).Elem(), fields)
}

// Params returns what BindParams has bound.
func (s *Scope) Params() *config.Params { return s.assembly().Config.Params(s.instance) }

// Hardware returns the paths of the leaves that touch the world, apart from the allowed ones.
// It reports an allowed path that is no such leaf.
func (a *Assembly) Hardware(allowed []string, diags *diag.List) []string {
	var all []string
	for _, leaf := range a.System.Leaves {
		if leaf.Hardware {
			all = append(all, leaf.Name())
		}
	}
	consented := map[string]bool{}
	for _, path := range allowed {
		named := []string{path}
		for _, member := range a.System.Root.Select(path) {
			named = append(named, member.Path)
		}
		for _, name := range named {
			consented[name] = true
		}
		if !slices.ContainsFunc(named, func(name string) bool { return slices.Contains(all, name) }) {
			diags.Errorf(diag.Pos{}, "%q is no instance that is marked as hardware", path).Suggest(path, "hardware instances", all)
		}
	}
	return slices.DeleteFunc(all, func(path string) bool { return consented[path] })
}
