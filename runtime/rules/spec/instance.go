package spec

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Instance is one use of a component in a system.
type Instance struct {
	Path      string // "" for the root
	Component string
	Composite bool
	Hardware  bool
	OnDemand  bool
	Disabled  bool
	Run       Run
	Parent    *Instance
	Parts     []*Instance
	Inputs    []*Port
	Outputs   []*Port
	Provides  []*Port
	Requires  []*Port
	Machine   *Machine  // nil without one
	Frames    *FrameUse // nil unless it is a leaf that looks up frames
	Geometry  Geometry  // the root's is the program's
	// RenamedFrom holds the former names of its ports and parts, by "input NAME", "part NAME" and so on.
	// That of a part may be a path, as FormerPath reads it.
	RenamedFrom map[string]string
	Pos         diag.Pos
	Membership
}

// Port is a port of an instance. Requests flow like samples, so a port that provides a service has an Input.
type Port struct {
	Owner   *Instance
	Name    string
	Type    *Type    // of a sample, or of a request
	Service *Service // nil on a data port
	Input   *Input   // nil on an output
	Output  Output
	Leaving []*Segment // the connections that start here
	Pos     diag.Pos
	Membership
}

// Service is what a service port has beside its request.
type Service struct {
	Name     string
	Response *Type
	Optional bool    // it may be required and not connected
	Action   *Action // nil unless it is an action
}

// Carries returns the name of a port's type or service. The two ends of a connection must agree on it.
func (p *Port) Carries() string {
	if p.IsAction() {
		return "the action " + p.Service.Name
	}
	if p.Service != nil {
		return "the service " + p.Service.Name
	}
	return p.Type.String()
}

// Segment is a connection as one composite states it.
type Segment struct {
	From, To *Port
	Within   *Instance
	Link     Link
	Pos      diag.Pos
}

// JoinPath returns the path of name within the instance at path.
func JoinPath(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

// AddPart adds an instance within i.
func (i *Instance) AddPart(name string) *Instance {
	part := &Instance{Path: JoinPath(i.Path, name), Parent: i}
	i.Parts = append(i.Parts, part)
	return part
}

// AddInput adds an input port.
func (i *Instance) AddInput(name string, t *Type, settings Input) *Port {
	port := &Port{Owner: i, Name: name, Type: t, Input: &settings}
	i.Inputs = append(i.Inputs, port)
	return port
}

// AddOutput adds an output port.
func (i *Instance) AddOutput(name string, t *Type) *Port {
	port := &Port{Owner: i, Name: name, Type: t}
	i.Outputs = append(i.Outputs, port)
	return port
}

// AddService adds a port that provides a service, or requires it.
func (i *Instance) AddService(name string, request *Type, service Service, provides bool) *Port {
	port := &Port{Owner: i, Name: name, Type: request, Service: &service}
	if provides {
		port.Input, i.Provides = new(Input), append(i.Provides, port)
	} else {
		i.Requires = append(i.Requires, port)
	}
	return port
}

// Senders returns the ports at which connections between leaves start, and Receivers those at which they end.
func (i *Instance) Senders() []*Port { return slices.Concat(i.Outputs, i.Requires) }

// Receivers is described with Senders.
func (i *Instance) Receivers() []*Port { return slices.Concat(i.Inputs, i.Provides) }

// Connect adds a connection that the composite i states.
func (i *Instance) Connect(from, to *Port, link Link) *Segment {
	segment := &Segment{From: from, To: to, Within: i, Link: link}
	from.Leaving = append(from.Leaving, segment)
	return segment
}

// All yields i and every instance within it, in model order.
func (i *Instance) All() iter.Seq[*Instance] {
	return func(yield func(*Instance) bool) { i.walk(yield) }
}

func (i *Instance) walk(yield func(*Instance) bool) bool {
	return yield(i) && !slices.ContainsFunc(i.Parts, func(part *Instance) bool { return !part.walk(yield) })
}

// Name returns i's path, or the component's name for the root, whose path is empty.
func (i *Instance) Name() string { return cmp.Or(i.Path, i.Component) }

// InputNames returns the names of i's inputs, with a bank's in place of its members'.
func (i *Instance) InputNames() []string {
	names := make([]string, len(i.Inputs))
	for n, port := range i.Inputs {
		names[n] = port.Declared()
	}
	return slices.Compact(names)
}

// Policy returns a leaf's policy, named or implied.
func (i *Instance) Policy() Policy {
	if len(i.Inputs) == 0 && !i.Run.Period.IsZero() {
		return cmp.Or(i.Run.Policy, Periodic)
	}
	return cmp.Or(i.Run.Policy, FIFO)
}

// Thread returns the thread that i or the nearest composite around it names, or "" for a thread of its own.
func (i *Instance) Thread() string {
	if i.Run.Thread != "" || i.Parent == nil {
		return i.Run.Thread
	}
	return i.Parent.Thread()
}

// Enabled reports whether neither i nor a composite around it is disabled.
func (i *Instance) Enabled() bool { return !i.Disabled && (i.Parent == nil || i.Parent.Enabled()) }

// Paths returns i's path, and then those that it had before parts were renamed or moved.
func (i *Instance) Paths() []string {
	if i.Parent == nil {
		return []string{""}
	}
	return i.Parent.PathsOf("part", i.OwnName())
}

// PathsOf is Paths for a port or a part of i.
func (i *Instance) PathsOf(kind, name string) (paths []string) {
	const most = 64 // each renamed level doubles them
	for _, path := range i.Paths() {
		paths = append(paths, JoinPath(path, name))
		if old, ok := FormerPath(path, i.RenamedFrom[kind+" "+name]); ok {
			paths = append(paths, old)
		}
	}
	return paths[:min(len(paths), most)]
}

// FormerPath returns the path that a renamed_from names, seen from the instance at within. Each leading "../" goes
// out of one composite. It reports false for an empty one, and for one that leads out of the root.
func FormerPath(within, renamedFrom string) (path string, ok bool) {
	rest, outwards := strings.CutPrefix(renamedFrom, "../")
	switch {
	case rest == "" || outwards && within == "":
		return "", false
	case outwards:
		return FormerPath(within[:max(strings.LastIndex(within, "."), 0)], rest)
	}
	return JoinPath(within, rest), true
}

func (i *Instance) depth() int {
	if i.Parent == nil {
		return 0
	}
	return i.Parent.depth() + 1
}

// Path returns the port's path, such as "safety.guard.scan".
func (p *Port) Path() string { return JoinPath(p.Owner.Path, p.Name) }

// Activates reports whether a sample on the leaf input p can cause an activation.
func (p *Port) Activates() bool {
	run := p.Owner.Run
	switch p.Owner.Policy() {
	case Triggered:
		return run.Trigger == "" || p.AnswersTo(run.Trigger)
	case Synchronized:
		return run.Sync == nil && !p.FeedsFrames() || slices.ContainsFunc(run.Sync, p.AnswersTo)
	case Periodic:
		return false
	default:
		return true
	}
}

// Synchronized reports whether the leaf input p takes part in sets.
func (p *Port) Synchronized() bool { return p.Owner.Policy() == Synchronized && p.Activates() }
