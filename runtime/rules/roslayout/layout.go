// Package roslayout says which ROS 2 messages carry robogen's types. Recordings' schemas, the bridge and exported
// packages all follow it.
//
// What is no struct is sent as one with the field "data", as is an array within an array. That changes no byte.
//
// It is for robogen's own use, and may change in any release.
package roslayout

import (
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Message is a ROS message, or a part of a service or an action.
type Message struct {
	Name      string // "package/Name"
	Type      *spec.Type
	Constants []Constant
	Fields    []Field
}

// Constant is one of a struct's, or a value of an enum.
type Constant struct {
	Declared   string // its name in the model
	Type, Name string
	Value      *spec.Value
}

// Field is a field of a message.
type Field struct {
	Declared   *spec.Field
	Type, Name string
	Nested     *Message   // what Type names, unless that is a primitive
	Members    []Constant // the values of an enum, which ROS lacks
}

// Set holds messages with all that they contain.
type Set struct {
	// Messages has each before those that it was the first to contain.
	Messages []*Message

	known map[identity]*Message
}

type identity struct{ name, spelling string }

// Add returns the message that carries a type. pkg is for the messages that the type does not place elsewhere.
func (s *Set) Add(pkg string, t *spec.Type) *Message {
	id := identity{messageName(pkg, t), t.String()}
	if m := s.known[id]; m != nil {
		return m
	}
	if s.known == nil {
		s.known = map[identity]*Message{}
	}
	m := &Message{Name: id.name, Type: t}
	s.known[id] = m
	s.Messages = append(s.Messages, m)
	s.fill(m, pkg)
	return m
}

// Part returns the request, response, goal, result or feedback of a service or an action in a package. It has the
// fields of a struct, or else the one field "data". Only what it contains is added.
func (s *Set) Part(pkg string, t *spec.Type) *Message {
	if t.Kind != spec.Struct {
		t = &spec.Type{Kind: spec.Struct, Fields: []spec.Field{{Name: "data", Type: t}}}
	}
	m := &Message{Type: t}
	s.fill(m, pkg)
	return m
}

func (s *Set) fill(m *Message, pkg string) {
	t := m.Type
	prefix, _, fromROS := strings.Cut(t.Name, "/")
	if fromROS {
		pkg = PrefixPackage(prefix) // so that a library's messages need none of its users'
	}
	for _, c := range t.Constants {
		name := Identifier(c.Name)
		if fromROS {
			name = FieldName(c.Name)
		}
		m.Constants = append(m.Constants, Constant{c.Name, primitive(c.Type), strings.ToUpper(name), rules.Known(c.Default, c.Type)})
	}
	fields := fieldsOf(t)
	for i, name := range fieldNames(fields, fromROS) {
		field := Field{Declared: &fields[i], Name: name, Members: members(&fields[i])}
		field.Type, field.Nested = s.fieldType(pkg, fields[i].Type)
		m.Fields = append(m.Fields, field)
	}
}

func fieldsOf(t *spec.Type) []spec.Field {
	switch t.Kind {
	case spec.Time, spec.Duration:
		return []spec.Field{{Name: "sec", Type: &spec.Type{Kind: spec.Int32}}, {Name: "nanosec", Type: &spec.Type{Kind: spec.Uint32}}}
	case spec.Struct:
		return t.Fields
	}
	return []spec.Field{{Name: "data", Type: t}}
}

func members(field *spec.Field) (constants []Constant) {
	enum := field.Type
	if enum.Elem != nil {
		enum = enum.Elem
	}
	for _, member := range enum.Members {
		value := &spec.Value{Type: enum, Int: int64(member.Value)}
		constants = append(constants, Constant{member.Name, primitive(enum), MemberConstant(field.Name, member.Name), value})
	}
	return constants
}

func (s *Set) fieldType(pkg string, t *spec.Type) (spelling string, nested *Message) {
	suffix := ""
	if t.Elem != nil {
		suffix = strings.TrimPrefix(t.String(), t.Elem.String())
		t = t.Elem
	}
	if t.Elem == nil && t.Kind != spec.Struct && t.Kind != spec.Time && t.Kind != spec.Duration {
		return primitive(t) + suffix, nil
	}
	nested = s.Add(pkg, t)
	return nested.Name + suffix, nested
}

func primitive(t *spec.Type) string {
	if t.Kind == spec.Enum {
		return "int32"
	}
	return t.String()
}
