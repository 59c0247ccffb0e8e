package ros2

import (
	"errors"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

var errEnding = errors.New("the program is ending")

// The customs of std_srvs, and of packages such as ros2_control, Gazebo and Nav2.
var (
	successFields = []string{"success", "successful", "ok"}
	reasonFields  = []string{"message", "status_message", "error_message", "error_msg", "reason"}
)

// tellsFailure reports whether a response that is zero says that its request has failed.
func tellsFailure(response *spec.Type) bool {
	return slices.ContainsFunc(response.Fields, func(f spec.Field) bool {
		return f.Type.Kind == spec.Bool && slices.Contains(successFields, f.Name)
	})
}

// failureResponse is zero, but for a field that says why.
func failureResponse(t *spec.Type, why error) []byte {
	var e cdr.Encoder
	e.Begin()
	if len(t.Fields) == 0 {
		putZero(&e, t)
	}
	for _, field := range t.Fields {
		if field.Type.Kind == spec.String && slices.Contains(reasonFields, field.Name) {
			cdr.PutString(&e, within(why.Error(), field.Type.Len))
		} else {
			putZero(&e, field.Type)
		}
	}
	return e.Bytes
}

// within cuts a text to a bound of bytes, unless that is 0. A NUL would end it in C.
func within(text string, bound int) string {
	text = strings.ReplaceAll(text, "\x00", " ")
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
