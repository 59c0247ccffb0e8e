package diagram

import (
	"bytes"
	"encoding/xml"
	"errors"
	"html"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func rover(t *testing.T) *inspection.Graph {
	loaded := metamodel.Load("../../models/rover.yaml")
	require.NotNil(t, loaded.Model, "%s", loaded.Diagnostics)
	return new(inspection.Describe("rover", loaded.Model.System))
}

func draw(t *testing.T, g *inspection.Graph, options Options) *Diagram {
	d, err := New(g, options)
	require.NoError(t, err)
	return d
}

func arrows(d *Diagram, chosen func(edge) bool) (list []string) {
	for _, e := range d.edges {
		if chosen(e) {
			list = append(list, e.from.box.title+" > "+e.to.box.title)
		}
	}
	return list
}

func all(edge) bool { return true }

func TestEveryConnectionIsDrawnAndTheLoopRunsBackOnce(t *testing.T) {
	g := rover(t)
	d := draw(t, g, Options{})
	assert.Len(t, arrows(d, func(e edge) bool { return e.route != nil }), len(g.Connections))
	assert.Len(t, d.edges, len(g.Connections))
	assert.Equal(t, []string{"guard > chassis"}, arrows(d, func(e edge) bool { return e.feedback }))
}

func TestChoosingWhatIsDrawn(t *testing.T) {
	g := rover(t)
	assert.ElementsMatch(t, []string{"mission > autonomy", "mission > autonomy", "autonomy > sim", "autonomy > reporter", "sim > autonomy", "sim > autonomy", "sim > reporter"},
		arrows(draw(t, g, Options{Depth: 1}), all))
	for _, root := range []string{"sim.sensors", "Sensors"} {
		assert.ElementsMatch(t, []string{"truth > laser", "truth > odometer", "laser > scan", "odometer > odometry"}, arrows(draw(t, g, Options{Root: root}), all))
	}
	flat := draw(t, g, Options{Flat: true})
	assert.Empty(t, flat.top.frames)
	assert.Contains(t, arrows(flat, all), "sim.sensors.laser > autonomy.guard")
	assert.Len(t, draw(t, g, Options{Root: "autonomy.guard"}).top.boxes, 1)

	_, err := New(g, Options{Root: "autonomie"})
	require.ErrorContains(t, err, "did you mean")
}

func TestDeadlinesAwaitedFramesAndRatesAreDrawn(t *testing.T) {
	root := &spec.Instance{Composite: true}
	number := &spec.Type{Kind: spec.Float64}
	from := root.AddPart("a").AddOutput("out", number)
	to := root.AddPart("b").AddInput("in", number, spec.Input{Deadline: 200 * time.Millisecond, AwaitFrame: "odom"})
	root.Connect(from, to, spec.Link{MaxRate: spec.Every(125 * time.Millisecond)})
	d := draw(t, new(inspection.Describe("bot", spec.Flatten(root))), Options{})
	for _, text := range []string{d.DOT(), html.UnescapeString(strings.ReplaceAll(d.Mermaid(), "#", "&#"))} {
		assert.Contains(t, text, "deadline 200ms")
		assert.Contains(t, text, "await_frame odom")
		assert.Contains(t, text, "max_rate 8Hz")
	}
}

func TestTextStaysText(t *testing.T) {
	const hostile = `"]}; <script>x</script> <b>&nbsp;&bogus; \N \" *y* %s \`
	port := []inspection.Port{{Name: hostile, Type: hostile}}
	d := draw(t, &inspection.Graph{Name: hostile, Instances: []inspection.Instance{
		{Composite: true, Segments: []inspection.Segment{{From: "a." + hostile, To: "a." + hostile}}},
		{Path: "a", Component: hostile, Inputs: port, Outputs: port},
		{Path: hostile, Component: hostile, Composite: true, Inputs: port},
	}}, Options{Docs: map[string]string{hostile: hostile + "\x1b\n"}})

	assert.NotContains(t, d.DOT(), "\x1b")
	for line := range strings.Lines(strings.ReplaceAll(d.Mermaid(), "<br>", "")) {
		assert.NotRegexp(t, "[<&*\\\\`]|\".*\".*\"", line)
	}

	svg, err := d.SVG(t.Context())
	if errors.Is(err, ErrNoDot) {
		t.Skip("the rest needs Graphviz")
	}
	require.NoError(t, err)
	var texts, tooltips []string
	visible := strings.NewReplacer("\u200b", "", "\u00a0", " ")
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	token, err := decoder.Token()
	for ; err == nil; token, err = decoder.Token() {
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, visible.Replace(string(token)))
		case xml.StartElement:
			assert.NotEqual(t, "script", token.Name.Local)
			for _, attribute := range token.Attr {
				tooltips = append(tooltips, visible.Replace(attribute.Value))
			}
		}
	}
	require.ErrorIs(t, err, io.EOF)
	assert.Contains(t, texts, hostile)
	assert.Contains(t, tooltips, hostile+": "+hostile+"\ufffd")
}
