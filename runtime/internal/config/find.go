package config

import (
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// FindInstance returns the instance at a path, or reports that there is none. The root goes by its component's name.
func FindInstance(root *spec.Instance, path string, pos diag.Pos, diags *diag.List) *spec.Instance {
	for instance := range root.All() {
		if instance.Path == path && path != "" {
			return instance
		}
	}
	if path == root.Component {
		return root
	}
	var known []string
	for instance := range root.All() {
		known = append(known, instance.Name())
	}
	diags.Errorf(pos, "there is no instance %q", path).Suggest(path, "instances", known)
	return nil
}
