package chart

import (
	"slices"

	"github.com/robogen/robogen/runtime/rules"
)

// ReadName reads a name, or its long form {name: low, renamed_from: empty}. It returns nil for neither.
func ReadName(r rules.Reader, n *rules.Node, what string) *Name {
	if n.Kind != rules.Mapping {
		if _, ok := r.Text(n, "the name of this "+what); !ok {
			return nil
		}
		return &Name{rules.Entry{Key: n}}
	}
	failed := r.Mark()
	r.Keys(n, "this "+what, NameKeys...)
	if n.Get("name") == nil && !failed() {
		r.Errorf(n.Pos, "this %s has no name", what).Hintf("write {name: NAME, ...}")
	}
	if _, ok := r.Text(n.Get("name"), "name"); !ok {
		return nil
	}
	return &Name{rules.Entry{Key: n.Get("name"), Value: n}}
}

// mention returns the guard or the effect that a node names. The first mention declares it, and any may describe it.
func (r *reader) mention(declared *[]*Name, n *rules.Node, what string) *Name {
	name := ReadName(r.Reader, n, what)
	if name == nil {
		return nil
	}
	i := slices.IndexFunc(*declared, func(other *Name) bool { return other.String() == name.String() })
	if i < 0 {
		*declared = append(*declared, name)
		return name
	}
	first := (*declared)[i]
	if name.Value != nil {
		r.describe(first, name.Value, what)
	}
	return first
}

// describe adds what another long form says of a name.
func (r *reader) describe(name *Name, long *rules.Node, what string) {
	joined := &rules.Node{Kind: rules.Mapping, Pos: long.Pos}
	if name.Value != nil {
		joined.Entries = slices.Clone(name.Value.Entries)
	}
	for _, entry := range long.Entries {
		switch known := joined.Get(entry.Key.Text); {
		case entry.Value.Empty():
		case known == nil:
			joined.Entries = slices.Insert(joined.Entries, 0, entry)
		case known.Text != entry.Value.Text:
			r.Errorf(entry.Value.Pos, "%s %q has two values for %s", what, name, entry.Key.Text).
				Note(known.Pos, "the other is here").
				Hintf("one mention of it is enough to say this")
		}
	}
	name.Value = joined
}
