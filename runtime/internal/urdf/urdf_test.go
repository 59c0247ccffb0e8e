package urdf

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/rules/diag"
)

const arm = `<?xml version="1.0"?>
<robot name="arm" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <!-- <xacro:include filename="$(find arm)/old.urdf"/> -->
  <xacro:arg name="prefix" default=""/>
  <link name="base"><visual><origin xyz="9 9 9"/><mesh filename="$(find arm)/base.stl"/></visual></link>
  <link name="café"/> <link name="finger"/>
  <joint name="shoulder" type="revolute">
    <parent link="base"/> <child link="café"/>
    <origin xyz="1 2 3" rpy=' 0.1	-2e-1
       +.3'/>
    <axis xyz="0 3 4"/>
    <limit lower="-1" upper="2" effort="30" velocity="4"/>
  </joint>
  <joint name="grip" type="continuous">
    <parent link="café"/> <child link="finger"/> <mimic joint="shoulder" offset="0.5"/>
  </joint>
  <transmission name="t"><joint name="shoulder"/></transmission>
</robot>
`

func read(text string) (*Robot, *diag.List) {
	list := &diag.List{}
	return Read("arm.urdf", text, list), list
}

func TestLinksAndJointsAreReadWithTheirPlaces(t *testing.T) {
	robot, list := read(arm)
	require.Empty(t, list.String())
	assert.Equal(t, "arm", robot.Name)
	assert.Equal(t, "base", robot.Root)
	require.Len(t, robot.Links, 3)
	require.Len(t, robot.Joints, 2)
	place := func(line, col, width int) diag.Pos {
		return diag.Pos{File: robot.Links[0].Pos.File, Line: line, Col: col, Width: width}
	}
	assert.Equal(t, Link{"finger", place(6, 35, 6)}, robot.Links[2])
	assert.Equal(t, []Joint{{
		Name: "shoulder", Type: Revolute, Parent: "base", Child: "café",
		XYZ: [3]float64{1, 2, 3}, RPY: [3]float64{0.1, -0.2, 0.3}, Axis: [3]float64{0, 0.6, 0.8}, Limit: &Limit{-1, 2, 30, 4},
		Pos: place(7, 16, 8), ParentPos: place(8, 19, 4), ChildPos: place(8, 40, 4),
	}, {
		Name: "grip", Type: Continuous, Parent: "café", Child: "finger",
		Axis: [3]float64{1, 0, 0}, Mimic: &Mimic{"shoulder", 1, 0.5, place(15, 64, 8)},
		Pos: place(14, 16, 4), ParentPos: place(15, 19, 4), ChildPos: place(15, 40, 6),
	}}, robot.Joints)
}

func TestFilesAreReadHoweverTheyWereSaved(t *testing.T) {
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + arm)) {
		little = append(little, byte(unit), byte(unit>>8))
		big = append(big, byte(unit>>8), byte(unit))
	}
	want, _ := read(arm)
	for name, text := range map[string]string{
		"a byte-order mark": "\ufeff" + arm,
		"UTF-16 LE":         string(little),
		"UTF-16 BE":         string(big),
		"CR LF":             strings.ReplaceAll(arm, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(arm, "\n", "\r"),
		"Latin-1":           strings.NewReplacer("é", "\xe9", "?>", ` encoding="ISO-8859-1"?>`).Replace(arm),
		"a foreign comment": strings.Replace(arm, "old.urdf", "\xe9", 1),
	} {
		robot, list := read(text)
		require.Empty(t, list.String(), name)
		assert.Equal(t, want.Joints[1].Parent, robot.Joints[1].Parent, name)
		assert.Equal(t, want.Joints[1].ChildPos.String(), robot.Joints[1].ChildPos.String(), name)
	}
}

var mistakes = []struct{ old, wrong, message string }{
	{`"finger"/> <mimic`, `"café"/> <mimic`, `15:40: error: the link "café" has two parents, "base" and "café"`},
	{`parent link="base"`, `parent link="finger"`, `8:19: error: links form a cycle, from child to parent: "café" -> "finger" -> "café"`},
	{`parent link="base"`, `parent link="bass"`, `8:19: error: unknown link "bass"`},
	{`</robot>`, `<link name="loose"/></robot>`, `18:13: error: the links "base" and "loose" both have no parent`},
	{`</robot>`, `<link name="base"/></robot>`, `18:13: error: a second link is named "base"`},
	{`"grip"`, `"shoulder"`, `14:16: error: a second joint is named "shoulder"`},
	{`joint="shoulder"`, `joint="elbow"`, `15:64: error: unknown joint "elbow"`},
	{`joint="shoulder"`, `joint="grip"`, `15:64: error: joints mimic one another in a cycle: "grip" -> "grip"`},
	{`name="base"`, `name="${prefix}base"`, `5:15: error: "${prefix}base" is xacro that was not expanded`},
	{`"1 2 3"`, `"$(arg x) 2 3"`, "hint: run `xacro arm.urdf > expanded.urdf`"},
	{`"1 2 3"`, `"1 ${y} 3"`, `or replace each "${y}" in the file by its value`},
	{`<xacro:arg`, `<xacro:wheel`, `4:4: error: <xacro:wheel> is xacro that was not expanded`},
	{`"continuous"`, `"ball"`, `14:28: error: unknown type of joint "ball"`},
	{`"continuous"`, `"prismatic"`, `14:16: error: the prismatic joint "grip" has no <limit>`},
	{` type="continuous"`, ``, `14:4: error: <joint> lacks the attribute "type"`},
	{`"grip"`, `""`, `14:16: error: the name of <joint> is empty`},
	{`"grip"`, `"` + strings.Repeat("g", maxName+1) + `"`, `longer than 256 bytes`},
	{`<parent link="base"/>`, ``, `7:4: error: the joint has no <parent>`},
	{`"1 2 3"`, `"1 2"`, `9:18: error: xyz has 2 numbers, but needs 3`},
	{`"1 2 3"`, `"1,5 2 3"`, `9:18: error: "1,5" in xyz is not a finite number`},
	{`"1 2 3"`, `"1 NaN 3"`, `"NaN" in xyz is not`},
	{`"1 2 3"`, `"1 inf 3"`, `"inf" in xyz is not`},
	{`"1 2 3"`, `"1 2 3" xyz="1 2 4"`, `9:30: error: <origin> has the attribute "xyz" twice`},
	{`"0 3 4"`, `"0 0 0"`, `11:6: error: the axis has no direction`},
	{`</visual>`, ``, `error: found </link> where <visual> is still open`},
	{`</robot>`, ``, `2:2: error: the file ends before <robot> is closed`},
	{`</robot>`, `</robot></robot>`, `18:9: error: </robot> closes nothing`},
	{`</robot>`, `</robot><robot/>`, `18:10: error: <robot> follows the end of <robot>`},
	{`"grip"`, `grip`, `14:15: error: the URDF is not well-formed XML`},
	{`"grip"`, `"&other;"`, `invalid character entity`},
	{`"grip"`, "\"gr\xefp\"", `hint: save the file as UTF-8`},
	{arm, ``, `1:1: error: the file holds no <robot>`},
	{arm, `<sdf/>`, `1:2: error: a URDF begins with <robot>, but this file with <sdf>`},
	{arm, `<robot/>`, `1:2: error: the robot has no <link>`},
}

func TestOneMistakeGivesOnePositionedError(t *testing.T) {
	for _, m := range mistakes {
		robot, list := read(strings.Replace(arm, m.old, m.wrong, 1))
		assert.Nil(t, robot, m.message)
		assert.Contains(t, list.String(), m.message)
		assert.Equal(t, 1, list.Count(diag.Error), list.String())
	}
}

func TestWhatIsPassedOverInAJointGivesAWarning(t *testing.T) {
	robot, list := read(strings.NewReplacer("rpy=", "ryp=", "<axis", "<origin/><axis").Replace(arm))
	require.NotNil(t, robot)
	assert.Contains(t, list.String(), `warning: the attribute "ryp" of <origin> is not read`)
	assert.Contains(t, list.String(), `11:6: warning: a second <origin> is not read`)
}

func TestLimits(t *testing.T) {
	for message, text := range map[string]string{
		"larger than 8 MiB":         arm + strings.Repeat(" ", MaxSize),
		"nested more than 64 deep":  strings.Repeat("<robot>", maxDepth+1),
		"more than 5000 links":      "<robot>" + strings.Repeat(`<link name="a"/>`, maxParts+1) + "</robot>",
		"more than 200000 elements": "<robot>" + strings.Repeat("<a/>", maxKept) + "</robot>",
	} {
		robot, list := read(text)
		assert.Nil(t, robot)
		assert.Contains(t, list.String(), message)
	}
	var chain strings.Builder
	for i := 1; i < maxParts; i++ {
		fmt.Fprintf(&chain, `<link name="%d"/><joint name="%[1]d" type="fixed"><parent link="%d"/><child link="%[1]d"/></joint>`, i, i-1)
	}
	robot, list := read(`<robot><link name="0"/>` + chain.String() + "</robot>")
	require.Empty(t, list.String())
	assert.Len(t, robot.Links, maxParts)
}

func FuzzRead(f *testing.F) {
	f.Add(arm)
	for _, m := range mistakes {
		f.Add(strings.Replace(arm, m.old, m.wrong, 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		robot, list := read(text)
		require.Equal(t, list.Failed(), robot == nil, list.String())
		for _, d := range list.All() {
			require.True(t, d.Pos.Known(), d.Message)
		}
		if robot == nil {
			return
		}
		require.Len(t, robot.Links, len(robot.Joints)+1)
		parents := map[string]string{}
		for _, j := range robot.Joints {
			parents[j.Child] = j.Parent
			if j.Type != Fixed && j.Type != Floating {
				require.InDelta(t, 1, math.Hypot(math.Hypot(j.Axis[0], j.Axis[1]), j.Axis[2]), 1e-9)
			}
		}
		for _, link := range robot.Links {
			for name, steps := link.Name, 0; name != robot.Root; name, steps = parents[name], steps+1 {
				require.Less(t, steps, len(robot.Links), "%s does not lead to the root", link.Name)
			}
		}
	})
}
