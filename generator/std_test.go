package generator

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen"
	"github.com/robogen/robogen/metamodel"
)

func TestCodeFollowsARenameInALaterStandardLibrary(t *testing.T) {
	const file = "out/components/motors/mine.go"
	p := newProject(t, t.TempDir())
	p.generateFile("model.yaml", "output: out\nimports: [{use: robogen/std}]\ncomponents: {Motors: {inputs: {wheels: std/WheelSpeeds}}}")
	p.write(file, `package motors

type other struct{ Port float64 }

func (c *Motors) sum(o other) float64 {
	wheels, _ := c.In.Wheels.Read()
	return wheels.Data.Port + o.Port
}
`)
	model := metamodel.Load(filepath.Join(p.dir, "model.yaml")).Model
	datatypes := model.Uses[0].Datatypes
	speeds := datatypes[slices.IndexFunc(datatypes, func(d *metamodel.Datatype) bool { return d.Name == "WheelSpeeds" })]
	speeds.Fields[0].RenamedFrom = "port"

	report, err := Generate(model, Options{Source: robogen.Source, Output: model.Output})
	require.NoError(t, err, report.Diagnostics.String())
	assert.Contains(t, p.files()[file], "return wheels.Data.Left + o.Port")
}
