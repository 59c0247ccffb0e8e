package generator

import (
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// thing is a component or an input of a model that a test changes at random.
type thing struct {
	name, renamedFrom string
	typ, doc          string
	inputs            []*thing
	composite         bool
}

// story is a sequence of a user's edits to a model and to its output.
type story struct {
	project
	*rapid.T
	components []*thing
	sentinels  []string
}

func (s *story) yaml() string {
	naming := func(t *thing) string { return fmt.Sprintf("doc: %q, renamed_from: %s", t.doc, t.renamedFrom) + " " }
	text := "root: Top\ndatatypes: {Scan: }\ncomponents:\n  Top:\n"
	for _, c := range s.components {
		text += fmt.Sprintf("  %s: {%s, inputs: {", c.name, naming(c))
		for _, in := range c.inputs {
			text += fmt.Sprintf("%s: {type: %s, %s}, ", in.name, in.typ, naming(in))
		}
		if text += "}"; c.composite {
			text += ", parts: {top: Top}"
		}
		text += "}\n"
	}
	return text
}

func pick[T any](s *story, label string, from []T) T { return rapid.SampledFrom(from).Draw(s.T, label) }

// change adds, removes, renames or swaps things in a list. The names are few, so that they come back.
func (s *story) change(things []*thing, names []string) []*thing {
	free := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return slices.ContainsFunc(things, func(t *thing) bool { return t.name == name })
	})
	setKey := func(t *thing, old string) {
		for _, other := range things {
			if other.renamedFrom == old {
				other.renamedFrom = ""
			}
		}
		t.renamedFrom = old
	}
	action := pick(s, "action", []string{"add", "remove", "rename", "rename without key", "late key", "drop key", "swap", "reorder", "retype"})
	if len(free) > 0 && (action == "add" || len(things) == 0) {
		return append(things, &thing{name: pick(s, "name", free), typ: "bool"})
	}
	t := pick(s, "thing", things)
	switch {
	case action == "remove":
		return slices.DeleteFunc(things, func(other *thing) bool { return other == t })
	case action == "rename" && len(free) > 0:
		setKey(t, t.name)
		t.name = pick(s, "name", free)
	case action == "rename without key" && len(free) > 0:
		t.name = pick(s, "name", free)
	case action == "late key":
		setKey(t, pick(s, "name", names))
	case action == "drop key":
		t.renamedFrom = ""
	case action == "swap":
		other := pick(s, "other", things)
		setKey(t, t.name)
		setKey(other, other.name)
		t.name, other.name = other.name, t.name
	case action == "reorder":
		slices.Reverse(things)
	default:
		t.typ, t.doc = pick(s, "type", []string{"bool", "Scan", "duration", "time"}), pick(s, "doc", []string{"", "One.", "Two\nlines."})
		t.composite = pick(s, "composite", []bool{false, false, true})
	}
	return things
}

func (s *story) editModel() {
	for range pick(s, "changes", []int{1, 1, 2, 3}) {
		if len(s.components) == 0 || rapid.Bool().Draw(s.T, "components") {
			s.components = s.change(s.components, []string{"A", "B", "C", "D"})
		} else {
			c := pick(s, "component", s.components)
			c.inputs = s.change(c.inputs, []string{"w", "x", "y", "z"})
		}
	}
}

// codeEdits are what users do to a skeleton: where the pattern matches, it becomes the text, with a sentinel for @.
var codeEdits = [][2]string{
	{`code (on\.\w+|start|step|stop)\r?\n`, "$0\t_ = \"@\"\n"},
	{`code on\.\w+\r?\n`, "$0\t_ = strings.ToUpper(\"@\")\n"},
	{`code fields\r?\n`, "$0\t@ int\n"},
	{`code helpers\r?\n`, "${0}func @() {}\n"},
	{`error {\r?\n`, "$0\tdefer print(\"@\")\n"},
	{`\(msg rt`, "(@ rt"},
	{`func \(c `, "func (@ "},
	{`\nfunc `, "\n// @\nfunc "},
	{`\n// (On|Stop )`, "\nvar @ = `\n// End of user code\n`\n$0"},
	{`(?m)^}(\r?)$`, "} // @$1"},
	{`rt\.Msg\[`, "$0/* @ */"},
	{`(?m)^package `, "// Licence @.\n\npackage "},
	{`(?m)^package \w+\r?\n`, "$0\nimport _ \"@\"\n"},
	{`(?m)^package \w+\r?\n`, "$0\nimport \"strings\" // @\n"},
	{`/runtime"`, "$0 // @"},
}

func (s *story) editCode() {
	files := s.files()
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool {
		return !strings.HasPrefix(name, "out/components/") || path.Ext(name) != ".go" || strings.Contains(name, "own")
	})
	name, sentinel := pick(s, "file", names), fmt.Sprintf("sentinel%04d", len(s.sentinels))
	text, pkg := files[name], path.Base(path.Dir(name))
	switch kind := pick(s, "kind", []string{"edit", "edit", "edit", "edit", "own file", "crlf"}); {
	case kind == "own file":
		form := pick(s, "form", [][2]string{{".txt", "@"}, {".go", "package " + pkg + "\n\nvar @ base\n"}, {"_test.go", "package " + pkg + "\n\nconst @ = 1\n"}})
		name, text = path.Join(path.Dir(name), "own"+sentinel+form[0]), strings.ReplaceAll(form[1], "@", sentinel)
	case isMachineName(name):
		text += "// " + sentinel + "\n"
	case kind == "crlf":
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r", ""), "\n", "\r\n") + "// " + sentinel + "\r\n"
	default:
		edit := pick(s, "edit", codeEdits)
		pattern := regexp.MustCompile(edit[0])
		places := pattern.FindAllStringSubmatchIndex(text, -1)
		if len(places) == 0 {
			return
		}
		at := pick(s, "place", places)
		text = text[:at[0]] + string(pattern.ExpandString(nil, strings.ReplaceAll(edit[1], "@", sentinel), text, at)) + text[at[1]:]
	}
	s.write(name, text)
	s.sentinels = append(s.sentinels, sentinel)
}

func (s *story) regenerate() {
	s.generate(s.yaml())
	files := s.files()
	for _, sentinel := range s.sentinels {
		require.True(s.T, holds(files, sentinel), "%s is lost", sentinel)
	}
	for name, text := range files {
		if path.Ext(name) == ".go" {
			_, err := parser.ParseFile(token.NewFileSet(), name, text, 0)
			require.NoError(s.T, err, text)
		}
	}
}

func TestNoSequenceOfEditsLosesOne(t *testing.T) {
	root := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		dir, err := os.MkdirTemp(root, "")
		require.NoError(t, err)
		defer func() { _ = os.RemoveAll(dir) }()
		s := &story{T: t, project: newProject(t, dir), components: []*thing{
			{name: "A", typ: "bool", inputs: []*thing{{name: "x", typ: "Scan"}, {name: "y", typ: "bool"}}},
			{name: "B", typ: "bool", inputs: []*thing{{name: "x", typ: "duration"}}},
		}}
		s.regenerate()
		for range 6 {
			for range 3 {
				s.editCode()
			}
			s.editModel()
			s.regenerate()
		}
		again := s.generate(s.yaml())
		require.Empty(t, again.Diff(), "a second run changes nothing")
	})
}
