package dynamic

import (
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"unicode"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// JSON says how payloads become JSON.
//
// Integers keep every digit. NaN and the infinities, which JSON lacks, are the strings "NaN", "Infinity" and
// "-Infinity". A time or a duration is {"sec":…,"nanosec":…}, as in ROS, and an enum's value is its name.
type JSON struct {
	// Base64 has a list of bytes be one string, and not a list of numbers.
	Base64 bool
}

// Append appends a payload as JSON.
func (j JSON) Append(out []byte, t *spec.Type, payload []byte) ([]byte, error) {
	d := open(payload)
	out = j.value(out, d, t)
	return out, d.Finish()
}

func (j JSON) value(out []byte, d *cdr.Decoder, t *spec.Type) []byte {
	switch {
	case isScalar(t):
		v := readScalar(d, t)
		return appendScalar(out, &v)
	case j.Base64 && t.Kind == spec.List && (t.Elem.Kind == spec.Uint8 || t.Elem.Kind == spec.Byte):
		return append(base64.StdEncoding.AppendEncode(append(out, '"'), d.Take(count(d, t), 1)), '"')
	case t.Elem != nil:
		out = append(out, '[')
		for i, n := 0, count(d, t); i < n && d.Err() == nil; i++ {
			out = j.value(appendComma(out, i), d, t.Elem)
		}
		return append(out, ']')
	case len(t.Fields) == 0:
		cdr.GetEmpty(d)
	}
	out = append(out, '{')
	for i := 0; i < len(t.Fields) && d.Err() == nil; i++ {
		out = j.value(append(AppendString(appendComma(out, i), t.Fields[i].Name), ':'), d, t.Fields[i].Type)
	}
	return append(out, '}')
}

func appendComma(out []byte, i int) []byte {
	if i > 0 {
		return append(out, ',')
	}
	return out
}

func appendScalar(out []byte, v *spec.Value) []byte {
	switch kind := v.Type.Kind; {
	case kind == spec.String:
		return AppendString(out, v.Text)
	case kind == spec.Time, kind == spec.Duration:
		nanos := (v.Int%1e9 + 1e9) % 1e9
		return fmt.Appendf(out, `{"sec":%d,"nanosec":%d}`, (v.Int-nanos)/1e9, nanos)
	case kind == spec.Enum, math.IsNaN(v.Float), math.IsInf(v.Float, 0):
		return AppendString(out, plain(v))
	}
	return append(out, plain(v)...)
}

// plain spells a scalar without quotes, and a time or a duration in nanoseconds.
func plain(v *spec.Value) string {
	switch kind := v.Type.Kind; {
	case kind == spec.String:
		return v.Text
	case kind == spec.Time, kind == spec.Duration:
		return strconv.FormatInt(v.Int, 10)
	case math.IsNaN(v.Float):
		return "NaN"
	case math.IsInf(v.Float, 1):
		return "Infinity"
	case math.IsInf(v.Float, -1):
		return "-Infinity"
	}
	return v.String()
}

// AppendString appends a JSON string that cannot steer a terminal.
func AppendString(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case unicode.IsControl(r) || r > unicode.MaxASCII && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, string(r)...)
		}
	}
	return append(out, '"')
}
