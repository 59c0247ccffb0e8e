package dynamic

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// maxSpread is the most columns that one array takes. A longer one is JSON in a single cell.
const maxSpread = 4096

// Table flattens payloads into columns. A list takes as many as the longest that Measure has seen.
type Table struct {
	typ     *spec.Type
	longest int      // of an array or a list
	inner   []*Table // of its element or its fields, once one has been seen
}

// NewTable returns the table of a type.
func NewTable(t *spec.Type) *Table { return &Table{typ: t} }

// Measure makes room for a payload.
func (t *Table) Measure(payload []byte) {
	d := open(payload)
	if skip(d, t.typ); d.Finish() == nil {
		t.measure(open(payload))
	}
}

func (t *Table) measure(d *cdr.Decoder) {
	switch {
	case t.typ.Elem != nil:
		n := count(d, t.typ)
		if t.longest = max(t.longest, n); t.inner == nil {
			t.inner = []*Table{NewTable(t.typ.Elem)}
		}
		if isPacked(t.typ.Elem) {
			d.Take(n, t.typ.Elem.Kind.Size())
			return
		}
		for range n {
			t.inner[0].measure(d)
		}
	case len(t.typ.Fields) == 0:
		skip(d, t.typ)
	}
	for i, field := range t.typ.Fields {
		if i == len(t.inner) {
			t.inner = append(t.inner, NewTable(field.Type))
		}
		t.inner[i].measure(d)
	}
}

func (t *Table) width() (n int) {
	if t.oneCell() {
		return 1
	}
	for _, inner := range t.inner {
		n += inner.width()
	}
	if t.typ.Elem != nil {
		return n * t.longest
	}
	return n
}

func (t *Table) oneCell() bool {
	return isScalar(t.typ) || t.typ.Elem != nil && t.inner != nil && t.longest > maxSpread/max(1, t.inner[0].width())
}

// Header appends the names of the columns.
func (t *Table) Header(cells []string, path string) []string {
	if t.oneCell() {
		return append(cells, AsText(cmp.Or(path, "data")))
	}
	for i := range t.longest {
		cells = t.inner[0].Header(cells, fmt.Sprintf("%s[%d]", path, i))
	}
	for i := 0; t.typ.Elem == nil && i < len(t.inner); i++ {
		cells = t.inner[i].Header(cells, spec.JoinPath(path, t.typ.Fields[i].Name))
	}
	return cells
}

// Row appends a payload's cells. Measure must have seen it.
func (t *Table) Row(cells []string, payload []byte) ([]string, error) {
	d := open(payload)
	if skip(d, t.typ); d.Finish() != nil {
		return nil, d.Err()
	}
	return t.row(cells, open(payload)), nil
}

func (t *Table) row(cells []string, d *cdr.Decoder) []string {
	switch {
	case t.typ.Kind == spec.String:
		return append(cells, AsText(readScalar(d, t.typ).Text))
	case isScalar(t.typ):
		v := readScalar(d, t.typ)
		return append(cells, plain(&v))
	case t.oneCell():
		return append(cells, string(JSON{}.value(nil, d, t.typ)))
	case t.typ.Elem != nil:
		end := len(cells) + t.width()
		for range count(d, t.typ) {
			cells = t.inner[0].row(cells, d)
		}
		return append(cells, make([]string, max(0, end-len(cells)))...)
	case len(t.typ.Fields) == 0:
		cdr.GetEmpty(d)
	}
	for _, inner := range t.inner {
		cells = inner.row(cells, d)
	}
	return cells
}

// AsText puts an apostrophe before text that a spreadsheet would take for a formula.
func AsText(text string) string {
	if trimmed := strings.TrimLeft(text, " \n"); trimmed != "" && strings.ContainsRune("=+-@\t\r＝＋－＠", []rune(trimmed)[0]) {
		return "'" + text
	}
	return text
}
