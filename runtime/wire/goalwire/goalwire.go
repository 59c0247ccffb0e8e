// Package goalwire is package wire for the ports of actions. It stands apart so that only a program with actions
// links their code. As there, each generic function hands over at once to one that is never inlined.
//
// What a release has generated keeps working with it. Nothing is promised to other callers.
package goalwire

import (
	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/engine/action"
	"github.com/robogen/robogen/runtime/internal/engine/face"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// Action describes an action.
type Action[G, F, R any] struct {
	Name     string
	Goal     wire.Type[G]
	Feedback wire.Type[F]
	Result   wire.Type[R]
}

// NewAction returns the description of an action.
func NewAction[G, F, R any](name string, goal wire.Type[G], feedback wire.Type[F], result wire.Type[R]) Action[G, F, R] {
	return Action[G, F, R]{name, goal, feedback, result}
}

// None is the type of a feedback or a result that an action does not declare. As in ROS, it is sent as one byte.
var None = wire.Type[rt.None]{
	Spec:   spec.None(),
	Encode: func(e *cdr.Encoder, _ *rt.None) { cdr.PutEmpty(e) },
	Decode: func(d *cdr.Decoder, _ *rt.None) { cdr.GetEmpty(d) },
}

func kindsOf[G, F, R any](a *Action[G, F, R]) service.GoalKinds {
	return service.GoalKinds{Goal: sample.KindOf(&a.Goal), Feedback: sample.KindOf(&a.Feedback), Result: sample.KindOf(&a.Result)}
}

// Port is a port that provides an action or requires one.
type Port[G, F, R any] struct {
	port *spec.Port
	// Goal sends goals. Only a leaf's required port has it.
	Goal *rt.GoalPort[G]
}

// Provide adds a port that provides an action to a leaf. goName is what follows Accept and Cancel in the names of its
// methods, for messages.
func Provide[G, F, R any](s *wire.Scope, name string, a Action[G, F, R], goName string, accept, cancel func(*rt.Goal[G, F, R]) error, busy ...spec.Busy) *Port[G, F, R] {
	p := BoundaryProvide(s, name, a)
	addServer(s, p.port, kindsOf(&a), goName, action.ProviderCodeOf(accept, cancel), busy)
	return p
}

// Require adds a port that requires an action to a leaf. goName is what follows Feedback and Done in the names of its
// methods. feedback is nil where the action has none.
func Require[G, F, R any](s *wire.Scope, name string, a Action[G, F, R], goName string, feedback func(rt.Msg[F]) error, done func(rt.Result[R]) error) *Port[G, F, R] {
	p := BoundaryRequire(s, name, a)
	p.Goal = face.NewGoalPort[G](addClient(s, p.port, kindsOf(&a), goName, action.CallerCodeOf(feedback, done)))
	return p
}

// BoundaryProvide adds a port that provides an action to a composite.
func BoundaryProvide[G, F, R any](s *wire.Scope, name string, a Action[G, F, R]) *Port[G, F, R] {
	return &Port[G, F, R]{port: addPort(s, name, a.Name, a.Goal.Spec, a.Feedback.Spec, a.Result.Spec, true)}
}

// BoundaryRequire adds a port that requires an action to a composite.
func BoundaryRequire[G, F, R any](s *wire.Scope, name string, a Action[G, F, R]) *Port[G, F, R] {
	return &Port[G, F, R]{port: addPort(s, name, a.Name, a.Goal.Spec, a.Feedback.Spec, a.Result.Spec, false)}
}

// Route joins two action ports, in the direction in which goals go.
func Route[G, F, R any](s *wire.Scope, from, to *Port[G, F, R]) { route(s, from.port, to.port) }

//go:noinline
func addPort(s *wire.Scope, name, actionName string, goal, feedback, result *spec.Type, provides bool) *spec.Port {
	scope := (*assembly.Scope)(s)
	described := spec.Service{Name: actionName, Response: result, Action: &spec.Action{Feedback: feedback}}
	return scope.Instance().AddService(name, goal, described, provides).Enrol(scope.Key())
}

//go:noinline
func addServer(s *wire.Scope, port *spec.Port, kinds service.GoalKinds, goName string, code action.ProviderCode, busy []spec.Busy) {
	if len(busy) > 0 {
		port.Service.Action.Busy = busy[0]
	}
	program := (*assembly.Scope)(s).Program()
	program.AddGoalServer(port, action.NewServer(program.Leaf(port.Owner), port, kinds, goName, code))
}

//go:noinline
func addClient(s *wire.Scope, port *spec.Port, kinds service.GoalKinds, goName string, code action.CallerCode) face.GoalSender {
	program := (*assembly.Scope)(s).Program()
	client := action.NewClient(program.Leaf(port.Owner), port, kinds, goName, code)
	program.AddGoalClient(port, client)
	return client
}

//go:noinline
func route(s *wire.Scope, from, to *spec.Port) {
	(*assembly.Scope)(s).Instance().Connect(from, to, spec.Link{})
}
