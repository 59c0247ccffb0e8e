package spec

import "fmt"

// Kind is the sort of a type. A primitive's kind is its name in a model.
type Kind string

// The kinds.
const (
	Bool     Kind = "bool"
	Byte     Kind = "byte"
	Char     Kind = "char"
	Int8     Kind = "int8"
	Int16    Kind = "int16"
	Int32    Kind = "int32"
	Int64    Kind = "int64"
	Uint8    Kind = "uint8"
	Uint16   Kind = "uint16"
	Uint32   Kind = "uint32"
	Uint64   Kind = "uint64"
	Float32  Kind = "float32"
	Float64  Kind = "float64"
	String   Kind = "string"
	Time     Kind = "time"
	Duration Kind = "duration"

	Array  Kind = "array" // T[N]
	List   Kind = "list"  // T[] and T[<=N]
	Enum   Kind = "enum"
	Struct Kind = "struct"
)

// Primitives lists the kinds that a model names directly.
var Primitives = []Kind{
	Bool, Byte, Char, Int8, Int16, Int32, Int64, Uint8, Uint16, Uint32, Uint64, Float32, Float64, String, Time, Duration,
}

// Signed reports whether k is a signed integer.
func (k Kind) Signed() bool { return k == Int8 || k == Int16 || k == Int32 || k == Int64 }

// Unsigned reports whether k is an unsigned integer.
func (k Kind) Unsigned() bool {
	return k == Byte || k == Char || k == Uint8 || k == Uint16 || k == Uint32 || k == Uint64
}

// Float reports whether k is a floating-point number.
func (k Kind) Float() bool { return k == Float32 || k == Float64 }

// Ordered reports whether values of kind k can have a minimum and a maximum.
func (k Kind) Ordered() bool {
	return k.Signed() || k.Unsigned() || k.Float() || k == Time || k == Duration
}

// Size returns the bytes that a value of kind k takes, or 0 where that varies.
func (k Kind) Size() int {
	switch k {
	case Bool, Byte, Char, Int8, Uint8:
		return 1
	case Int16, Uint16:
		return 2
	case Int32, Uint32, Float32, Enum:
		return 4
	case Int64, Uint64, Float64, Time, Duration:
		return 8
	default:
		return 0
	}
}

// Type describes a datatype, with aliases resolved.
type Type struct {
	Kind      Kind
	Name      string // of a struct or an enum
	Elem      *Type  // of an array or a list
	Len       int    // an array's length; the bound of a list or a string, or 0 for none
	Wide      bool   // of a string that ROS calls wstring, whose bound counts characters
	Fields    []Field
	Constants []Field // each with its value as Default
	Members   []Member
}

// Field is a field of a struct, or a parameter. Its values are spelled as in a model; "" is not set.
type Field struct {
	Name        string
	Type        *Type
	Default     string
	Min, Max    string
	Unit        string
	Required    bool
	Tunable     bool
	RenamedFrom string
}

// Member is one value of an enum.
type Member struct {
	Name        string
	Value       int32
	RenamedFrom string
}

// String spells t as a model does. Two types are equal where their spellings are.
func (t *Type) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Kind == Array:
		return fmt.Sprintf("%s[%d]", t.Elem, t.Len)
	case t.Kind == List && t.Len > 0:
		return fmt.Sprintf("%s[<=%d]", t.Elem, t.Len)
	case t.Kind == List:
		return t.Elem.String() + "[]"
	}
	name := string(t.Kind)
	if t.Wide {
		name = "wstring"
	}
	if t.Len > 0 {
		return fmt.Sprintf("%s<=%d", name, t.Len)
	}
	return name
}

// LeastSize returns a number of bytes, at least 1, that no encoded value of t is shorter than.
func (t *Type) LeastSize() int {
	const enough = 1 << 10 // it only has to make a damaged length harmless
	size := t.Kind.Size()
	switch t.Kind {
	case String, List:
		size = 4
	case Array:
		size = min(t.Len, enough) * t.Elem.LeastSize()
	default:
		for i := 0; i < len(t.Fields) && size < enough; i++ {
			size += t.Fields[i].Type.LeastSize()
		}
	}
	return min(max(size, 1), enough)
}

// FieldNames returns the names of a struct's fields.
func (t *Type) FieldNames() []string {
	names := make([]string, len(t.Fields))
	for i, f := range t.Fields {
		names[i] = f.Name
	}
	return names
}
