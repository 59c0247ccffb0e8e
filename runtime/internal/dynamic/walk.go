// Package dynamic reads CDR payloads whose type is known only at run time: to print, compare and convert them.
// It streams, so a large sample costs no more memory than its output.
package dynamic

import (
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func isScalar(t *spec.Type) bool { return t.Elem == nil && t.Kind != spec.Struct }

// readScalar reads a value that is no struct, array or list.
func readScalar(d *cdr.Decoder, t *spec.Type) (v spec.Value) {
	switch v.Type = t; t.Kind {
	case spec.Bool:
		cdr.GetBool(d, &v.Bool)
	case spec.Int8:
		v.Int = int64(cdr.Next[int8](d))
	case spec.Int16:
		v.Int = int64(cdr.Next[int16](d))
	case spec.Int32, spec.Enum:
		v.Int = int64(cdr.Next[int32](d))
	case spec.Int64:
		v.Int = cdr.Next[int64](d)
	case spec.Uint16:
		v.Uint = uint64(cdr.Next[uint16](d))
	case spec.Uint32:
		v.Uint = uint64(cdr.Next[uint32](d))
	case spec.Uint64:
		v.Uint = cdr.Next[uint64](d)
	case spec.Float32:
		v.Float = float64(cdr.Next[float32](d))
	case spec.Float64:
		v.Float = cdr.Next[float64](d)
	case spec.Time:
		cdr.GetTime(d, &v.Int)
	case spec.Duration:
		cdr.GetDuration(d, &v.Int)
	case spec.String:
		if t.Wide {
			cdr.GetWideString(d, &v.Text, t.Len)
		} else {
			cdr.GetString(d, &v.Text, t.Len)
		}
	default:
		v.Uint = uint64(cdr.Next[uint8](d))
	}
	return v
}

// writeScalar is the reverse of readScalar.
func writeScalar(e *cdr.Encoder, t *spec.Type, v *spec.Value) {
	switch bits := uint64(v.Int) | v.Uint; {
	case t.Kind == spec.Bool:
		cdr.PutBool(e, v.Bool)
	case t.Kind == spec.Float32:
		cdr.Put(e, float32(v.Float))
	case t.Kind == spec.Float64:
		cdr.Put(e, v.Float)
	case t.Kind == spec.Time:
		cdr.PutTime(e, v.Int)
	case t.Kind == spec.Duration:
		cdr.PutDuration(e, v.Int)
	case t.Wide:
		cdr.PutWideString(e, v.Text)
	case t.Kind == spec.String:
		cdr.PutString(e, v.Text)
	case t.Kind.Size() == 1:
		cdr.Put(e, uint8(bits))
	case t.Kind.Size() == 2:
		cdr.Put(e, uint16(bits))
	case t.Kind.Size() == 4:
		cdr.Put(e, uint32(bits))
	default:
		cdr.Put(e, bits)
	}
}

// count reads how many elements of an array or a list follow.
func count(d *cdr.Decoder, t *spec.Type) int {
	if t.Kind == spec.Array {
		return t.Len
	}
	return cdr.Len(d, t.Elem.LeastSize(), t.Len)
}

// isPacked reports whether values of t lie side by side in a payload, each in Size bytes.
func isPacked(t *spec.Type) bool {
	return t.Kind.Size() > 0 && t.Kind != spec.Time && t.Kind != spec.Duration
}

// skip reads past a value.
func skip(d *cdr.Decoder, t *spec.Type) {
	switch {
	case isScalar(t):
		readScalar(d, t)
	case t.Elem != nil && isPacked(t.Elem):
		d.Take(count(d, t), t.Elem.Kind.Size())
	case t.Elem != nil:
		for n := count(d, t); n > 0 && d.Err() == nil; n-- {
			skip(d, t.Elem)
		}
	case len(t.Fields) == 0:
		cdr.GetEmpty(d)
	default:
		for i := 0; i < len(t.Fields) && d.Err() == nil; i++ {
			skip(d, t.Fields[i].Type)
		}
	}
}

func open(payload []byte) *cdr.Decoder {
	d := new(cdr.Decoder)
	d.Reset(payload)
	return d
}

// HeaderStamp returns header.stamp, where a message starts with that and it is set.
func HeaderStamp(t *spec.Type, payload []byte) (nanos int64, ok bool) {
	if len(t.Fields) == 0 || t.Fields[0].Name != "header" {
		return 0, false
	}
	d := open(payload)
	for _, field := range t.Fields[0].Type.Fields {
		if field.Name == "stamp" && field.Type.Kind == spec.Time {
			cdr.GetTime(d, &nanos)
			return nanos, nanos != 0 && d.Err() == nil
		}
		skip(d, field.Type)
	}
	return 0, false
}
