package observe

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Expand is root.Expand for a path that may also be a channel's, such as wheel.machine.transitions or
// pilot.move.feedback. Not all that it returns need exist.
func Expand(root *spec.Instance, path string) []string {
	paths := root.Expand(path)
	for _, suffix := range []string{spec.TransitionsPort, path[strings.LastIndex(path, ".")+1:]} {
		holder, ends := strings.CutSuffix(path, "."+suffix)
		if !ends {
			continue
		}
		for _, member := range root.Expand(holder) {
			if channel := member + "." + suffix; !slices.Contains(paths, channel) {
				paths = append(paths, channel)
			}
		}
	}
	return paths
}
