package metamodel_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/spec"
)

const example = `
name: example
datatypes:
  Mode: {enum: [y, on, NO, null]}
  Meters: {alias: Float64}
  Scan:
    fields:
      ranges: float32[<=8]
      reach: {type: Meters, default: 1}
      mode: {type: Mode, default: NO}
      zeros: {type: int32, default: 010}
components:
  Laser:
    period: 30 Hz
    params:
      label: {type: string, default: 007}
    outputs: {scan: Scan}
  Guard:
    policy: triggered
    trigger: scan
    inputs:
      scan: {type: Scan, buffer: 2, max_age: 1s, min_period: 10Hz}
      other: Scan
  Inner:
    thread: control
    inputs:
      scan: {type: Scan, buffer: 4, overflow: drop_newest}
    parts:
      guard: Guard
      plain: {type: Guard, policy: fifo, thread: own}
    connections:
      - {from: scan, to: guard.scan, buffer: 3, max_age: 2s}
      - scan -> guard.other
  Top:
    parts:
      laser: {type: Laser, params: {label: $$5}}
      inner: Inner
    connections:
      - {from: laser.scan, to: inner.scan, overflow: drop_oldest}
`

func loadExample(t *testing.T) *metamodel.Model {
	result := loadText(example)
	require.NotNil(t, result.Model, result.Diagnostics.String())
	return result.Model
}

func TestScalarsAreReadByTheirDeclaredType(t *testing.T) {
	m := loadExample(t)
	assert.Equal(t, []spec.Member{{Name: "y"}, {Name: "on", Value: 1}, {Name: "NO", Value: 2}, {Name: "null", Value: 3}}, m.Datatypes[0].Type.Spec.Members)
	fields := m.Datatypes[2].Fields
	assert.InDelta(t, 1.0, fields[1].Default.Float, 0)
	assert.Equal(t, "NO", fields[2].Default.String())
	assert.EqualValues(t, 10, fields[3].Default.Int)
	assert.Equal(t, "007", m.Components[0].Params[0].Default.Text)
	assert.Equal(t, "$5", m.Root.Parts[0].Arguments[0].Value.Text)
}

func TestTheOutermostConnectionSettingWins(t *testing.T) {
	route := loadExample(t).System.Routes[0]
	assert.Equal(t, "laser.scan -> inner.guard.scan", route.String())
	assert.Equal(t, spec.DropOldest, route.Overflow(), "the outer connection, over the composite's input")
	assert.Equal(t, 4, route.Buffer(), "the composite's input, over the inner connection")
	assert.Equal(t, 2*time.Second, *route.Link.MaxAge, "the inner connection, over the leaf's input")
	assert.Equal(t, 100*time.Millisecond, *route.Link.MinPeriod, "the leaf's input")
}

func TestPartsOverrideRunSettings(t *testing.T) {
	leaves := loadExample(t).System.Leaves
	assert.Equal(t, spec.Periodic, leaves[0].Policy())
	assert.Equal(t, spec.Triggered, leaves[1].Policy())
	assert.Equal(t, "control", leaves[1].Thread())
	assert.Equal(t, spec.FIFO, leaves[2].Policy())
	assert.Empty(t, leaves[2].Run.Trigger)
	assert.Equal(t, "own", leaves[2].Thread())
}

func TestImportsAreReadOnceAndComeFirst(t *testing.T) {
	result := load("m.yaml", map[string]string{
		"m.yaml":     "imports: [lib/a.yaml, 'lib\\b.yaml']\ncomponents: {Top: {outputs: {x: B}}}",
		"lib/a.yaml": "imports: [b.yaml]\nroot: Spare\ndatatypes: {A: }\ncomponents: {Spare: }",
		"lib/b.yaml": "datatypes: {B: }",
	})
	require.NotNil(t, result.Model, result.Diagnostics.String())
	assert.Equal(t, "B", result.Model.Datatypes[0].Name)
	assert.Len(t, result.Model.Datatypes, 2)
	assert.Equal(t, "Top", result.Model.Root.Name)
}

func TestGoNames(t *testing.T) {
	for _, c := range []struct {
		kind       metamodel.Kind
		name, want string
	}{
		{metamodel.KindField, "frame_id", "FrameID"},
		{metamodel.KindField, "frameId", "FrameID"},
		{metamodel.KindField, "clone", "Clone_"},
		{metamodel.KindField, "3d_pose", "X3dPose"},
		{metamodel.KindField, "速度", "X速度"},
		{metamodel.KindField, "vitesse_désirée", "VitesseDésirée"},
		{metamodel.KindInput, "left-wheel", "LeftWheel"},
		{metamodel.KindComponent, "RTK_GPS", "RTKGPS"},
		{metamodel.KindComponent, "Params", "Params_"},
		{metamodel.KindConstant, "STATUS_NO_FIX", "StatusNoFix"},
		{metamodel.KindValue, "2d", "2d"},
	} {
		assert.Equal(t, c.want, metamodel.GoName(c.kind, c.name))
	}
	for name, want := range map[string]string{"RobotArm": "robotarm", "Main": "main_", "Range": "range_", "Aux": "aux_", "Détecteur": "detecteur"} {
		assert.Equal(t, want, metamodel.PackageName(name))
	}
}
