package dynamic

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/ros2msg"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Converter turns payloads of a recorded schema into payloads of today's type. Fields and the values of enums
// match by name; a field that the recording lacks gets its default, and one that the type lacks is left out.
type Converter struct {
	// Added holds the fields that the recording lacks.
	Added   map[*spec.Field]bool
	convert step
	same    bool
	structs map[[2]*spec.Type]step
}

type step func(*cdr.Decoder, *cdr.Encoder)

// NewConverter returns an error that names the first field that cannot be converted.
func NewConverter(recorded, current *spec.Type) (c *Converter, err error) {
	c = &Converter{Added: map[*spec.Field]bool{}, same: true, structs: map[[2]*spec.Type]step{}}
	c.convert, err = c.plan(recorded, current, "", place{})
	return c, err
}

// Convert returns the payload as today's type, which may be the payload itself.
func (c *Converter) Convert(payload []byte) ([]byte, error) {
	if c.same {
		return payload, nil
	}
	d, e := open(payload), new(cdr.Encoder)
	e.Begin()
	c.convert(d, e)
	return e.Bytes, d.Finish()
}

// place is a recorded field, whose struct has the constants that name an enum's values.
type place struct {
	owner *spec.Type
	field string
}

func isByte(kind spec.Kind) bool { return kind == spec.Uint8 || kind == spec.Byte || kind == spec.Char }

func (c *Converter) plan(old, t *spec.Type, path string, at place) (step, error) {
	switch {
	case t.Kind != spec.Struct && len(old.Fields) == 1 && old.Fields[0].Name == "data":
		return c.plan(old.Fields[0].Type, t, path, place{old, "data"})
	case t.Kind == spec.Struct && old.Kind == spec.Struct:
		return c.planStruct(old, t, path)
	case t.Elem != nil && old.Elem != nil && (t.Kind == spec.List || old.Kind == spec.Array && old.Len == t.Len):
		return c.planElements(old, t, path, at)
	case t.Kind == spec.Enum && old.Kind == spec.Int32:
		return c.planEnum(old, t, at), nil
	case isScalar(t) && (old.Kind == t.Kind || isByte(old.Kind) && isByte(t.Kind)):
		c.same = c.same && old.Wide == t.Wide
		return func(d *cdr.Decoder, e *cdr.Encoder) {
			v := readScalar(d, old)
			writeScalar(e, t, &v)
		}, nil
	}
	return nil, fmt.Errorf("%s was recorded as %s, and is now %s", describe(path), old, t)
}

func describe(path string) string {
	if path == "" {
		return "its value"
	}
	return "its field " + path
}

func (c *Converter) planElements(old, t *spec.Type, path string, at place) (step, error) {
	element, err := c.plan(old.Elem, t.Elem, path+"[]", at)
	c.same = c.same && old.Kind == t.Kind
	return func(d *cdr.Decoder, e *cdr.Encoder) {
		n := count(d, old)
		if t.Kind == spec.List {
			cdr.PutLen(e, n)
		}
		if isByte(t.Elem.Kind) && isByte(old.Elem.Kind) {
			cdr.PutAll(e, d.Take(n, 1))
			return
		}
		for ; n > 0 && d.Err() == nil; n-- {
			element(d, e)
		}
	}, err
}

func (c *Converter) planEnum(old, t *spec.Type, at place) step {
	numbers := map[int64]int64{}
	for _, member := range t.Members {
		for _, name := range []string{member.Name, member.RenamedFrom} {
			if at.owner == nil || name == "" {
				continue
			}
			if i := slices.IndexFunc(at.owner.Constants, func(f spec.Field) bool { return f.Name == ros2msg.MemberConstant(at.field, name) }); i >= 0 {
				was, _ := strconv.ParseInt(at.owner.Constants[i].Default, 10, 32)
				numbers[was], c.same = int64(member.Value), c.same && was == int64(member.Value)
				break
			}
		}
	}
	return func(d *cdr.Decoder, e *cdr.Encoder) {
		v := readScalar(d, old)
		if now, named := numbers[v.Int]; named {
			v.Int = now
		}
		writeScalar(e, t, &v)
	}
}

// sources returns, for each field of t, the recorded field that it comes from, or -1.
func sources(old, t *spec.Type) []int {
	index := func(name string) int { return slices.Index(old.FieldNames(), ros2msg.Identifier(name)) }
	from := make([]int, len(t.Fields))
	claimed := map[int]bool{}
	for i, field := range t.Fields {
		from[i] = index(field.Name)
		renamedThen := from[i] >= 0 && old.Fields[from[i]].RenamedFrom == ros2msg.Identifier(field.RenamedFrom)
		if former := index(field.RenamedFrom); former >= 0 && !renamedThen {
			from[i], claimed[former] = former, true
		}
	}
	for i, field := range t.Fields {
		if claimed[from[i]] && from[i] != index(field.RenamedFrom) {
			from[i] = -1 // it is new, under a name that another field had
		}
	}
	return from
}

func (c *Converter) planStruct(old, t *spec.Type, path string) (step, error) {
	if known := c.structs[[2]*spec.Type{old, t}]; known != nil {
		return known, nil
	}
	from, steps := sources(old, t), make([]step, len(t.Fields))
	if len(from) > 0 && len(old.Fields) > 0 && slices.Max(from) < 0 {
		return nil, fmt.Errorf("%s was recorded as %s, which has no field in common with %s", describe(path), old, t)
	}
	c.same = c.same && len(old.Fields) == len(t.Fields)
	for i := range t.Fields {
		field := &t.Fields[i]
		if c.same = c.same && from[i] == i; from[i] < 0 {
			given := rules.Known(field.Default, field.Type)
			steps[i], c.Added[field] = func(_ *cdr.Decoder, e *cdr.Encoder) { encode(e, field.Type, given) }, true
			continue
		}
		var err error
		source := old.Fields[from[i]]
		if steps[i], err = c.plan(source.Type, field.Type, spec.JoinPath(path, field.Name), place{old, source.Name}); err != nil {
			return nil, err
		}
	}
	convert := func(d *cdr.Decoder, e *cdr.Encoder) {
		starts := make([]cdr.Decoder, len(old.Fields)+1) // the last is for the fields that read nothing
		for i, field := range old.Fields {
			starts[i] = *d
			skip(d, field.Type)
		}
		if len(old.Fields) == 0 {
			cdr.GetEmpty(d)
		}
		if len(steps) == 0 {
			cdr.PutEmpty(e)
		}
		for i := 0; i < len(steps) && d.Err() == nil; i++ {
			steps[i](&starts[(from[i]+len(starts))%len(starts)], e)
		}
	}
	c.structs[[2]*spec.Type{old, t}] = convert
	return convert, nil
}

// encode writes a value. Where that, or one of its fields, is nil, it writes the default.
func encode(e *cdr.Encoder, t *spec.Type, v *spec.Value) {
	if v == nil {
		v = new(spec.Value)
	}
	item := func(i int) *spec.Value {
		if i < len(v.Items) {
			return v.Items[i]
		}
		return nil
	}
	switch {
	case isScalar(t):
		writeScalar(e, t, v)
	case t.Elem != nil:
		n := t.Len
		if t.Kind == spec.List {
			n = len(v.Items)
			cdr.PutLen(e, n)
		}
		for i := range n {
			encode(e, t.Elem, item(i))
		}
	case len(t.Fields) == 0:
		cdr.PutEmpty(e)
	}
	for i, field := range t.Fields {
		encode(e, field.Type, cmp.Or(item(i), rules.Known(field.Default, field.Type)))
	}
}
