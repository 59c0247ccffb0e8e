package rosexport

import (
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/roslayout"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func load(t *testing.T, path string) *metamodel.Model {
	t.Helper()
	loaded := metamodel.Load(path)
	require.NotNil(t, loaded.Model, loaded.Diagnostics.String())
	return loaded.Model
}

func loadText(t *testing.T, text string) *metamodel.Model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bot.yaml")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	return load(t, path)
}

func export(model *metamodel.Model) (p *Package, messages []string) {
	diags := new(diag.List)
	p = Export(model, diags)
	for _, d := range diags.All() {
		messages = append(messages, d.Message)
	}
	return p, messages
}

// workspace exports the crane and its library side by side.
func workspace(t *testing.T) (dir string, crane *metamodel.Model, packages []*Package) {
	dir = t.TempDir()
	crane = load(t, "testdata/model.yaml")
	for _, model := range []*metamodel.Model{crane, crane.Uses[0].Model} {
		p, _ := export(model)
		_, err := p.Write(filepath.Join(dir, p.Name))
		require.NoError(t, err)
		packages = append(packages, p)
	}
	return dir, crane, packages
}

// layout spells all that a message puts on the wire, with the names of its fields and of what it contains.
func layout(m *roslayout.Message) string {
	var fields []string
	for _, field := range m.Fields {
		text := field.Type + " " + field.Name
		if field.Nested != nil {
			text += layout(field.Nested)
		}
		fields = append(fields, text)
	}
	return "{" + strings.Join(fields, "; ") + "}"
}

func layoutOf(t *metamodel.Type) string {
	part := spec.None()
	if t != nil {
		part = t.Spec
	}
	return layout(new(roslayout.Set).Part("crane_msgs", part))
}

func TestAPackageIsReadBackWithTheSameLayout(t *testing.T) {
	dir, crane, _ := workspace(t)
	back := loadText(t, fmt.Sprintf(`
imports: [{ros: %q}]
components:
  Reader:
    outputs: {height: std_msgs/Float64, loads: crane_msgs/Float64List, trail: crane_msgs/GeometryMsgsPointList,
              note: crane_msgs/StringUpTo20, mode: crane_msgs/Mode}
    inputs: {Order: crane_msgs/Order, Remarks: crane_msgs/Remarks, Inexpressible: crane_msgs/Inexpressible}
    provides: {weigh: crane_msgs/Weigh, plan: crane_msgs/Plan, lift: crane_msgs/Lift, park: crane_msgs/Park}`, dir)).Root

	for i, port := range crane.Root.Outputs {
		assert.Equal(t, new(roslayout.Set).Add("crane_msgs", port.Type.Spec).Name, back.Outputs[i].Type.Spec.Name)
		assert.Equal(t, layoutOf(port.Type), layoutOf(back.Outputs[i].Type))
	}
	for _, port := range back.Inputs {
		own := crane.Datatypes[slices.IndexFunc(crane.Datatypes, func(d *metamodel.Datatype) bool { return d.Name == port.Name })]
		assert.Equal(t, layoutOf(own.Type), layoutOf(port.Type))
	}
	parts := func(port *metamodel.Port) []string {
		if port.Action != nil {
			return []string{layoutOf(port.Type), layoutOf(port.Action.Result), layoutOf(port.Action.Feedback)}
		}
		return []string{layoutOf(port.Type), layoutOf(port.Service.Response)}
	}
	for i, port := range crane.Root.Provides {
		assert.Equal(t, parts(port), parts(back.Provides[i]))
	}

	values := map[string]string{}
	order := back.Inputs[0].Type.Spec
	for _, field := range slices.Concat(order.Fields, order.Constants) {
		if field.Default != "" {
			values[field.Name] = field.Default
		}
	}
	assert.Equal(t, map[string]string{
		"TOP_RPM": "900", "MOTTO": `" it's heavy "`, "HOME": "-4", "FAR": "1e+300", "NEAR": "-1e-09",
		"MODE_HOLD": "0", "MODE_HAUL_U2DIN": "1", "MODE_VEER": "-4", "MODES_HOLD": "0", "MODES_HAUL_U2DIN": "1", "MODES_VEER": "-4",
		"mode": "-4", "height": "2.5", "label": `"größe"`, "wide": `"ab"`, "armed": "true", "gains": "[1, 0.5, -2]",
		"stops": "[-9223372036854775808]", "names": `["a, b", "", "]"]`, "modes": "[1, 0]", "octet": "255", "letter": "65",
		"most": "18446744073709551615",
	}, values)
}

func TestAPackageHasDocsUnitsAndDependencies(t *testing.T) {
	p, warnings := export(load(t, "testdata/model.yaml"))
	assert.Equal(t, []string{
		"action/Lift.action", "action/Park.action", "msg/Float64List.msg", "msg/GeometryMsgsPointList.msg", "msg/Inexpressible.msg",
		"msg/Int16Array2.msg", "msg/Int8Array1.msg", "msg/Mode.msg", "msg/Nothing.msg", "msg/Order.msg", "msg/Remarks.msg",
		"msg/StringUpTo20.msg", "srv/Plan.srv", "srv/Weigh.srv",
	}, slices.Sorted(maps.Keys(p.Interfaces)))
	assert.Equal(t, "# What the drum does.\n\nint32 DATA_HOLD=0\n# Towards the drum.\nint32 DATA_HAUL_U2DIN=1\nint32 DATA_VEER=-4\nint32 data\n", p.Interfaces["msg/Mode.msg"])
	assert.Equal(t, "# Weighs the load.\n\n---\nfloat64 data\n", p.Interfaces["srv/Weigh.srv"])
	assert.Contains(t, p.Interfaces["msg/Order.msg"], "# Above the ground. [m]\nfloat64 height 2.5\n")
	assert.Contains(t, p.Interfaces["msg/Inexpressible.msg"], "# Its default in the model: 2s\nbuiltin_interfaces/Duration timeout\n")
	assert.Len(t, warnings, 13, "one for each of Inexpressible's values: %q", warnings)

	assert.Equal(t, []string{"action_msgs", "builtin_interfaces", "geometry_msgs", "robogen_std", "std_msgs"}, p.Dependencies)
	assert.Equal(t, []string{"robogen_std"}, slices.Collect(maps.Keys(p.Libraries)))
	var manifest struct {
		Description string   `xml:"description"`
		Depends     []string `xml:"depend"`
	}
	require.NoError(t, xml.Unmarshal([]byte(seal("package.xml", p.manifest())), &manifest))
	assert.Equal(t, `Lifts <things> & "more" --> ]]> ${HOME} over two lines.`, manifest.Description)
	assert.Equal(t, p.Dependencies, manifest.Depends)
	assert.Contains(t, p.cmakeLists(), "  \"srv/Weigh.srv\"\n  DEPENDENCIES "+strings.Join(p.Dependencies, " ")+"\n)\n")
}

func TestWhatROSRefusesIsLeftOutWithAllThatContainsIt(t *testing.T) {
	for declaration, want := range map[string]string{
		"Bad: {fields: {wheelSpeed: int8}}":                            "ROS 2 refuses the field name wheelSpeed",
		"Bad: {fields: {a__b: int8}}":                                  "ROS 2 refuses the field name a__b",
		"Bad: {fields: {class: int8}}":                                 "the field name class is a keyword",
		"Bad: {fields: {3d: int8, x3d: {type: int8, go_name: Other}}}": "two fields would be called x3d",
		"Bad: {fields: {a: std_srvs/SetBool_Request}}":                 "std_srvs/SetBool_Request cannot be the type of a field",
		"Bad: {fields: {a: wheel_state}}, wheel_state:":                "ROS 2 refuses the type name Wheel_state",
		"Bad: {}, BAD: {go_name: Other}":                               "ROS 2 cannot tell Bad from BAD",
		"Bad: {fields: {a: 'int8[][]'}}, Int8List:":                    "ROS 2 cannot tell",
	} {
		p, warnings := export(loadText(t, "datatypes: {Good: {}, Outer: {fields: {all: 'Bad[]'}}, "+declaration+" }\nservices: {Ask: {request: Good, response: Outer}}"))
		assert.Equal(t, []string{"msg/Good.msg"}, slices.Collect(maps.Keys(p.Interfaces)), declaration)
		for _, name := range []string{"Bad", "Outer", "Ask"} {
			assert.Contains(t, strings.Join(warnings, "\n"), name+" is not exported: "+want)
		}
	}
}

func TestThereIsNoPackageWithoutANameOrAType(t *testing.T) {
	for text, want := range map[string]string{
		"{name: bot_, datatypes: {A: }}":                   "ROS 2 refuses the package name bot__msgs",
		"components: {A: {outputs: {a: sensor_msgs/Imu}}}": "there is nothing to export",
	} {
		p, errors := export(loadText(t, text))
		assert.Nil(t, p)
		assert.Contains(t, strings.Join(errors, "\n"), want)
	}
}
