package wire

import (
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Service describes a service.
type Service[Req, Resp any] struct {
	Name     string
	Request  Type[Req]
	Response Type[Resp]
}

// NewService returns the description of a service.
func NewService[Req, Resp any](name string, request Type[Req], response Type[Resp]) Service[Req, Resp] {
	return Service[Req, Resp]{name, request, response}
}

// ServicePort is a port that provides a service or requires one.
type ServicePort[Req, Resp any] struct {
	port *spec.Port
	// Call calls the provider. Only a leaf's required port has it.
	Call func(Req) (Resp, error)
}

func (service Service[Req, Resp]) addTo(s *Scope, name string, provides bool) *ServicePort[Req, Resp] {
	described := spec.Service{Name: service.Name, Response: service.Response.Spec}
	return &ServicePort[Req, Resp]{port: s.inner().Instance().AddService(name, service.Request.Spec, described, provides)}
}

// Provide adds a port that provides a service to a leaf. callback is the name of handle, for messages.
func Provide[Req, Resp any](s *Scope, name string, service Service[Req, Resp], callback string, handle func(Req) (Resp, error)) *ServicePort[Req, Resp] {
	p := service.addTo(s, name, true)
	engine.NewServer(s.inner().Leaf(), p.port, service.Request, service.Response, callback, handle)
	return p
}

// Require adds a port that requires a service to a leaf.
func Require[Req, Resp any](s *Scope, name string, service Service[Req, Resp]) *ServicePort[Req, Resp] {
	p := service.addTo(s, name, false)
	p.Call = engine.NewClient(s.inner().Leaf(), p.port, service.Request, service.Response).Call
	return p
}

// BoundaryProvide adds a port that provides a service to a composite.
func BoundaryProvide[Req, Resp any](s *Scope, name string, service Service[Req, Resp]) *ServicePort[Req, Resp] {
	return service.addTo(s, name, true)
}

// BoundaryRequire adds a port that requires a service to a composite.
func BoundaryRequire[Req, Resp any](s *Scope, name string, service Service[Req, Resp]) *ServicePort[Req, Resp] {
	return service.addTo(s, name, false)
}

// Route joins two service ports, in the direction in which requests go.
func Route[Req, Resp any](s *Scope, from, to *ServicePort[Req, Resp], settings ...spec.Link) {
	s.join(from.port, to.port, settings)
}
