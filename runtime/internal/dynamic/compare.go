package dynamic

import (
	"bytes"
	"cmp"
	"fmt"
	"math"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Difference is the first place at which two values differ.
type Difference struct {
	Field       string // "" for the value itself
	Left, Right string
}

// Comparison says how payloads are compared.
type Comparison struct {
	// Tolerance is how far floats may differ: absolutely up to 1, and relatively beyond. At 0 their bits count.
	Tolerance float64
	Ignored   map[*spec.Field]bool
}

// Compare returns the first difference between two payloads of a type, or nil.
func (c Comparison) Compare(t *spec.Type, left, right []byte) (*Difference, error) {
	if bytes.Equal(left, right) {
		return nil, nil
	}
	l, r := open(left), open(right)
	difference := c.compare(t, l, r)
	return difference, cmp.Or(l.Err(), r.Err())
}

func (c Comparison) compare(t *spec.Type, l, r *cdr.Decoder) *Difference {
	switch {
	case isScalar(t):
		if left, right := readScalar(l, t), readScalar(r, t); !c.equal(&left, &right) {
			return &Difference{Left: string(appendScalar(nil, &left)), Right: string(appendScalar(nil, &right))}
		}
	case t.Elem != nil:
		n, other := count(l, t), count(r, t)
		if n != other {
			return &Difference{Left: fmt.Sprint(n, " elements"), Right: fmt.Sprint(other, " elements")}
		}
		for i := 0; i < n && l.Err() == nil; i++ {
			if d := c.compare(t.Elem, l, r); d != nil {
				return d.within(fmt.Sprintf("[%d]", i))
			}
		}
	case len(t.Fields) == 0:
		cdr.GetEmpty(l)
		cdr.GetEmpty(r)
	}
	for i := range t.Fields {
		if field := &t.Fields[i]; c.Ignored[field] {
			skip(l, field.Type)
			skip(r, field.Type)
		} else if d := c.compare(field.Type, l, r); d != nil {
			return d.within(field.Name)
		}
	}
	return nil
}

func (d *Difference) within(outer string) *Difference {
	if d.Field != "" && d.Field[0] != '[' {
		outer += "."
	}
	d.Field = outer + d.Field
	return d
}

func (c Comparison) equal(a, b *spec.Value) bool {
	sameFloat := math.Float64bits(a.Float) == math.Float64bits(b.Float)
	if c.Tolerance > 0 && !sameFloat {
		apart := math.Abs(a.Float - b.Float)
		sameFloat = math.IsNaN(a.Float) && math.IsNaN(b.Float) ||
			!math.IsInf(apart, 0) && apart <= c.Tolerance*max(1, math.Abs(a.Float), math.Abs(b.Float))
	}
	return sameFloat && a.Bool == b.Bool && a.Int == b.Int && a.Uint == b.Uint && a.Text == b.Text
}
