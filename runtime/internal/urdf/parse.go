package urdf

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// keptDepth reaches the elements within a joint.
const keptDepth = 3

// maxKept limits the elements down to keptDepth, and their attributes.
const maxKept = 200_000

type element struct {
	name       string
	pos        diag.Pos
	attributes []attribute
	children   []*element
}

type attribute struct {
	name, value string
	pos         diag.Pos
}

// parser turns XML into elements with positions. It stops at the first error, after which the rest means little.
type parser struct {
	*source
	list *diag.List
	root *element
	open []*element
	kept int
}

func parse(name, text string, list *diag.List) *element {
	if len(text) > MaxSize {
		list.Errorf(diag.WholeFile(name), "the URDF is larger than %d MiB", MaxSize>>20)
		return nil
	}
	p := &parser{source: newSource(name, text), list: list}
	decoder := xml.NewDecoder(strings.NewReader(p.text))
	// Whatever the declaration says, the text is UTF-8 by now.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for failed := list.Mark(); !failed(); {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		end := int(decoder.InputOffset())
		if errors.Is(err, io.EOF) {
			p.finish()
			break
		}
		if err != nil {
			p.malformed(err, max(start, end-1))
		}
		switch token := token.(type) {
		case xml.StartElement:
			p.start(token, start, end)
		case xml.EndElement:
			p.end(token, start, end)
		}
	}
	return p.root
}

func (p *parser) malformed(err error, offset int) {
	message := err.Error()
	if syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); isSyntax {
		message = syntax.Msg
	}
	d := p.list.Errorf(p.at(offset, offset), "the URDF is not well-formed XML: %s", message)
	if strings.Contains(message, "UTF-8") {
		d.Hintf("save the file as UTF-8")
	}
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

func (p *parser) start(token xml.StartElement, start, end int) {
	e := &element{name: qualified(token.Name)}
	e.pos = p.at(start+1, start+1+len(e.name))
	p.locate(e, token.Attr, start, end)
	if len(p.open) < keptDepth {
		p.kept += 1 + len(e.attributes)
	}
	switch {
	// Declarations of variables make no link or joint, so they may stay once their uses are replaced.
	case token.Name.Space == "xacro" && token.Name.Local != "arg" && token.Name.Local != "property":
		p.unexpanded(e.pos, "<"+e.name+">", "")
	case len(p.open) == maxDepth:
		p.list.Errorf(e.pos, "the URDF's elements are nested more than %d deep", maxDepth)
	case p.kept > maxKept:
		p.list.Errorf(e.pos, "the URDF has more than %d elements and attributes", maxKept)
	case p.root == nil:
		p.root = e
	case len(p.open) == 0:
		p.list.Errorf(e.pos, "<%s> follows the end of <%s>", e.name, p.root.name)
	case len(p.open) < keptDepth:
		parent := p.open[len(p.open)-1]
		parent.children = append(parent.children, e)
	}
	p.open = append(p.open, e)
	p.findSubstitution(e)
}

// locate finds the attributes' values in a tag's text. As that is well-formed, they are all that stands in quotes.
func (p *parser) locate(e *element, attributes []xml.Attr, offset, end int) {
	for _, a := range attributes {
		first := offset + strings.IndexAny(p.text[offset:end], `"'`) + 1
		last := first + strings.IndexByte(p.text[first:end], p.text[first-1])
		e.attributes = append(e.attributes, attribute{qualified(a.Name), a.Value, p.at(first, last)})
		offset = last + 1
	}
}

// findSubstitution looks only at what is read. Elsewhere, such as in a simulator's settings, "$(" may be meant to stay.
func (p *parser) findSubstitution(e *element) {
	inJoint := len(p.open) == keptDepth && p.open[1].name == "joint"
	isPart := len(p.open) == 2 && (e.name == "link" || e.name == "joint")
	if !inJoint && !isPart {
		return
	}
	for _, a := range e.attributes {
		if found := substitution(a.value); found != "" {
			p.unexpanded(a.pos, quote(a.value), "; or replace each "+quote(found)+" in the file by its value, which may be empty")
			return
		}
	}
}

// substitution returns a "${...}" or "$(...)" in a value, or "".
func substitution(value string) string {
	for _, marks := range [][2]string{{"${", "}"}, {"$(", ")"}} {
		if _, rest, found := strings.Cut(value, marks[0]); found {
			return marks[0] + strings.SplitAfterN(rest, marks[1], 2)[0]
		}
	}
	return ""
}

func (p *parser) unexpanded(pos diag.Pos, what, otherCure string) {
	p.list.Errorf(pos, "%s is xacro that was not expanded", what).
		Hintf("run `xacro %s > expanded.urdf`, with any arguments that it needs, and use that file%s", pos.FileName(), otherCure)
}

func (p *parser) end(token xml.EndElement, start, end int) {
	name := qualified(token.Name)
	if len(p.open) == 0 {
		p.list.Errorf(p.at(start, end), "</%s> closes nothing", name)
		return
	}
	last := p.open[len(p.open)-1]
	if last.name != name {
		p.list.Errorf(p.at(start, end), "found </%s> where <%s> is still open", name, last.name).Note(last.pos, "it begins here")
	}
	p.open = p.open[:len(p.open)-1]
}

func (p *parser) finish() {
	switch {
	case p.root == nil:
		p.list.Errorf(p.at(0, 0), "the file holds no <robot>, so it is no URDF")
	case len(p.open) > 0:
		last := p.open[len(p.open)-1]
		p.list.Errorf(last.pos, "the file ends before <%s> is closed", last.name)
	}
}
