// Package metamodel reads a model's YAML files and returns the model checked and resolved, with its Go
// names settled. A model that it accepts generates code that compiles.
//
// What v0.1.0 exported stays. The names added since are for robogen's own use, and may change in any release.
package metamodel

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Model is a checked model. Its lists are in file order, with imports first.
type Model struct {
	Named
	File       string // the path that it was loaded from
	IsLibrary  bool
	Uses       []*Use
	Output     string      // the output folder, as a path from the working directory
	Transport  string      // "nats" where the program can be split, or else ""
	ROS2       bool        // the program links the bridge to ROS 2
	Datatypes  []*Datatype // its own, then the ROS types that it reaches
	Services   []*Service
	Actions    []*Action
	Components []*Component
	Root       *Component   // nil in a library, and in a model without components
	System     *spec.System // the root, flattened
	// Geometry holds its fixed frames and the joints of its URDFs. Those of a library serve only its own tests.
	Geometry spec.Geometry
	// References are the places that name a datatype, service, action or component of the model or of a library.
	References []Reference

	snapshot *rules.Node // of a library, for its manifest
}

// Reference is a place that names something.
type Reference struct {
	Pos diag.Pos
	To  *Named
}

// Named is what everything with a name has.
type Named struct {
	Name        string
	GoName      string
	OwnGoName   bool // whether go_name gave it
	Doc         string
	RenamedFrom string
	Pos         diag.Pos
	// RenamedFromPos is the place of the old name.
	RenamedFromPos diag.Pos
}

// Imported reports whether n has a prefix, and so comes from elsewhere.
func (n *Named) Imported() bool { return strings.Contains(n.Name, "/") }

// Naming returns n. It lets generic code reach the name of anything that embeds one.
func (n *Named) Naming() *Named { return n }

// Component is a leaf or a composite.
type Component struct {
	Named
	Package     string   // the name of its Go package and folder
	Library     *Library // nil for one of the model's own
	Hardware    bool
	OnDemand    bool
	Run         spec.Run
	Params      []*Field
	Inputs      []*Port
	Outputs     []*Port
	Provides    []*Port
	Requires    []*Port
	Parts       []*Part
	Connections []*Connection
	Machine     *Machine       // nil without one
	Frames      *spec.FrameUse // nil unless it is a leaf that looks up frames

	node *rules.Node
	// incomplete means that some of it could not be read, so a name that it lacks is no further mistake.
	incomplete bool
	composite  bool
	badRun     bool
}

// IsLeaf reports whether c has no parts.
func (c *Component) IsLeaf() bool { return !c.composite }

// Tunable reports whether any of c's parameters can change while the program runs.
func (c *Component) Tunable() bool {
	return slices.ContainsFunc(c.Params, func(param *Field) bool { return param.Tunable })
}

// senders and receivers are in the order of the methods of spec.Instance with those names.
func (c *Component) senders() []*Port   { return slices.Concat(c.Outputs, c.Requires) }
func (c *Component) receivers() []*Port { return slices.Concat(c.Inputs, c.Provides) }

// Port is an input, an output, or a port that provides or requires a service or an action.
type Port struct {
	Named
	Kind     Kind
	Type     *Type       // of a sample, a request or a goal
	Service  *Service    // nil on any other port
	Action   *Action     // likewise
	Busy     spec.Busy   // of a port that provides an action
	Input    *spec.Input // nil unless samples or requests come in
	Output   spec.Output
	Optional bool  // of a port that requires a service or an action
	Bank     *Bank // nil for a single port

	offset int // how many ports of its kind come before it in an instance, where members count
}

// in returns what the port, or its member with a key, has become in an instance.
func (p *Port) in(instance *spec.Instance, key string) *spec.Port {
	ports := instance.Requires
	switch p.Kind {
	case KindInput:
		ports = instance.Inputs
	case KindOutput:
		ports = instance.Outputs
	case KindProvides:
		ports = instance.Provides
	}
	return ports[p.offset+p.Bank.place(key)]
}

// addTo adds the port, or its member with a key, to an instance.
func (p *Port) addTo(instance *spec.Instance, key string) (added *spec.Port) {
	var t *spec.Type
	var service spec.Service
	if p.Type != nil {
		t = p.Type.Spec
	}
	if p.Service != nil {
		service = spec.Service{Name: p.Service.SpecName, Response: p.Service.Response.Spec}
	}
	if p.Action != nil {
		service = p.Action.describe(p.Busy)
	}
	switch service.Optional = p.Optional || p.Type == nil; p.Kind {
	case KindInput:
		added = instance.AddInput(p.Name, t, *p.Input)
	case KindOutput:
		added = instance.AddOutput(p.Name, t)
	default:
		added = instance.AddService(p.Name, t, service, p.Kind == KindProvides)
	}
	added.Pos, added.Output = p.Pos, p.Output
	return added.Enrol(key)
}

// Part is an instance of a component within a composite.
type Part struct {
	Named
	Component *Component
	Run       spec.Run // what it overrides
	Arguments []*Argument
	Bank      *Bank // nil for a single part
	// MemberArguments holds, by key, what stands under it. They win over Arguments.
	MemberArguments map[string][]*Argument

	typePos   diag.Pos
	formerPos diag.Pos
	badRun    bool
}

// Argument sets a part's parameter, to a value or to a parameter of the composite.
type Argument struct {
	Param *Field
	Value *spec.Value
	From  *Field
	Pos   diag.Pos

	fields *[]*Field // behind a pointer, so that arguments can be compared
}

// Fields lead from the parameter From to the field that is passed, as in $pose.position.x.
func (a *Argument) Fields() []*Field {
	if a.fields == nil {
		return nil
	}
	return *a.fields
}

func (a *Argument) addField(field *Field) { a.fields = new(append(a.Fields(), field)) }

// Source returns what follows the dollar sign of an argument that passes a parameter down.
func (a *Argument) Source() string {
	return strings.Join(append([]string{a.From.Name}, names(a.Fields())...), ".")
}

// Connection joins two ports within a composite.
type Connection struct {
	From, To End
	Link     spec.Link
	Pos      diag.Pos
}

// End is one end of a connection.
type End struct {
	Part *Part // nil for the composite's own port
	Port *Port
	// These choose one member of a bank of parts, or of ports. Without one, the end stands for all.
	PartKey, PortKey string
}

func (e End) String() string {
	port := spec.MemberName(e.Port.Name, e.PortKey)
	if e.Part == nil {
		return port
	}
	return spec.MemberName(e.Part.Name, e.PartKey) + "." + port
}

type named interface{ Naming() *Named }

func names[T named](items []T) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = item.Naming().Name
	}
	return list
}

func find[T named](items []T, name string) (found T) {
	for _, item := range items {
		if item.Naming().Name == name {
			return item
		}
	}
	return found
}
