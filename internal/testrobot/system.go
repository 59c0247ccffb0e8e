// Package testrobot is a small system for the tests of what shows a running program. It has what the examples lack:
// text, images, a leaf that fails and a connection that stalls.
package testrobot

import (
	"bytes"
	"errors"
	"time"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

// Period is that of the beacon and of the camera.
const Period = 10 * time.Millisecond

// System has the leaves beacon, camera, gauge and clog.
var System = app.System{Name: "robot", Wire: wireRobot}

func wireRobot(s *wire.Scope) {
	s.Composite("Robot")
	wire.Params(s, new(struct{ Size int32 }), []spec.Field{{Name: "size", Type: wire.Int32.Spec}})
	b := wireBeacon(s.Part("beacon"))
	wireCamera(s.Part("camera"))
	wire.Connect(s, b.level, wireGauge(s.Part("gauge")))
	wire.Connect(s, b.level, wireClog(s.Part("clog")), spec.Link{Buffer: 4})
}

type inert struct{}

func (inert) Start() error { return nil }
func (inert) Step() error  { return nil }
func (inert) Stop() error  { return nil }

type beaconParams struct {
	Level  float64
	Every  int32
	Note   string
	Serial int32
}

// beacon writes its parameters at every nth tick.
type beacon struct {
	inert
	params beaconParams
	ticks  int32
	level  *rt.Output[float64]
	note   *rt.Output[string]
}

func (b *beacon) Step() error {
	if b.ticks++; b.ticks%b.params.Every == 0 {
		b.level.Write(b.params.Level)
		b.note.Write(b.params.Note)
	}
	return nil
}

func wireBeacon(s *wire.Scope) *beacon {
	b := &beacon{params: beaconParams{Level: 1.5, Every: 1, Note: "hello"}}
	s.Leaf("Beacon", b, func() {})
	s.Run(spec.Run{Period: spec.Every(Period)})
	b.level, b.note = wire.Output(s, "level", wire.Float64), wire.Output(s, "note", wire.String)
	wire.Params(s, &b.params, []spec.Field{
		{Name: "level", Type: wire.Float64.Spec, Min: "0", Max: "10", Unit: "m", Tunable: true},
		{Name: "every", Type: wire.Int32.Spec, Min: "1", Tunable: true},
		{Name: "note", Type: wire.String.Spec, Tunable: true},
		{Name: "serial", Type: wire.Int32.Spec},
	})
	wire.Tunable(s, &b.params, func(beaconParams) error {
		if b.params.Level == 7 {
			return errors.New("seven is unlucky")
		}
		return nil
	})
	return b
}

// wireGauge adds a leaf that doubles what it gets, and fails with its parameter as long as that is set.
func wireGauge(s *wire.Scope) *rt.Input[float64] {
	params := new(struct{ Complaint string })
	s.Leaf("Gauge", inert{}, func() {})
	s.Run(spec.Run{OnError: spec.Continue})
	double := wire.Output(s, "double", wire.Float64)
	wire.Params(s, params, []spec.Field{{Name: "complaint", Type: wire.String.Spec, Tunable: true}})
	wire.Tunable(s, params, func(struct{ Complaint string }) error { return nil })
	return wire.Input(s, "level", wire.Float64, "OnLevel", func(msg *rt.Msg[float64]) error {
		if params.Complaint != "" {
			return errors.New(params.Complaint)
		}
		double.Write(2 * msg.Data)
		return nil
	})
}

// wireClog adds a leaf whose trigger never comes.
func wireClog(s *wire.Scope) *rt.Input[float64] {
	ignore := func(*rt.Msg[float64]) error { return nil }
	s.Leaf("Clog", inert{}, func() {})
	s.Run(spec.Run{Policy: spec.Triggered, Trigger: "never"})
	wire.Input(s, "never", wire.Float64, "OnNever", ignore, spec.Input{Optional: true})
	return wire.Input(s, "level", wire.Float64, "OnLevel", ignore)
}

// Side is the width and the height of the camera's images, which are all red.
const Side = 128

var imageType = wire.Type[[]uint8]{
	Spec: &spec.Type{Kind: spec.Struct, Name: "Image", Fields: []spec.Field{
		{Name: "width", Type: wire.Uint32.Spec}, {Name: "height", Type: wire.Uint32.Spec},
		{Name: "encoding", Type: wire.String.Spec}, {Name: "data", Type: wire.List(wire.Uint8).Spec},
	}},
	Encode: func(e *cdr.Encoder, pixels *[]uint8) {
		cdr.PutAll(e, []uint32{Side, Side})
		cdr.PutString(e, "bgr8")
		cdr.PutLen(e, len(*pixels))
		cdr.PutAll(e, *pixels)
	},
}

type camera struct {
	inert
	pixels []uint8
	image  *rt.Output[[]uint8]
}

func (c *camera) Step() error {
	c.image.Write(c.pixels)
	return nil
}

func wireCamera(s *wire.Scope) {
	c := &camera{pixels: bytes.Repeat([]uint8{0, 0, 255}, Side*Side)}
	s.Leaf("Camera", c, func() {})
	s.Run(spec.Run{Period: spec.Every(Period)})
	s.OnDemand()
	c.image = wire.Output(s, "image", imageType)
}
