package rosexport

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/roslayout"
)

// writer writes one part of a definition.
type writer struct {
	*exporter
	body      strings.Builder
	message   *roslayout.Message
	pos       diag.Pos
	constants map[string]bool
}

func (e *exporter) text(d *definition) string {
	var parts []string
	for i, part := range d.parts {
		w := &writer{exporter: e, message: part, pos: d.about.Pos, constants: map[string]bool{}}
		doc := ""
		if declared := e.datatypes[part.Type.Name]; declared != nil && d.folder != "msg" && len(part.Fields) > 0 {
			doc = declared.Doc
		}
		if i == 0 {
			doc = strings.TrimSpace(d.about.Doc + "\n" + doc)
		}
		parts = append(parts, w.part(doc))
	}
	return strings.Join(parts, "---\n")
}

func (w *writer) part(doc string) string {
	for _, c := range w.message.Constants {
		w.constant(c, named(w.datatypes[w.message.Type.Name].Constants, c.Declared))
	}
	for _, field := range w.message.Fields {
		w.writeField(field)
	}
	body := w.body.String()
	// The comments before the first empty line are about the whole.
	if doc != "" || strings.HasPrefix(body, "#") {
		return comment(doc) + "\n" + body
	}
	return body
}

func (w *writer) writeField(field roslayout.Field) {
	for _, member := range field.Members {
		about := new(metamodel.Field)
		members := w.datatypes[member.Value.Type.Name].Members
		about.Named = members[slices.IndexFunc(members, func(m *metamodel.Member) bool { return m.Name == member.Declared })].Named
		w.constant(member, about)
	}
	about := w.field(w.message, field.Declared.Name)
	line := field.Type + " " + field.Name
	doc := about.Doc
	if about.Default != nil && !isEmpty(about.Default) {
		if value, ok := spell(about.Default); ok {
			line += " " + value
		} else {
			doc = strings.TrimSpace(doc + "\nIts default in the model: " + about.Default.String())
			w.omit(about, "the default of %s is exported only as a comment, since a .msg file cannot hold it")
		}
	}
	w.entry(doc, line, about.Unit)
}

// constant mends a name where it must, since constants are no part of a layout.
func (w *writer) constant(c roslayout.Constant, about *metamodel.Field) {
	name := strings.ToUpper(roslayout.FieldName(c.Name))
	value, ok := spell(c.Value)
	switch {
	case !ok:
		w.omit(about, "the constant %s is not exported, since a .msg file cannot hold its value")
	case w.constants[name] || name == "NULL" || name == "EOF":
		w.omit(about, "the constant %s is not exported, since "+name+" has a meaning already")
	default:
		w.constants[name] = true
		w.entry(about.Doc, c.Type+" "+name+"="+value, about.Unit)
	}
}

func (w *writer) omit(about *metamodel.Field, format string) {
	w.Warnf(about.Pos.Or(w.pos), format, about.Name)
}

func (w *writer) entry(doc, line, unit string) {
	above := comment(doc)
	unit = strings.Join(strings.Fields(harmless(unit)), " ")
	switch {
	case unit == "":
	case above == "":
		line += "  # [" + unit + "]"
	default:
		above = strings.TrimSuffix(above, "\n") + " [" + unit + "]\n"
	}
	w.body.WriteString(above + line + "\n")
}

// field returns a field's declaration, or an empty one for "data" in a wrapper.
func (e *exporter) field(m *roslayout.Message, name string) *metamodel.Field {
	if declared := e.datatypes[m.Type.Name]; declared != nil {
		return named(declared.Fields, name)
	}
	return new(metamodel.Field)
}

func named(fields []*metamodel.Field, name string) *metamodel.Field {
	if i := slices.IndexFunc(fields, func(f *metamodel.Field) bool { return f.Name == name }); i >= 0 {
		return fields[i]
	}
	return new(metamodel.Field)
}
