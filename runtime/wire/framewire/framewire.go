// Package framewire is package wire for frames. It stands apart so that only a program with frames links their code.
// As there, each generic function hands over at once to one that is never inlined.
//
// What a release has generated keeps working with it. Nothing is promised to other callers.
package framewire

import (
	"strings"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/frames"
	"github.com/robogen/robogen/runtime/internal/assembly"
	"github.com/robogen/robogen/runtime/internal/engine/face"
	"github.com/robogen/robogen/runtime/internal/engine/sample"
	"github.com/robogen/robogen/runtime/internal/tracker"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules/geometry"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// Geometry gives the system that s is in its model's fixed frames and joints.
//
//go:noinline
func Geometry(s *wire.Scope, g spec.Geometry) {
	scope := (*assembly.Scope)(s)
	scope.Instance().Top().Geometry = g
	scope.Config().AllowURDF(geometry.FromURDF)
}

// Leaf gives a leaf its frames. Feed and Await follow.
//
//go:noinline
func Leaf(s *wire.Scope, use spec.FrameUse) *frames.Tree {
	scope := (*assembly.Scope)(s)
	scope.Instance().Frames = &use
	scope.Config().AllowURDF(geometry.FromURDF)
	leaf := scope.Program().Leaf(scope.Instance())
	t := tracker.New(leaf)
	leaf.Ports().SetFrames(t)
	return (*frames.Tree)(t)
}

// Add takes one transform: where child lies in parent.
type Add func(parent, child string, stamp rt.Time, at pose.Transform)

// Feed tells how to read an input that the leaf's frames name.
func Feed[T any](s *wire.Scope, in *rt.Input[T], read func(*T, Add)) {
	feed(s, (*face.Input)(in), func(msg any, add Add) { read(&msg.(*rt.Msg[T]).Data, add) })
}

//go:noinline
func feed(s *wire.Scope, in *face.Input, read func(msg any, add Add)) {
	scope := (*assembly.Scope)(s)
	t := scope.Program().Leaf(scope.Instance()).Ports().Frames().(*tracker.Tracker)
	add := t.Add
	if in.Spec().FeedsStaticFrames() {
		add = t.AddStatic
	}
	scope.Program().Input(in.Spec()).FeedFrames(transforms{tracker: t, read: read, add: add})
}

// transforms implements ports.Transforms.
type transforms struct {
	tracker *tracker.Tracker
	read    func(msg any, add Add)
	add     Add
}

func (t transforms) Absorb(c *sample.Cell) {
	t.tracker.From(c.Source())
	t.read(c.Msg, t.add)
}

func (t transforms) Subject(c *sample.Cell) string {
	var children []string
	t.read(c.Msg, func(_, child string, _ rt.Time, _ pose.Transform) { children = append(children, child) })
	return strings.Join(children, " ")
}

// Await has an input hold each sample back until the frame in its header can be looked up from a frame, unless that is "".
func Await[T any](s *wire.Scope, in *rt.Input[T], frame string, header func(*T) (string, rt.Time)) {
	await(s, (*face.Input)(in), frame, func(msg any) (string, rt.Time) { return header(&msg.(*rt.Msg[T]).Data) })
}

//go:noinline
func await(s *wire.Scope, in *face.Input, frame string, header func(msg any) (string, rt.Time)) {
	in.Spec().Input.AwaitFrame = frame
	if frame != "" {
		(*assembly.Scope)(s).Program().Input(in.Spec()).AwaitFrame(func(c *sample.Cell) (string, rt.Time) { return header(c.Msg) })
	}
}
