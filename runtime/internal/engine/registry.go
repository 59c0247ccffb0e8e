package engine

import (
	"github.com/robogen/robogen/runtime/internal/engine/lifecycle"
	"github.com/robogen/robogen/runtime/internal/engine/ports"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/engine/service"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// registry finds what runs each of a system's leaves and ports. The system is described before it is configured,
// so some of these may never run.
type registry struct {
	leaves  map[*spec.Instance]*lifecycle.Leaf
	inputs  map[*spec.Port]*ports.Input
	outputs map[*spec.Port]*ports.Output
	servers map[*spec.Port]*service.Server
	clients map[*spec.Port]*service.Client

	goalServers map[*spec.Port]service.GoalServer
	goalClients map[*spec.Port]service.GoalClient
}

func newRegistry() registry {
	return registry{
		leaves:  map[*spec.Instance]*lifecycle.Leaf{},
		inputs:  map[*spec.Port]*ports.Input{},
		outputs: map[*spec.Port]*ports.Output{},
		servers: map[*spec.Port]*service.Server{},
		clients: map[*spec.Port]*service.Client{},

		goalServers: map[*spec.Port]service.GoalServer{},
		goalClients: map[*spec.Port]service.GoalClient{},
	}
}

// AddLeaf adds a leaf. reset gives its code a fresh struct.
func (r *registry) AddLeaf(instance *spec.Instance, code lifecycle.Code, reset func()) *lifecycle.Leaf {
	r.leaves[instance] = lifecycle.New(instance, code, reset)
	return r.leaves[instance]
}

// AddInput adds an input of a leaf. callback is the name of the method that the handler calls.
func (r *registry) AddInput(port *spec.Port, callback string, handler sample.Handler) *ports.Input {
	r.inputs[port] = r.leaves[port.Owner].Ports().AddInput(port, callback, handler)
	return r.inputs[port]
}

// AddDeadline gives an input the code to run when its deadline is missed. callback is the name of that method.
func (r *registry) AddDeadline(input *spec.Port, callback string, missed func() error) {
	r.inputs[input].SetDeadline(callback, missed)
}

// AddOutput adds an output of a leaf.
func (r *registry) AddOutput(port *spec.Port, kind *sample.Kind) *ports.Output {
	r.outputs[port] = r.leaves[port.Owner].Ports().AddOutput(port, kind)
	return r.outputs[port]
}

// AddServer adds a port at which a leaf provides a service.
func (r *registry) AddServer(port *spec.Port, kinds service.Kinds, callback string, handle service.Handler) {
	r.servers[port] = service.NewServer(r.leaves[port.Owner], port, kinds, callback, handle)
}

// AddClient adds a port at which a leaf requires a service.
func (r *registry) AddClient(port *spec.Port, kinds service.Kinds) *service.Client {
	r.clients[port] = service.NewClient(r.leaves[port.Owner], port, kinds)
	return r.clients[port]
}

// Leaf returns what runs an instance, or nil for a composite.
func (r *registry) Leaf(instance *spec.Instance) *lifecycle.Leaf { return r.leaves[instance] }

// Input returns a leaf's input.
func (r *registry) Input(port *spec.Port) *ports.Input { return r.inputs[port] }

// Server returns a port that provides a service.
func (r *registry) Server(port *spec.Port) *service.Server { return r.servers[port] }
