// Package shape builds JSON Schemas that are as lenient as the loader: a key without a value counts as absent,
// and a scalar is read by what is wanted of it.
package shape

import (
	"bytes"
	"encoding/json"
	"strings"
	"unicode"
)

// Shape is a JSON Schema.
type Shape struct {
	Dialect     string            `json:"$schema,omitempty"`
	Title       string            `json:"title,omitempty"`
	Description string            `json:"description,omitempty"`
	Ref         string            `json:"$ref,omitempty"`
	Type        []string          `json:"type,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Examples    []string          `json:"examples,omitempty"`
	Pattern     string            `json:"pattern,omitempty"`
	Mismatch    string            `json:"patternErrorMessage,omitempty"`
	Minimum     *int              `json:"minimum,omitempty"`
	Maximum     *int              `json:"maximum,omitempty"`
	Items       *Shape            `json:"items,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Properties  map[string]*Shape `json:"properties,omitempty"`
	Patterned   map[string]*Shape `json:"patternProperties,omitempty"`
	Others      json.Marshaler    `json:"additionalProperties,omitempty"`
	AnyOf       []*Shape          `json:"anyOf,omitempty"`
	Definitions map[string]*Shape `json:"definitions,omitempty"`
}

// Properties are the shapes of a mapping's values, by key.
type Properties = map[string]*Shape

// JSON returns s, indented.
func (s *Shape) JSON() json.RawMessage {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(s) // a Shape holds nothing that could fail
	return out.Bytes()
}

// Doc sets what an editor shows, and returns s.
func (s *Shape) Doc(description string) *Shape {
	s.Description = description
	return s
}

func ofType(types ...string) *Shape { return &Shape{Type: append(types, "null")} }

// Text is any scalar, since 1 and true are fine as names. An editor offers the examples.
func Text(examples ...string) *Shape {
	s := ofType("string", "number", "boolean")
	s.Examples = examples
	return s
}

// Anything allows every value.
func Anything() *Shape { return new(Shape) }

// Either allows several forms.
func Either(forms ...*Shape) *Shape { return &Shape{AnyOf: forms} }

// Defined refers to a definition. It wraps the reference, since draft 7 ignores a description beside one.
func Defined(name string) *Shape { return Either(&Shape{Ref: "#/definitions/" + name}) }

// Matching is a string with a pattern, and the message for one without it.
func Matching(pattern, mismatch string, examples ...string) *Shape {
	s := ofType("string")
	s.Pattern, s.Mismatch, s.Examples = pattern, mismatch, examples
	return s
}

// anyCase matches words as the loader does, without being offered as completions.
func anyCase(words ...string) *Shape {
	var pattern strings.Builder
	for _, r := range strings.Join(words, "|") {
		if unicode.IsLetter(r) {
			pattern.WriteString("[" + string(r) + string(unicode.ToUpper(r)) + "]")
		} else {
			pattern.WriteRune(r)
		}
	}
	return Matching("^("+pattern.String()+")$", "Write one of: "+strings.Join(words, ", ")+".")
}

// Bool is true or false, in the loader's spellings.
func Bool() *Shape {
	return Either(ofType("boolean"), anyCase("true", "false", "yes", "no", "on", "off"))
}

// Choice is one of some words.
func Choice[T ~string](choices ...T) *Shape {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return Either(&Shape{Enum: words}, anyCase(words...))
}

// Count is a whole number from 1. It may be in quotes.
func Count(most int) *Shape {
	s := Matching(`^\+?\d\w*$`, "Write a whole number.")
	s.Type, s.Minimum, s.Maximum = []string{"integer", "string", "null"}, new(1), &most
	return s
}

// Span is a duration or a rate. Only zero needs no unit.
func Span(examples ...string) *Shape {
	withUnit := Matching(`^\s*[-+]?(0|[\d.].*[a-zA-Z])\s*$`, "Write a number with a unit, such as "+examples[0]+".", examples...)
	return Either(withUnit, &Shape{Type: []string{"integer"}, Minimum: new(0), Maximum: new(0)})
}

// List is a list, which may be written {} where it is empty.
func List(item *Shape) *Shape {
	s := ofType("array", "object")
	s.Items, s.Others = item, json.RawMessage("false")
	return s
}

// ByName is a mapping whose keys are the user's.
func ByName(value *Shape) *Shape {
	s := ofType("object")
	s.Others = value.JSON()
	return s
}

// Mapping allows exactly the given keys. One that is not described may hold anything.
func Mapping(keys []string, described Properties, required ...string) *Shape {
	s := ofType("object")
	s.Properties, s.Others, s.Required = Properties{}, json.RawMessage("false"), required
	for _, key := range keys {
		if s.Properties[key] = described[key]; described[key] == nil {
			s.Properties[key] = Anything()
		}
	}
	return s
}
