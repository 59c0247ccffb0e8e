package spec

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"
)

// Value is a value of a type that is known only at run time. Its type's kind says which field holds it.
type Value struct {
	Type  *Type
	Bool  bool
	Int   int64 // signed integers, enums, and times and durations in nanoseconds
	Uint  uint64
	Float float64
	Text  string
	// Items holds the elements of an array or a list, or a struct's fields, with nil for one left out.
	Items []*Value
}

// Compare orders two values of one ordered type.
func (v *Value) Compare(w *Value) int {
	return cmp.Or(cmp.Compare(v.Int, w.Int), cmp.Compare(v.Uint, w.Uint), cmp.Compare(v.Float, w.Float))
}

// String spells v as a model does, on one line. Reading that back gives v.
func (v *Value) String() string {
	switch kind := v.Type.Kind; {
	case kind == Bool:
		return strconv.FormatBool(v.Bool)
	case kind.Unsigned():
		return strconv.FormatUint(v.Uint, 10)
	case kind.Float():
		return formatFloat(v.Float, kind.Size()*8)
	case kind == String:
		return strconv.Quote(v.Text)
	case kind == Time, kind == Duration:
		return time.Duration(v.Int).String()
	case kind == Array, kind == List:
		return "[" + v.joinItems() + "]"
	case kind == Struct:
		return "{" + v.joinItems() + "}"
	}
	for _, member := range v.Type.Members {
		if int64(member.Value) == v.Int {
			return member.Name
		}
	}
	return strconv.FormatInt(v.Int, 10)
}

func (v *Value) joinItems() string {
	var items []string
	for i, item := range v.Items {
		switch {
		case item == nil:
		case v.Type.Kind == Struct:
			items = append(items, v.Type.Fields[i].Name+": "+item.String())
		default:
			items = append(items, item.String())
		}
	}
	return strings.Join(items, ", ")
}

func formatFloat(f float64, bits int) string {
	switch {
	case math.IsNaN(f):
		return ".nan"
	case math.IsInf(f, 1):
		return ".inf"
	case math.IsInf(f, -1):
		return "-.inf"
	}
	return strconv.FormatFloat(f, 'g', -1, bits)
}
