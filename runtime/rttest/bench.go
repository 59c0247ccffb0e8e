package rttest

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/wire"
)

// bench is the rig's system while it is put together.
type bench struct {
	root, feeder, subject, sink *assembly.Scope
	paths
	diags *diag.List
	kinds *kinds
}

// idle is the code of the feeder and of the sink.
type idle struct{}

func (idle) Start() error { return nil }
func (idle) Step() error  { return nil }
func (idle) Stop() error  { return nil }

// build puts the system together, or fails the test with all the mistakes of its set-up.
func (r *Rig) build() *assembly.Assembly {
	r.t.Helper()
	diags := new(diag.List)
	c := config.New(diags)
	r.setParams(c, diags)
	for _, configure := range r.settings {
		configure(c)
	}
	a := assembly.Build(func(root *assembly.Scope) {
		b := r.newBench(root, diags)
		hardware := b.hardware()
		r.replaceParts(b)
		for _, join := range r.joins {
			join(b)
		}
		r.checkConsent(b, hardware)
	}, c)
	if diags.Failed() {
		r.t.Fatal(diags)
	}
	for _, s := range r.standIns {
		s.dropUnused(a.System)
	}
	return a
}

func (r *Rig) newBench(root *assembly.Scope, diags *diag.List) *bench {
	root.MakeComposite("Test")
	// The rig's own leaves must not share a path with the component.
	own := func(name string) *assembly.Scope {
		if name == r.name {
			name += "_"
		}
		return root.Part(name)
	}
	b := &bench{root: root, feeder: own("test"), subject: root.Part(r.name), sink: own("captured"), paths: paths{r.name}, diags: diags}
	b.feeder.MakeLeaf("Feeder", idle{}, nil)
	b.sink.MakeLeaf("Sink", idle{}, nil)
	r.subject((*wire.Scope)(b.subject))
	b.subject.Instance().Hardware = false // the test has named it
	b.kinds = kindsWithin(b.subject)
	return b
}

// setParams wires the component once beforehand, since parameters are given before their paths are known.
func (r *Rig) setParams(c *config.Config, diags *diag.List) {
	if len(r.sets) == 0 {
		return
	}
	draft := assembly.Build(func(root *assembly.Scope) {
		root.MakeComposite("Test")
		r.subject((*wire.Scope)(root.Part(r.name)))
	}, config.New(new(diag.List)))
	for _, assignment := range r.sets {
		if full, ok := r.assignment(draft, assignment, diags); ok {
			c.Set(full)
		}
	}
}

// hardware returns the full paths of the leaves that touch the world.
func (b *bench) hardware() (found []string) {
	for instance := range b.subject.Instance().All() {
		if instance.Hardware {
			found = append(found, instance.Path)
		}
	}
	return found
}

// checkConsent lets a test allow any of the model's hardware, and has it allow all that it has not replaced.
func (r *Rig) checkConsent(b *bench, modelled []string) {
	running := b.hardware()
	for _, path := range r.allowed {
		if members := b.members(path); len(members) > 0 && slices.Contains(modelled, members[0]) {
			running = slices.DeleteFunc(running, func(full string) bool { return slices.Contains(members, full) })
		} else if i := b.find(path, modelled, "hardware part", b.diags); i >= 0 {
			running = slices.DeleteFunc(running, func(full string) bool { return full == modelled[i] })
		}
	}
	if len(running) > 0 && !b.diags.Failed() {
		short := b.shorten(running)
		b.diags.Errorf(diag.Pos{}, "the test would drive hardware: %s", strings.Join(short, ", ")).
			Hintf("stand in for it with Replace(%q), or if that is safe call AllowHardware(%[1]q)", short[0])
	}
}
