package emit

import (
	"go/format"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/robogen/robogen/metamodel"
)

// meaningful matches a line of a doc that robogen or a Go tool would act on.
var meaningful = regexp.MustCompile(`^((Start|End) of user code|\+build|Code generated |Checksum:|go:)`)

// comment turns text into line comments that can only ever be read as comments.
func comment(text string) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '\n', r == '\u2028', r == '\u2029':
			return '\n'
		case unicode.IsControl(r), r == '\uFEFF', unicode.Is(unicode.Bidi_Control, r):
			return ' '
		}
		return r
	}, text)
	var lines []string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		// Without indentation, which gofmt would take for code or a list, and rewrite.
		if line = strings.TrimSpace(line); meaningful.MatchString(line) {
			line = strconv.Quote(line)
		}
		if line = strings.TrimSpace("// " + line); line != "//" || lines[len(lines)-1] != "//" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// commented puts a comment, if there is any text for one, above code.
func commented(text string, code jen.Code) jen.Code {
	if text = comment(text); text == "" {
		return code
	}
	return jen.Comment(text).Line().Add(code)
}

// docOf returns a declaration's doc, which starts with its name: the model's doc, or else the predicate.
func docOf(goName, doc, predicate string) string {
	switch doc = strings.TrimSpace(doc); {
	case doc == "" && predicate == "":
		return ""
	case doc == "":
		return goName + " " + predicate
	case strings.HasPrefix(doc, goName+" "):
		return doc
	}
	return goName + ": " + doc
}

// fieldDoc returns a field's doc, followed by what Go's types cannot say of it.
func fieldDoc(field *metamodel.Field) string {
	var facts []string
	if field.Unit != "" {
		facts = append(facts, "Unit: "+field.Unit+".")
	}
	if t := field.Type; t.Decl == nil && t.HasBounds() {
		facts = append(facts, "Bounded: "+t.Spec.String()+".")
	}
	switch low, high := field.Min, field.Max; {
	case low != nil && high != nil:
		facts = append(facts, "From "+low.String()+" to "+high.String()+".")
	case low != nil:
		facts = append(facts, "At least "+low.String()+".")
	case high != nil:
		facts = append(facts, "At most "+high.String()+".")
	}
	return strings.TrimSpace(field.Doc) + "\n" + strings.Join(facts, " ")
}

// docComment is comment for a declaration at the top level, as gofmt would have it.
func docComment(text string) string {
	const head, tail = "package p\n\n", "\nvar _ int\n"
	doc := comment(text)
	if !strings.ContainsAny(doc, "\n`'#[") { // gofmt rewrites quotes, headings and links
		return doc
	}
	formatted, err := format.Source([]byte(head + doc + tail))
	if err != nil {
		return doc
	}
	return string(formatted[len(head) : len(formatted)-len(tail)])
}
