package config

import (
	"cmp"
	"slices"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// instancesAt returns the instances at a path, in which a bank's name stands for all its members. The root goes by
// its component's name.
func instancesAt(root *spec.Instance, path string) []*spec.Instance {
	found := root.Select(path)
	if len(found) == 0 && path == root.Component {
		return []*spec.Instance{root}
	}
	return found
}

// FindInstances returns the instance at a path or the members of the bank there, or reports that there is none.
func FindInstances(root *spec.Instance, path string, pos diag.Pos, diags *diag.List) []*spec.Instance {
	if found := instancesAt(root, path); len(found) > 0 {
		return found
	}
	var known knownPaths
	for instance := range root.All() {
		known.add(cmp.Or(instance.DeclaredPath(), instance.Name()), instance.Name())
	}
	d := diags.Errorf(pos, "there is no instance %q", path).Suggest(path, "instances", known.list)
	HintRename(d, RenamedInstance(root, path))
	return nil
}

// knownPaths collects paths for a hint, each once.
type knownPaths struct {
	list []string
	seen map[string]bool
}

func (k *knownPaths) add(paths ...string) {
	if k.seen == nil {
		k.seen = map[string]bool{}
	}
	for _, path := range paths {
		if !k.seen[path] {
			k.seen[path] = true
			k.list = append(k.list, path)
		}
	}
}

// banksFirst orders a mapping's entries so that a member's comes after its bank's, and wins. own returns the path of
// something that a key selects, or "".
func banksFirst(entries []rules.Entry, own func(path string) string) []rules.Entry {
	breadths := map[*rules.Node]int{}
	for _, entry := range entries {
		breadths[entry.Key] = spec.Breadth(entry.Key.Text, own(entry.Key.Text))
	}
	return slices.SortedStableFunc(slices.Values(entries), func(a, b rules.Entry) int { return breadths[b.Key] - breadths[a.Key] })
}
