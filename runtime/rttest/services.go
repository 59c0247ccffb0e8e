package rttest

import (
	"slices"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

func portNamed(ports []*spec.Port, name string) *spec.Port {
	return ports[slices.IndexFunc(ports, func(port *spec.Port) bool { return port.Name == name })]
}

// NewCaller returns a function that calls a service that the component provides. It is for generated code.
func NewCaller[Req, Resp any](r *Rig, name string, service wire.Service[Req, Resp]) func(Req) (Resp, error) {
	var client *engine.Client[Req, Resp]
	r.joins = append(r.joins, func(b *bench) {
		to := portNamed(b.subject.Instance().Provides, name)
		from := b.feeder.Instance().AddService(name, to.Type, *to.Service, false)
		client = engine.NewClient(b.feeder.Leaf(), from, service.Request, service.Response)
		b.root.Instance().Connect(from, to, spec.Link{})
	})
	return func(request Req) (response Resp, err error) {
		r.t.Helper()
		err = rt.ErrUnavailable
		r.do(func() { response, err = client.Call(request) })
		return response, err
	}
}

// NewProvider has *serve answer the component's calls to a service that it requires. If that is nil when the
// component starts, the service is unavailable. It is for generated code.
func NewProvider[Req, Resp any](r *Rig, name string, service wire.Service[Req, Resp], serve *func(Req) (Resp, error)) {
	r.joins = append(r.joins, func(b *bench) {
		if *serve == nil {
			return
		}
		from := portNamed(b.subject.Instance().Requires, name)
		to := b.sink.Instance().AddService(name, from.Type, *from.Service, true)
		engine.NewServer(b.sink.Leaf(), to, service.Request, service.Response, "the test's "+name, func(request Req) (Resp, error) {
			return (*serve)(request)
		})
		b.root.Instance().Connect(from, to, spec.Link{})
	})
}
