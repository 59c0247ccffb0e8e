// Package inspection is the HTTP API that a program serves with --inspect: its documents, who may ask for them,
// and a client.
package inspection

import (
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

// Graph is a system's structure, which is fixed for a run.
type Graph struct {
	Name string `json:"name"`
	// Instances start with the root, and a composite comes before its parts.
	Instances []Instance `json:"instances"`
	// Connections lead from leaf to leaf.
	Connections []Connection `json:"connections"`
	// Types holds the fields of each struct that an output carries, at any depth.
	Types map[string][]Field `json:"types"`
	// Frames are the fixed frames, as the model and the configuration place them, and Joints those of a URDF that move.
	Frames []spec.Frame `json:"frames,omitempty"`
	Joints []spec.Joint `json:"joints,omitempty"`
}

// Instance is a leaf or a composite.
type Instance struct {
	Path      string `json:"path"` // "" for the root
	Component string `json:"component"`
	Composite bool   `json:"composite,omitempty"`
	Hardware  bool   `json:"hardware,omitempty"`
	OnDemand  bool   `json:"on_demand,omitempty"`
	Disabled  bool   `json:"disabled,omitempty"`
	Membership

	Policy    spec.Policy   `json:"policy,omitempty"`
	Period    time.Duration `json:"period_ns,omitempty"`
	Tolerance time.Duration `json:"tolerance_ns,omitempty"`
	Thread    string        `json:"thread,omitempty"`

	// Inputs include the services that it provides, and Outputs those that it requires.
	Inputs  []Port `json:"inputs,omitempty"`
	Outputs []Port `json:"outputs,omitempty"`
	// Segments are a composite's connections as the model states them.
	Segments []Segment `json:"segments,omitempty"`
	// Machine is a leaf's state machine, if it has one.
	Machine *spec.Machine `json:"machine,omitempty"`
}

// Port is a port of an instance.
type Port struct {
	Name      string `json:"name"`
	Type      string `json:"type"` // of a sample, or else the service
	Service   bool   `json:"service,omitempty"`
	Action    bool   `json:"action,omitempty"` // Service is then set too
	Activates bool   `json:"activates,omitempty"`
	Latched   bool   `json:"latched,omitempty"`
	// Deadline is how long an input may go without a sample.
	Deadline time.Duration `json:"deadline_ns,omitempty"`
	// Transforms is "moving" or "static" for an input that feeds its leaf's frames.
	Transforms string `json:"transforms,omitempty"`
	AwaitFrame string `json:"await_frame,omitempty"`
	Membership
}

// Membership places an instance or a port in a bank, whose members follow each other. It is zero for any other.
type Membership struct {
	Bank string `json:"bank,omitempty"`
	Key  string `json:"key,omitempty"`
}

// Segment joins two ports within a composite.
type Segment struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// Connection leads from a leaf's output to a leaf's input, or from a required service to its provider.
type Connection struct {
	From     string        `json:"from"`
	To       string        `json:"to"`
	Type     string        `json:"type"`
	Service  bool          `json:"service,omitempty"`
	Action   bool          `json:"action,omitempty"` // Service is then set too
	Buffer   int           `json:"buffer,omitempty"`
	Overflow spec.Overflow `json:"overflow,omitempty"`
	// Latest means that the reader wants only the newest samples, so overflow is no loss.
	Latest    bool          `json:"latest,omitempty"`
	MinPeriod time.Duration `json:"min_period_ns,omitempty"`
	MaxRate   float64       `json:"max_rate_hz,omitempty"`
	MaxAge    time.Duration `json:"max_age_ns,omitempty"`
}

// Field is a field of a struct.
type Field struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Unit string `json:"unit,omitempty"`
}

// Describe returns a system's graph.
func Describe(name string, system *spec.System) Graph {
	g := Graph{Name: name, Connections: []Connection{}, Types: map[string][]Field{}}
	g.Frames = system.Root.Geometry.Frames
	g.Joints = system.Root.Geometry.Joints
	for instance := range system.Root.All() {
		g.Instances = append(g.Instances, describeInstance(instance))
		for _, output := range instance.Outputs {
			g.addType(output.Type)
		}
	}
	for _, r := range system.Routes {
		g.Connections = append(g.Connections, Connection{
			From: r.From.Path(), To: r.To.Path(), Type: r.From.Type.String(), Buffer: r.Buffer(), Overflow: r.Overflow(),
			Latest:    keepsLatest(r),
			MinPeriod: spec.OrZero(r.Link.MinPeriod), MaxRate: hertz(r.Link.MaxRate), MaxAge: spec.OrZero(r.Link.MaxAge),
		})
	}
	for _, r := range system.Calls {
		g.Connections = append(g.Connections, Connection{From: r.From.Path(), To: r.To.Path(), Type: r.From.Service.Name, Service: true, Action: r.From.IsAction()})
	}
	return g
}

// keepsLatest reports whether a route has room for no more than its reader would keep.
func keepsLatest(r *spec.Route) bool {
	kept := 1
	if !r.To.Activates() {
		kept = max(r.To.Input.History, 1)
	}
	return r.Overflow() == spec.DropOldest && r.Buffer() <= kept
}

func hertz(p spec.Period) float64 {
	if p.Interval > 0 {
		return 1 / p.Interval.Seconds()
	}
	return p.Rate
}

func describeInstance(i *spec.Instance) Instance {
	d := Instance{
		Path: i.Path, Component: i.Component, Composite: i.Composite, Hardware: i.Hardware, OnDemand: i.OnDemand,
		Disabled: !i.Enabled(), Thread: i.Thread(), Inputs: describePorts(i.Receivers()), Outputs: describePorts(i.Senders()),
		Membership: Membership(i.Membership), Machine: i.Machine,
	}
	if !i.Composite {
		if d.Policy, d.Tolerance = i.Policy(), spec.OrZero(i.Run.Tolerance); !i.Run.Period.IsZero() {
			d.Period = i.Run.Period.Due(1)
		}
		return d
	}
	starts := i.Receivers()
	for _, part := range i.Parts {
		starts = append(starts, part.Senders()...)
	}
	for _, port := range starts {
		for _, segment := range port.Leaving {
			d.Segments = append(d.Segments, Segment{segment.From.Path(), segment.To.Path()})
		}
	}
	return d
}

func describePorts(ports []*spec.Port) (described []Port) {
	for _, p := range ports {
		if p.Service != nil {
			described = append(described, Port{Name: p.Name, Type: p.Service.Name, Service: true, Action: p.IsAction(), Membership: Membership(p.Membership)})
		} else {
			port := Port{Name: p.Name, Type: p.Type.String(), Latched: p.Output.Latched, Membership: Membership(p.Membership)}
			if p.Input != nil && !p.Owner.Composite {
				port.Activates = p.Activates()
				port.Deadline = p.Input.Deadline
				port.Transforms = p.TransformKind()
				port.AwaitFrame = p.Input.AwaitFrame
			}
			described = append(described, port)
		}
	}
	return described
}

func (g *Graph) addType(t *spec.Type) {
	for t.Elem != nil {
		t = t.Elem
	}
	if len(t.Fields) == 0 || g.Types[t.Name] != nil {
		return
	}
	for _, field := range t.Fields {
		g.Types[t.Name] = append(g.Types[t.Name], Field{field.Name, field.Type.String(), field.Unit})
		g.addType(field.Type)
	}
}

// Outputs returns the data outputs of the leaves, which are what can be watched, each with its path as its name.
func (g *Graph) Outputs() (outputs []Port) {
	for _, instance := range g.Instances {
		for _, port := range instance.Outputs {
			if !instance.Composite && !port.Service {
				port.Name = spec.JoinPath(instance.Path, port.Name)
				outputs = append(outputs, port)
			}
		}
	}
	return outputs
}
