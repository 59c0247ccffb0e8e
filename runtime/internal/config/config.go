// Package config changes a compiled system when the program starts: by configuration files, and by --set.
// It reads and checks by the rules that models follow.
package config

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

var (
	fileKeys     = []string{"include", "instances", "ports", "connections", "processes", "namespace", "ros2", "frames", "urdf"}
	instanceKeys = slices.Concat([]string{"params", "disabled"}, rules.RunKeys)
)

// Config collects the changes, and then sees them applied while the system is put together.
type Config struct {
	rules.Reader
	// Namespace keeps robots on one server apart. It is "" unless a file gives it.
	Namespace string
	// Processes is nil unless a file splits the program.
	Processes *Processes
	ROS       ROS

	files     rules.Files
	documents []*rules.Node // what a file includes comes before it
	overrides overrides
	passing   passing
	deadlines map[*spec.Port]bool // the inputs for which a file states one
	params    map[*spec.Instance]*Params
	recorded  map[string]string
	unmatched map[string]string // of those
	geometry  geometrySources
	removed   []*spec.Route // of the model's
}

// New returns a configuration that changes nothing, and reports mistakes to diags.
func New(diags *diag.List) *Config {
	reader := rules.Reader{List: diags}
	return &Config{
		Reader: reader, files: rules.Files{Reader: reader, Read: rules.ReadFile, Verb: "includes"},
		passing: newPassing(), deadlines: map[*spec.Port]bool{}, params: map[*spec.Instance]*Params{},
	}
}

// Load reads a file, which overrides those before it.
func (c *Config) Load(path string) { c.load(path, diag.WholeFile(filepath.ToSlash(path))) }

func (c *Config) load(path string, namedAt diag.Pos) {
	c.files.Visit(path, namedAt, func(document *rules.Node) {
		c.Keys(rules.WithoutExtensions(document), "the configuration", fileKeys...)
		for _, item := range c.Items(document.Get("include"), "include") {
			if included, ok := c.Text(item, "an include"); ok {
				c.load(rules.RelativeTo(path, included), item.Pos)
			}
		}
		c.documents = append(c.documents, document)
	})
}

// NameRoot notes the files' parameters. It comes once the root's name, which stands for its empty path, is known.
func (c *Config) NameRoot(component string) {
	sets := c.overrides.all
	c.overrides = overrides{}
	for _, document := range c.documents {
		var values []*override
		for _, instance := range c.Entries(document.Get("instances"), "instances") {
			path := instance.Key.Text
			if path == component {
				path = ""
			}
			for _, param := range c.Entries(instance.Value.Get("params"), "params") {
				values = append(values, &override{path: spec.JoinPath(path, param.Key.Text), pathPos: param.Key.Pos, value: param.Value, instance: instance.Key.Text})
			}
		}
		c.overrides.add(values...)
	}
	for _, set := range sets {
		c.overrides.add(set)
	}
}

// Apply finishes the work once the instances exist, and returns the system as it is to run.
func (c *Config) Apply(root *spec.Instance) *spec.System {
	c.reportUnused(root)
	c.applyGeometry(root)
	system := spec.Flatten(root)
	if len(c.documents) == 0 {
		return system
	}
	unfed := rules.Unfed(system)
	c.applyInstances(root)
	c.applyConnections(system)
	dropDisabled(system)
	c.applyROS(system)
	rules.CheckSystem(system, c.List)
	for _, document := range c.documents {
		if n := document.Get("namespace"); n != nil && c.CheckToken(n, "namespace") {
			c.Namespace = n.Text
		}
	}
	c.applyProcesses(system)
	for _, port := range rules.Unfed(system) {
		if !c.Failed() && !slices.Contains(unfed, port) {
			c.Warnf(diag.Pos{}, "with this configuration nothing feeds the input %s", port.Path())
		}
	}
	return system
}

func (c *Config) applyInstances(root *spec.Instance) {
	models := map[*spec.Instance]spec.Run{}
	firstAt := func(path string) string {
		if found := root.Select(path); len(found) > 0 {
			return found[0].Path
		}
		return ""
	}
	for _, document := range c.documents {
		for _, entry := range banksFirst(c.Entries(document.Get("instances"), "instances"), firstAt) {
			instances := FindInstances(root, entry.Key.Text, entry.Key.Pos, c.List)
			c.Keys(entry.Value, "instance "+entry.Key.Text, instanceKeys...)
			failed := c.Mark()
			run := c.Run(entry.Value)
			if failed() {
				continue
			}
			for _, instance := range instances {
				if _, changed := models[instance]; !changed {
					models[instance] = instance.Run
				}
				instance.Run = run.Over(instance.Run)
				instance.Pos = entry.Key.Pos
				if disabled := entry.Value.Get("disabled"); disabled != nil {
					instance.Disabled = c.Bool(disabled, "disabled")
				}
			}
		}
	}
	for instance, model := range models {
		failed := c.Mark()
		if rules.CheckRun(instance, c.List); failed() {
			instance.Run = model // so that the checks of the whole add no noise
		}
	}
}

func dropDisabled(system *spec.System) {
	severed := func(r *spec.Route) bool { return !r.From.Owner.Enabled() || !r.To.Owner.Enabled() }
	system.Leaves = slices.DeleteFunc(system.Leaves, func(leaf *spec.Instance) bool { return !leaf.Enabled() })
	system.Routes, system.Calls = slices.DeleteFunc(system.Routes, severed), slices.DeleteFunc(system.Calls, severed)
}

// CheckToken checks a name that becomes one token of a NATS subject.
func (c *Config) CheckToken(n *rules.Node, what string) bool {
	name, ok := c.Text(n, "a name")
	if ok && (name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '-' })) {
		c.Errorf(n.Pos, "%q is not a valid %s name", name, what).Hintf("use letters, digits, underscores and hyphens")
		return false
	}
	return ok
}
