package wire

import (
	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/internal/engine"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// optional returns the settings that were given, or else none.
func optional[T any](given []T) (settings T) {
	if len(given) > 0 {
		return given[0]
	}
	return settings
}

// Input adds an input to a leaf. callback is the name of handle, for messages.
func Input[T any](s *Scope, name string, t Type[T], callback string, handle func(*rt.Msg[T]) error, settings ...spec.Input) *rt.Input[T] {
	port := s.inner().Instance().AddInput(name, t.Spec, optional(settings))
	return (*rt.Input[T])(engine.NewInput(s.inner().Leaf(), port, t, callback, handle))
}

// Output adds an output to a leaf.
func Output[T any](s *Scope, name string, t Type[T], settings ...spec.Output) *rt.Output[T] {
	port := s.inner().Instance().AddOutput(name, t.Spec)
	port.Output = optional(settings)
	return (*rt.Output[T])(engine.NewOutput(s.inner().Leaf(), port, t))
}

// BoundaryInput adds an input to a composite.
func BoundaryInput[T any](s *Scope, name string, t Type[T], settings ...spec.Input) *rt.Input[T] {
	return (*rt.Input[T])(engine.BoundaryInput[T](s.inner().Instance().AddInput(name, t.Spec, optional(settings))))
}

// BoundaryOutput adds an output to a composite.
func BoundaryOutput[T any](s *Scope, name string, t Type[T]) *rt.Output[T] {
	return (*rt.Output[T])(engine.BoundaryOutput[T](s.inner().Instance().AddOutput(name, t.Spec)))
}

// Connect joins a part's output to a part's input.
func Connect[T any](s *Scope, from *rt.Output[T], to *rt.Input[T], settings ...spec.Link) {
	s.join(outputSpec(from), inputSpec(to), settings)
}

// PassIn joins the composite's input to a part's input.
func PassIn[T any](s *Scope, from, to *rt.Input[T], settings ...spec.Link) {
	s.join(inputSpec(from), inputSpec(to), settings)
}

// PassOut joins a part's output to the composite's output.
func PassOut[T any](s *Scope, from, to *rt.Output[T], settings ...spec.Link) {
	s.join(outputSpec(from), outputSpec(to), settings)
}

// PassThrough joins the composite's input to its output.
func PassThrough[T any](s *Scope, from *rt.Input[T], to *rt.Output[T], settings ...spec.Link) {
	s.join(inputSpec(from), outputSpec(to), settings)
}

func (s *Scope) join(from, to *spec.Port, settings []spec.Link) {
	s.inner().Instance().Connect(from, to, optional(settings))
}

func inputSpec[T any](in *rt.Input[T]) *spec.Port { return engine.InputSpec((*engine.Input[T])(in)) }

func outputSpec[T any](out *rt.Output[T]) *spec.Port {
	return engine.OutputSpec((*engine.Output[T])(out))
}

// For the reason given in package rt, which a composite need not import.
var _ = engine.NewOutput[struct{}]
