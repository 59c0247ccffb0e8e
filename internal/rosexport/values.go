package rosexport

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// rosidl reads brackets as a unit and backslashes as escapes, and copies comments into those of C and Python.
var meaningful = strings.NewReplacer("[", "(", "]", ")", `\`, "∖", "*/", "* /", "/*", "/ *", `"""`, `'''`)

// harmless returns text that is only text in a comment. Python ends a line at more characters than \n.
func harmless(text string) string {
	text = strings.Map(func(r rune) rune {
		if r != '\n' && !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
	// Twice, since the first can leave "*/" of "/*/".
	return meaningful.Replace(meaningful.Replace(text))
}

func comment(doc string) string {
	var text strings.Builder
	for line := range strings.Lines(strings.TrimSpace(harmless(doc))) {
		text.WriteString(strings.TrimSpace("# "+line) + "\n")
	}
	return text.String()
}

func isEmpty(v *spec.Value) bool { return v.Type.Kind == spec.List && len(v.Items) == 0 }

// spell returns a value as a .msg file has it. It fails for one that rosidl would refuse, or would read as another.
func spell(v *spec.Value) (text string, ok bool) {
	switch kind := v.Type.Kind; {
	case kind == spec.Struct, kind == spec.Time, kind == spec.Duration:
		return "", false
	case v.Type.Elem != nil:
		return spellItems(v)
	case kind == spec.Enum:
		return strconv.FormatInt(v.Int, 10), true
	case kind == spec.String:
		unfit := func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(`#="\`, r) }
		return `"` + v.Text + `"`, !strings.ContainsFunc(v.Text, unfit) && !strings.Contains(v.Text, "??")
	case kind.Float():
		return v.String(), !math.IsNaN(v.Float) && !math.IsInf(v.Float, 0)
	}
	return v.String(), true
}

func spellItems(v *spec.Value) (text string, ok bool) {
	unfit := func(r rune) bool { return r > unicode.MaxASCII || r == '\'' }
	var items []string
	for _, item := range v.Items {
		if item == nil || item.Type.Elem != nil || strings.ContainsFunc(item.Text, unfit) || item.Text != strings.TrimSpace(item.Text) {
			return "", false
		}
		if text, ok = spell(item); !ok {
			return "", false
		}
		items = append(items, text)
	}
	return "[" + strings.Join(items, ", ") + "]", true
}
