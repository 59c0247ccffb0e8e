package urdf

import (
	"math"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// child returns the first element of a name, as ROS's reader does, or nil.
func (r reader) child(e *element, name string) (first *element) {
	for _, child := range e.children {
		if child.name != name {
			continue
		}
		if first != nil {
			r.list.Warnf(child.pos, "a second <%s> is not read", name).Note(first.pos, "this one counts")
			break
		}
		first = child
	}
	return first
}

// attribute returns nil where there is none of that name.
func (r reader) attribute(e *element, name string) (found *attribute) {
	for i, a := range e.attributes {
		if a.name != name {
			continue
		}
		if found != nil {
			r.list.Errorf(a.pos, "<%s> has the attribute %q twice", e.name, name)
			break
		}
		found = &e.attributes[i]
	}
	return found
}

// name reads an attribute that must be there.
func (r reader) name(e *element, key string) (string, diag.Pos) {
	a := r.attribute(e, key)
	switch {
	case a == nil:
		r.list.Errorf(e.pos, "<%s> lacks the attribute %q", e.name, key)
	case a.value == "":
		r.list.Errorf(a.pos, "the %s of <%s> is empty", key, e.name)
	case len(a.value) > maxName:
		r.list.Errorf(a.pos, "the %s of <%s> is longer than %d bytes", key, e.name, maxName)
	default:
		return a.value, a.pos
	}
	return "", diag.Pos{}
}

func (r reader) number(e *element, key string, otherwise float64) float64 {
	value := []float64{otherwise}
	r.numbers(e, key, value)
	return value[0]
}

// numbers fills values from an attribute. It leaves them as they are if that is absent or wrong.
func (r reader) numbers(e *element, key string, values []float64) {
	a := r.attribute(e, key)
	if a == nil {
		return
	}
	var read []float64
	for word := range strings.FieldsSeq(a.value) {
		value, err := strconv.ParseFloat(word, 64)
		// Only a limit may be infinite.
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) && e.name != "limit" {
			r.list.Errorf(a.pos, "%s in %s is not a finite number", quote(word), key).
				Hintf("write numbers with a decimal point and no unit, and part them with spaces")
			return
		}
		read = append(read, value)
	}
	if len(read) != len(values) {
		r.list.Errorf(a.pos, "%s has %d numbers, but needs %d", key, len(read), len(values))
		return
	}
	copy(values, read)
}
