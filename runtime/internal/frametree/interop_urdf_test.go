//go:build interop

package frametree

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/rospeer"
	"github.com/robogen/robogen/runtime/internal/urdf"
	"github.com/robogen/robogen/runtime/pose"
	"github.com/robogen/robogen/runtime/rules/diag"
)

func randomRobot(r *rand.Rand) string {
	maybe := func(text string) string { return []string{"", text, text}[r.IntN(3)] }
	number := func() string { return fmt.Sprintf([]string{"%g", "%e", "%+.3f"}[r.IntN(3)], 2*r.NormFloat64()) }
	one := func(name string) string { return fmt.Sprintf(` %s="%s"`, name, number()) }
	three := func(name string) string { return fmt.Sprintf(` %s='%s %s  %s '`, name, number(), number(), number()) }
	parts := []string{`<link name="l0"/>`, `<!-- <link name="no"/> -->`, `<transmission><joint name="j1"/></transmission>`}
	for i, links := 1, 3+r.IntN(20); i < links; i++ {
		kind := []string{"fixed", "revolute", "continuous", "prismatic", "planar", "floating"}[r.IntN(6)]
		body := fmt.Sprintf(`<parent link="l%d"/><child link="l%d"/>`, r.IntN(i), i)
		body += maybe("<origin"+maybe(three("xyz"))+maybe(three("rpy"))+"/>") + maybe("<axis"+three("xyz")+"/>")
		if kind == "revolute" || kind == "prismatic" || r.IntN(3) == 0 {
			body += "<limit" + maybe(one("lower")) + maybe(one("upper")) + one("effort") + one("velocity") + "/>"
		}
		if i > 1 && r.IntN(4) == 0 {
			body += fmt.Sprintf(`<mimic joint="j%d"%s%s/>`, 1+r.IntN(i-1), maybe(one("multiplier")), maybe(one("offset")))
		}
		parts = append(parts, fmt.Sprintf(`<link name="l%d"/>`, i), fmt.Sprintf(`<joint name="j%d" type="%s">%s</joint>`, i, kind, body))
	}
	r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	return `<robot name="r">` + strings.Join(parts, "\n") + "</robot>"
}

func compareRandomRobots(t *testing.T, peer rospeer.Peer) {
	r := rand.New(rand.NewPCG(7, 8))
	mistakes := [][2]string{
		{`<link name="l1"/>`, ``}, {`<link name="l1"/>`, `<link name="l1"/><link name="l1"/>`}, {`</robot>`, `<link name="loose"/></robot>`},
		{`<joint name="j2" `, `<joint name="j1" `}, {`type="`, `type="ball`}, {`<child link="l1"/>`, ``}, {`</joint>`, ``},
	}
	for i := range 100 {
		text := randomRobot(r)
		require.NotNil(t, compareRobot(t, peer, text))
		mistake := mistakes[i%len(mistakes)]
		require.Nil(t, compareRobot(t, peer, strings.Replace(text, mistake[0], mistake[1], 1)))
	}
}

func compareTurtleBots(t *testing.T, peer rospeer.Peer) {
	paths, err := filepath.Glob("../../../../shared/data/urdf/*.urdf")
	require.NoError(t, err)
	if len(paths) == 0 {
		t.Skip("needs ../shared")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		require.NotNil(t, compareRobot(t, peer, strings.ReplaceAll(string(text), "${namespace}", "tb3/")), path)
	}
}

// compareRobot returns nil for a text that both readers refuse.
func compareRobot(t *testing.T, peer rospeer.Peer, text string) *urdf.Robot {
	lines, err := peer.Run(t.Context(), "urdf\n"+text)
	require.NoError(t, err)
	var list diag.List
	robot := urdf.Read("robot.urdf", text, &list)
	if robot == nil {
		require.Equal(t, []string{"refused"}, lines, list.String())
		return nil
	}
	require.Equal(t, fmt.Sprint(robot.Name, " ", robot.Root, " ", len(robot.Links)), lines[0], text)
	require.Len(t, lines, 1+len(robot.Joints))
	byName := func(a, b urdf.Joint) int { return cmp.Compare(a.Name, b.Name) }
	for i, j := range slices.SortedFunc(slices.Values(robot.Joints), byName) {
		compareJoint(t, j, strings.Fields(lines[1+i]))
	}
	return robot
}

func compareJoint(t *testing.T, j urdf.Joint, words []string) {
	vector := func(v []float64) pose.Vector { return pose.Vector{X: v[0], Y: v[1], Z: v[2]} }
	mimicked, rest := "-", []float64{}
	if j.Limit != nil {
		rest = append(rest, j.Limit.Lower, j.Limit.Upper, j.Limit.Effort, j.Limit.Velocity)
	}
	if j.Mimic != nil {
		mimicked = j.Mimic.Joint
		rest = append(rest, j.Mimic.Multiplier, j.Mimic.Offset)
	}
	ours := []string{j.Name, string(j.Type), j.Parent, j.Child, mimicked}
	require.Equal(t, words[:5], ours)
	origin := pose.Transform{Translation: vector(j.XYZ[:]), Rotation: pose.RPY(j.RPY[0], j.RPY[1], j.RPY[2])}
	require.Less(t, difference(origin, parseTransform(t, words[5:12])), 1e-9, j.Name)
	numbers := parseNumbers(t, words[12:])
	// urdfdom leaves the axis as long as it is written.
	axis := vector(numbers)
	require.InDelta(t, 0, axis.Sub(vector(j.Axis[:]).Scale(axis.Length())).Length(), 1e-9, j.Name)
	require.Equal(t, numbers[3:], rest, j.Name)
}
