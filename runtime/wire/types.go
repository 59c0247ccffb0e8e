package wire

import (
	"fmt"
	"slices"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Type is what the runtime needs to know of the Go type T.
type Type[T any] = engine.Type[T]

// The primitive types.
var (
	Bool     = primitive[bool](spec.Bool)
	Byte     = primitive[byte](spec.Byte)
	Char     = primitive[uint8](spec.Char)
	Int8     = primitive[int8](spec.Int8)
	Int16    = primitive[int16](spec.Int16)
	Int32    = primitive[int32](spec.Int32)
	Int64    = primitive[int64](spec.Int64)
	Uint8    = primitive[uint8](spec.Uint8)
	Uint16   = primitive[uint16](spec.Uint16)
	Uint32   = primitive[uint32](spec.Uint32)
	Uint64   = primitive[uint64](spec.Uint64)
	Float32  = primitive[float32](spec.Float32)
	Float64  = primitive[float64](spec.Float64)
	String   = primitive[string](spec.String)
	Time     = primitive[rt.Time](spec.Time)
	Duration = primitive[time.Duration](spec.Duration)
)

func primitive[T any](kind spec.Kind) Type[T] { return Type[T]{Spec: &spec.Type{Kind: kind}} }

// BoundedString is the type string<=bound.
func BoundedString(bound int) Type[string] {
	t := String
	t.Spec = &spec.Type{Kind: spec.String, Len: bound}
	t.Check = func(s *string) error { return CheckLen("the string", len(*s), bound) }
	return t
}

// List is the type elem[].
func List[T any](elem Type[T]) Type[[]T] { return BoundedList(elem, 0) }

// BoundedList is the type elem[<=bound].
func BoundedList[T any](elem Type[T], bound int) Type[[]T] {
	t := Type[[]T]{Spec: &spec.Type{Kind: spec.List, Elem: elem.Spec, Len: bound}}
	t.Clone = func(list []T) []T { return cloneEach(slices.Clone(list), elem) }
	if bound > 0 || elem.Check != nil {
		t.Check = func(list *[]T) error {
			if bound > 0 && len(*list) > bound {
				return CheckLen("the list", len(*list), bound)
			}
			return checkEach(*list, elem)
		}
	}
	return t
}

// Array is the type elem[length], where A is that array in Go and slice returns its elements.
func Array[A, T any](elem Type[T], length int, slice func(*A) []T) Type[A] {
	t := Type[A]{Spec: &spec.Type{Kind: spec.Array, Elem: elem.Spec, Len: length}}
	if elem.Clone != nil {
		t.Clone = func(array A) A {
			cloneEach(slice(&array), elem)
			return array
		}
	}
	if elem.Check != nil {
		t.Check = func(array *A) error { return checkEach(slice(array), elem) }
	}
	return t
}

func cloneEach[T any](items []T, elem Type[T]) []T {
	for i := 0; elem.Clone != nil && i < len(items); i++ {
		items[i] = elem.Clone(items[i])
	}
	return items
}

func checkEach[T any](items []T, elem Type[T]) error {
	for i := 0; elem.Check != nil && i < len(items); i++ {
		if err := elem.Check(&items[i]); err != nil {
			return err
		}
	}
	return nil
}

// CheckLen returns an error for a list or a string that is longer than its bound.
func CheckLen(what string, length, bound int) error {
	if length > bound {
		return fmt.Errorf("%s has length %d, but its bound is %d", what, length, bound)
	}
	return nil
}

// Repeat returns the results of n calls of newValue.
func Repeat[T any](n int, newValue func() T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = newValue()
	}
	return values
}
