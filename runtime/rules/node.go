// Package rules holds what models and run-time configuration share: reading YAML with positions, reading
// settings and values, and checking that a system's settings and connections fit together.
//
// It is for robogen's own use, and may change in any release.
package rules

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// NodeKind is the shape of a node.
type NodeKind int

// The shapes.
const (
	Null NodeKind = iota
	Scalar
	Sequence
	Mapping
)

// Node is a YAML value with its aliases and merges resolved. Scalars stay text until their type is known.
type Node struct {
	Kind    NodeKind
	Text    string
	Items   []*Node
	Entries []Entry
	Pos     diag.Pos
	quoted  bool
}

// Entry is a key of a mapping with its value.
type Entry struct {
	Key, Value *Node
}

// Empty reports whether n is absent or has no value.
func (n *Node) Empty() bool { return n == nil || n.Kind == Null }

// Get returns the value of a key, or nil where n is no mapping or the key is absent or has no value.
func (n *Node) Get(key string) *Node {
	if entry := n.entry(key); !entry.Value.Empty() {
		return entry.Value
	}
	return nil
}

// KeyPos returns the place of a key of the mapping n.
func (n *Node) KeyPos(key string) diag.Pos {
	if entry := n.entry(key); entry.Key != nil {
		return entry.Key.Pos
	}
	return n.Pos
}

func (n *Node) entry(key string) Entry {
	if n != nil {
		for _, entry := range n.Entries {
			if entry.Key.Text == key {
				return entry
			}
		}
	}
	return Entry{}
}

// Slice returns the part of a scalar between two byte offsets, without the spaces around it.
func (n *Node) Slice(start, end int) *Node {
	text := strings.TrimSpace(n.Text[start:end])
	start += strings.Index(n.Text[start:end], text)
	pos := n.Pos
	pos.Col += utf8.RuneCountInString(n.Text[:start])
	if n.quoted {
		pos.Col++
	}
	pos.Width = utf8.RuneCountInString(text)
	return &Node{Kind: Scalar, Text: text, Pos: pos}
}

func (n *Node) shape() string {
	switch n.Kind {
	case Scalar:
		return "a single value"
	case Sequence:
		return "a list"
	case Mapping:
		return "a mapping"
	default:
		return "nothing"
	}
}

// Reader takes nodes apart and reports those that have the wrong shape.
// Its methods take a nil node as an absent one; what names the node in messages.
type Reader struct {
	*diag.List
}

// Entries returns the entries of a mapping.
func (r Reader) Entries(n *Node, what string) []Entry {
	if n.Empty() {
		return nil
	}
	if n.Kind != Mapping {
		d := r.Errorf(n.Pos, "%s must be a mapping, but this is %s", what, n.shape())
		if key, _, glued := strings.Cut(n.Text, ":"); n.Kind == Scalar && glued && !strings.ContainsAny(key, " <") {
			d.Hintf("put a space after the colon")
		} else {
			d.Hintf(`write each entry as "name: value"`)
		}
	}
	return n.Entries
}

// Items returns the items of a list.
func (r Reader) Items(n *Node, what string) []*Node {
	if n.Empty() {
		return nil
	}
	if n.Kind != Sequence && (n.Kind != Mapping || len(n.Entries) > 0) {
		r.Errorf(n.Pos, "%s must be a list, but this is %s", what, n.shape()).
			Hintf(`start each item with "- ", or write [a, b]`)
	}
	return n.Items
}

// Keys checks that n is a mapping with only the known keys. It returns the keys that were likely meant by
// wrong ones, whose absence is then no second mistake.
func (r Reader) Keys(n *Node, what string, known ...string) (meant []string) {
	for _, entry := range r.Entries(n, what) {
		if key := entry.Key; !slices.Contains(known, key.Text) {
			d := r.Errorf(key.Pos, "unknown key %q in %s", key.Text, what).Suggest(key.Text, "keys", known)
			name, ok := diag.Closest(key.Text, known)
			if before, _, glued := strings.Cut(key.Text, ":"); glued {
				name, ok = before, true
				d.Hintf("put a space after the colon")
			} else if !ok && entry.Value.Empty() && entry.Key.Pos.Col > 1 && n.Pos.Line == key.Pos.Line {
				d.Hintf("inside braces, text with a comma needs quotes")
			}
			if ok {
				meant = append(meant, name)
			}
		}
	}
	return meant
}

// Text returns a scalar's text.
func (r Reader) Text(n *Node, what string) (text string, ok bool) {
	if n == nil {
		return "", false
	}
	if n.Kind != Scalar && n.Text == "" {
		r.Errorf(n.Pos, "%s must be a single value, but this is %s", what, n.shape())
		return "", false
	}
	return n.Text, true
}

// OneOf returns the choice that n names, or "".
func OneOf[T ~string](r Reader, n *Node, what string, choices ...T) T {
	text, ok := r.Text(n, what)
	if !ok {
		return ""
	}
	names := make([]string, len(choices))
	for i, choice := range choices {
		if names[i] = string(choice); strings.EqualFold(names[i], text) {
			return choice
		}
	}
	r.Errorf(n.Pos, "unknown %s %q", what, text).Suggest(text, "values", names)
	return ""
}
