package config

import (
	"cmp"

	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// mostSpellings bounds them, since each level that is a bank or was renamed doubles them.
const mostSpellings = 256

// spelling is a path that may have led to something before renames, with the one that takes its place.
type spelling struct{ then, now string }

// spellingsOf returns those of an instance, by members' names and by banks'.
func spellingsOf(instance *spec.Instance) []spelling {
	if instance.Parent == nil {
		return []spelling{{}}
	}
	outer := spellingsOf(instance.Parent)
	spell := func(name string) []spelling { return within(outer, name, instance.Parent.RenamedFrom["part "+name]) }
	all := spell(instance.OwnName())
	if instance.Bank != "" {
		all = append(all, spell(instance.Bank)...)
	}
	return all[:min(len(all), mostSpellings)]
}

// within returns the spellings of a name inside an instance that has the outer ones.
func within(outer []spelling, name, renamedFrom string) (all []spelling) {
	for _, o := range outer {
		now := spec.JoinPath(o.now, name)
		all = append(all, spelling{spec.JoinPath(o.then, name), now})
		if then, ok := spec.FormerPath(o.then, renamedFrom); ok {
			all = append(all, spelling{then, now})
		}
	}
	return all
}

// presentPath returns what takes the place of a former path, or "".
func presentPath(spellings []spelling, path string) string {
	for _, s := range spellings {
		if s.then == path && s.now != path {
			return s.now
		}
	}
	return ""
}

// RenamedInstance returns the present path of the part or the bank that was at a path, or "".
func RenamedInstance(root *spec.Instance, path string) string {
	for instance := range root.All() {
		if now := presentPath(spellingsOf(instance), path); now != "" {
			return now
		}
	}
	return ""
}

// RenamedPort is RenamedInstance for the ports at which connections start, or else for those at which they end.
func RenamedPort(root *spec.Instance, path string, sending bool) string {
	for instance := range root.All() {
		outer := spellingsOf(instance)
		find := func(kind string, ports []*spec.Port) string {
			var all []spelling
			for _, port := range ports {
				for _, name := range []string{port.Name, port.Declared()} {
					all = append(all, within(outer, name, instance.RenamedFrom[kind+" "+name])...)
				}
			}
			return presentPath(all, path)
		}
		var now string
		if sending {
			now = cmp.Or(find("output", instance.Outputs), find("requires", instance.Requires))
		} else {
			now = cmp.Or(find("input", instance.Inputs), find("provides", instance.Provides))
		}
		if now != "" {
			return now
		}
	}
	return ""
}

// RenamedParam is RenamedInstance for a parameter.
func (c *Config) RenamedParam(root *spec.Instance, path string) string {
	for instance := range root.All() {
		params := c.params[instance]
		if params == nil {
			continue
		}
		outer := spellingsOf(instance)
		for _, field := range params.Fields {
			if now := presentPath(within(outer, field.Name, field.RenamedFrom), path); now != "" {
				return now
			}
		}
	}
	return ""
}

// HintRename replaces a diagnostic's hint with the present path of what it misses, unless that is "".
func HintRename(d *diag.Diagnostic, now string) {
	if now != "" {
		d.Hintf("it is now called %q", now)
	}
}
