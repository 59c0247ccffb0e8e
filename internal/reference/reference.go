// Package reference describes a model in Markdown.
//
// A page has a section for each kind of declaration, and an entry in it for each that the model has or reaches in
// a library. A new kind needs a section, and a method like page.service that returns its entry. Something new
// within a component needs one more block in page.describeComponent.
package reference

import (
	"fmt"
	"slices"

	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/metamodel"
)

type page struct {
	model                                    *metamodel.Model
	components, datatypes, services, actions section

	entries map[*metamodel.Named]*entry
	queue   []*entry // those whose links have yet to be followed
	current *entry   // the one whose links are being followed
}

type section struct {
	title   string
	entries []*entry
}

// entry is a declaration's place on the page.
type entry struct {
	title, anchor string
	named         *metamodel.Named
	describe      func() []markup
	users         []*entry
}

// Markdown returns the reference of a model. A library's import path may be "" where it is not known.
func Markdown(model *metamodel.Model, importPath string) string {
	p := &page{
		model: model, entries: map[*metamodel.Named]*entry{},
		components: section{title: "Components"}, datatypes: section{title: "Datatypes"}, services: section{title: "Services"},
		actions: section{title: "Actions"},
	}
	p.collect()
	p.settleAnchors()
	blocks := slices.Concat([]markup{"# " + text(model.Name)}, prose(model.Doc), p.overview(importPath))
	for _, s := range p.sections() {
		blocks = append(blocks, "## "+text(s.title))
		for _, e := range s.entries {
			blocks = append(blocks, e.blocks()...)
		}
	}
	blocks = append(blocks, p.geometry()...)
	return string(join("\n\n", blocks...)) + "\n"
}

func (p *page) sections() []*section {
	return slices.DeleteFunc([]*section{&p.components, &p.datatypes, &p.services, &p.actions}, func(s *section) bool { return len(s.entries) == 0 })
}

// collect enters the model's declarations, and then all that their descriptions link to.
func (p *page) collect() {
	if p.model.Root != nil {
		p.component(p.model.Root)
	}
	for _, c := range p.model.Components {
		p.component(c)
	}
	for _, d := range p.model.Datatypes {
		p.datatype(d)
	}
	for _, s := range p.model.Services {
		p.service(s)
	}
	for _, a := range p.model.Actions {
		p.action(a)
	}
	for len(p.queue) > 0 {
		p.current = p.queue[0]
		p.queue = p.queue[1:]
		p.current.describe()
	}
	p.current = nil
}

// enter returns a declaration's entry, which it adds to a section the first time.
func (p *page) enter(s *section, n *metamodel.Named, from *metamodel.Library, describe func() []markup) *entry {
	e := p.entries[n]
	if e == nil {
		e = &entry{title: p.nameOf(n, from), named: n, describe: describe}
		p.entries[n] = e
		s.entries = append(s.entries, e)
		p.queue = append(p.queue, e)
	}
	if p.current != nil && (len(e.users) == 0 || e.users[len(e.users)-1] != p.current) {
		e.users = append(e.users, p.current)
	}
	return e
}

// nameOf spells a name as the model would.
func (p *page) nameOf(n *metamodel.Named, from *metamodel.Library) string {
	if from == nil || from.Model == p.model || n.Imported() {
		return n.Name
	}
	for _, use := range p.model.Uses {
		if use.Library == from {
			return use.Prefix + "/" + n.Name
		}
	}
	return from.Name + "/" + n.Name
}

// settleAnchors numbers the headings that would share an anchor, as renderers do.
func (p *page) settleAnchors() {
	taken := map[string]bool{}
	anchor := func(heading string) string {
		free := slug(heading)
		for n := 1; taken[free]; n++ {
			free = fmt.Sprint(slug(heading), "-", n)
		}
		taken[free] = true
		return free
	}
	anchor(p.model.Name)
	for _, s := range p.sections() {
		anchor(s.title)
		for _, e := range s.entries {
			e.anchor = anchor(e.title)
		}
	}
}

func (p *page) overview(importPath string) (blocks []markup) {
	switch m := p.model; {
	case m.IsLibrary:
		blocks = append(blocks, join(" ", "A library.",
			when(importPath == stdlib.Path, "It comes with robogen, and a model takes it with "+code("use: "+stdlib.Name)+"."),
			when(importPath != "", "Its import path is "+code(importPath)+"."),
			"In a model that uses it, its names have the prefix "+code(m.Name+"/")+"."))
	case m.Root != nil:
		blocks = append(blocks, "A program, whose root is "+p.component(m.Root).link()+".")
	}
	libraries := newTable("Library that it uses", "Prefix", "Description")
	for _, use := range p.model.Uses {
		libraries.add(code(stdlib.UseName(use.ImportPath)), code(use.Prefix), text(use.Doc))
	}
	contents := newTable("Component", "Description")
	for _, e := range p.components.entries {
		contents.add(e.link(), text(emptyLine.Split(e.named.Doc, 2)[0]))
	}
	blocks = append(blocks, libraries.markup(), contents.markup())
	for _, s := range p.sections() {
		if s != &p.components {
			blocks = append(blocks, text(s.title)+": "+links(s.entries)+".")
		}
	}
	return blocks
}

func (e *entry) blocks() []markup {
	return slices.Concat([]markup{"### " + text(e.title)}, prose(e.named.Doc), e.describe(), []markup{
		when(e.named.RenamedFrom != "", "It was called "+code(e.named.RenamedFrom)+"."),
		when(len(e.users) > 0, "Used by "+links(e.users)+"."),
	})
}

func (e *entry) link() markup { return "[" + text(e.title) + "](#" + markup(e.anchor) + ")" }

func links(entries []*entry) markup {
	var all []markup
	for _, e := range entries {
		all = append(all, e.link())
	}
	return join(", ", all...)
}
