package ros2

import (
	"errors"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

var errEnding = errors.New("the program is ending")

// failureResponse follows the custom of std_srvs: the field success is false, and message says why. All else is zero.
// It reports false for a type without the former.
func failureResponse(t *spec.Type, why error) (payload []byte, ok bool) {
	if !slices.ContainsFunc(t.Fields, func(f spec.Field) bool { return f.Name == "success" && f.Type.Kind == spec.Bool }) {
		return nil, false
	}
	var e cdr.Encoder
	e.Begin()
	for _, field := range t.Fields {
		if field.Name == "message" && field.Type.Kind == spec.String {
			cdr.PutString(&e, within(why.Error(), field.Type.Len))
		} else {
			putZero(&e, field.Type)
		}
	}
	return e.Bytes, true
}

// within cuts a text to a bound of bytes, unless that is 0.
func within(text string, bound int) string {
	if bound > 0 && len(text) > bound {
		text = text[:bound]
	}
	return strings.ToValidUTF8(text, "")
}

func putZero(e *cdr.Encoder, t *spec.Type) {
	switch {
	case t.Kind == spec.String:
		cdr.PutString(e, "")
	case t.Kind == spec.Array:
		for range t.Len {
			putZero(e, t.Elem)
		}
	case len(t.Fields) > 0:
		for _, field := range t.Fields {
			putZero(e, field.Type)
		}
	case t.Kind == spec.Time || t.Kind == spec.Duration:
		cdr.PutDuration(e, int64(0))
	case t.Kind.Size() == 8:
		cdr.Put(e, uint64(0))
	case t.Kind.Size() == 4 || t.Kind == spec.List:
		cdr.Put(e, uint32(0))
	case t.Kind.Size() == 2:
		cdr.Put(e, uint16(0))
	default: // a struct without fields has one byte too
		cdr.Put(e, uint8(0))
	}
}
