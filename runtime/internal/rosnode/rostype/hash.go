package rostype

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// field is what a hash covers of a field: the members of type_description_interfaces/FieldType, and its name.
type field struct {
	name           string
	typeID         int
	capacity       int
	stringCapacity int
	nested         string
}

// The numbers of FieldType. A char in a .msg file is a uint8 by the time that it is hashed.
var primitiveIDs = map[string]int{
	"int8": 2, "uint8": 3, "char": 3, "int16": 4, "uint16": 5, "int32": 6, "uint32": 7, "int64": 8, "uint64": 9,
	"float32": 10, "float64": 11, "bool": 15, "byte": 16, "string": 17, "wstring": 18,
}

// What FieldType numbers a message, and what it adds to the number of an element.
const (
	nestedID          = 1
	boundedString     = 4
	array             = 48
	boundedSequence   = 96
	unboundedSequence = 144
)

// definitions holds the fields of messages, by their full names.
type definitions map[string][]field

var (
	fieldLine        = regexp.MustCompile(`^([\w/]+)(?:<=(\d+))?(\[(<=)?(\d*)\])? (\w+)(?: #.*)?$`)
	schemaSeparators = regexp.MustCompile(`={80}\nMSG: `)
)

// define adds a message from the text of its .msg file, as ros2msg writes one.
func (d definitions) define(name, text string) {
	var fields []field
	for line := range strings.SplitSeq(text, "\n") {
		if parts := fieldLine.FindStringSubmatch(line); parts != nil { // constants are not hashed
			fields = append(fields, fieldOf(parts))
		}
	}
	if len(fields) == 0 {
		fields = []field{{name: "structure_needs_at_least_one_member", typeID: primitiveIDs["uint8"]}}
	}
	d[name] = fields
}

func fieldOf(parts []string) field {
	f := field{name: parts[6], typeID: primitiveIDs[parts[1]]}
	if f.typeID == 0 {
		f.typeID = nestedID
		f.nested = fullName(parts[1])
	}
	f.stringCapacity, _ = strconv.Atoi(parts[2]) // none is 0
	f.capacity, _ = strconv.Atoi(parts[5])
	if f.stringCapacity > 0 {
		f.typeID += boundedString
	}
	switch {
	case parts[3] == "":
	case parts[4] != "":
		f.typeID += boundedSequence
	case f.capacity > 0:
		f.typeID += array
	default:
		f.typeID += unboundedSequence
	}
	return f
}

// render adds what a type refers to. It returns the name and the text that a recording gives the type itself.
func (d definitions) render(model string, t *spec.Type) (name, text string) {
	name, schema := ros2msg.Render(model, t)
	messages := schemaSeparators.Split(schema, -1)
	for _, message := range messages[1:] {
		other, text, _ := strings.Cut(message, "\n")
		d.define(fullName(other), text)
	}
	return fullName(strings.Replace(name, "/msg/", "/", 1)), messages[0]
}

// message returns a defined message with its hash, which REP 2011 takes of one exact spelling in JSON.
func (d definitions) message(name string) Message {
	referenced := map[string]bool{}
	d.collect(name, referenced)
	var others []string
	for _, other := range slices.Sorted(maps.Keys(referenced)) {
		others = append(others, d.describe(other))
	}
	text := fmt.Sprintf(`{"type_description": %s, "referenced_type_descriptions": [%s]}`, d.describe(name), strings.Join(others, ", "))
	return Message{Name: name, Hash: fmt.Sprintf("RIHS01_%x", sha256.Sum256([]byte(text)))}
}

func (d definitions) collect(name string, referenced map[string]bool) {
	for _, f := range d[name] {
		if f.nested != "" && !referenced[f.nested] {
			referenced[f.nested] = true
			d.collect(f.nested, referenced)
		}
	}
}

func (d definitions) describe(name string) string {
	var fields []string
	for _, f := range d[name] {
		fields = append(fields, fmt.Sprintf(`{"name": %q, "type": {"type_id": %d, "capacity": %d, "string_capacity": %d, "nested_type_name": %q}}`,
			f.name, f.typeID, f.capacity, f.stringCapacity, f.nested))
	}
	return fmt.Sprintf(`{"type_name": %q, "fields": [%s]}`, name, strings.Join(fields, ", "))
}
