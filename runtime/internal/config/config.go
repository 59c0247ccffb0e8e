// Package config changes a compiled system when the program starts.
package config

import (
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Config collects the changes, and then sees them applied while the system is put together.
type Config struct {
	rules.Reader
	overrides []*override
	byPath    map[string][]*override
	params    map[*spec.Instance]*Params
	recorded  map[string]string
}

// New returns a configuration that changes nothing, and reports mistakes to diags.
func New(diags *diag.List) *Config {
	return &Config{Reader: rules.Reader{List: diags}, byPath: map[string][]*override{}, params: map[*spec.Instance]*Params{}}
}

// Apply finishes the work once the instances exist, and returns the system as it is to run.
func (c *Config) Apply(root *spec.Instance) *spec.System {
	c.reportUnused(root)
	return spec.Flatten(root)
}
