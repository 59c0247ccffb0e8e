package mapfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// mode says how a shade becomes a cell.
type mode string

const (
	trinary mode = "trinary"
	scale   mode = "scale"
	raw     mode = "raw"
)

var (
	requiredKeys = []string{"image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh"}
	knownKeys    = append([]string{"mode"}, requiredKeys...)
)

// description is what a map's YAML file says.
type description struct {
	image                            *rules.Node
	resolution                       float64
	x, y, yaw                        float64 // of the image's lower left corner
	mode                             mode
	negate                           bool
	occupiedThreshold, freeThreshold float64
	freeThresholdPos                 diag.Pos
}

// describe reads a map's YAML. Its result is of use only if it has reported no error.
func describe(path string, text []byte, diags *diag.List) *description {
	if isPNG(text) || isPGM(text) {
		diags.Errorf(diag.WholeFile(path), "this is an image").Hintf("name the map's YAML file, which gives its resolution and origin")
		return nil
	}
	document := rules.ParseYAML(path, text, diags)
	if diags.Failed() {
		return nil
	}
	if document == nil || document.Kind != rules.Mapping {
		diags.Errorf(diag.WholeFile(path), "a map needs the keys %s", strings.Join(requiredKeys, ", "))
		return nil
	}
	r := reader{rules.Reader{List: diags}}
	r.checkKeys(document)
	d := &description{
		image:      document.Get("image"),
		resolution: r.number(document.Get("resolution"), "resolution", 1e-6, 1e6),
		mode:       r.mode(document.Get("mode")),
		negate:     r.negate(document.Get("negate")),
	}
	if name, ok := r.Text(d.image, "image"); ok && name == "" {
		r.Errorf(d.image.Pos, "image is empty")
	}
	r.origin(document.Get("origin"), d)
	r.thresholds(document, d)
	return d
}

type reader struct{ rules.Reader }

// checkKeys lets other keys pass, as Nav2 does, since tools keep their own in these files.
func (r reader) checkKeys(document *rules.Node) {
	meant := map[string]*rules.Node{}
	for _, entry := range document.Entries {
		if name, ok := diag.Closest(entry.Key.Text, knownKeys); ok && !slices.Contains(knownKeys, entry.Key.Text) {
			meant[name] = entry.Key
		}
	}
	for _, name := range knownKeys {
		switch slip, required := meant[name], slices.Contains(requiredKeys, name); {
		case document.Get(name) != nil:
		case slip != nil && required:
			r.Errorf(slip.Pos, "unknown key %q", slip.Text).Hintf("write %s", name)
		case slip != nil:
			r.Warnf(slip.Pos, "the key %q is ignored; perhaps %s is meant", slip.Text, name)
		case required:
			r.Errorf(document.KeyPos(name).Or(document.Pos), "the map has no value for %s", name)
		}
	}
}

func (r reader) number(n *rules.Node, what string, low, high float64) float64 {
	value := r.Value(n, what, &spec.Type{Kind: spec.Float64})
	if value == nil {
		return math.NaN()
	}
	if math.IsNaN(value.Float) || value.Float < low || value.Float > high {
		r.Errorf(n.Pos, "%s must be from %g to %g, not %s", what, low, high, n.Text)
		return math.NaN()
	}
	return value.Float
}

func (r reader) mode(n *rules.Node) mode {
	if n == nil {
		return trinary
	}
	lower := *n
	lower.Text = strings.ToLower(n.Text)
	return rules.OneOf(r.Reader, &lower, "mode", trinary, scale, raw)
}

func (r reader) negate(n *rules.Node) bool {
	if n == nil {
		return false
	}
	if number, err := strconv.Atoi(n.Text); err == nil {
		return number != 0
	}
	return r.Bool(n, "negate")
}

func (r reader) origin(n *rules.Node, d *description) {
	if n == nil {
		return
	}
	if len(n.Items) != 3 {
		r.Errorf(n.Pos, "origin must be a list of three numbers").Hintf("write [x, y, yaw], in metres and radians")
		return
	}
	const far = 1e9
	d.x = r.number(n.Items[0], "the origin's x", -far, far)
	d.y = r.number(n.Items[1], "the origin's y", -far, far)
	d.yaw = r.number(n.Items[2], "the origin's yaw", -far, far)
}

func (r reader) thresholds(document *rules.Node, d *description) {
	d.occupiedThreshold = r.number(document.Get("occupied_thresh"), "occupied_thresh", 0, 1)
	d.freeThreshold = r.number(document.Get("free_thresh"), "free_thresh", 0, 1)
	if n := document.Get("free_thresh"); n != nil {
		d.freeThresholdPos = n.Pos
	}
	if d.mode != raw && d.freeThreshold > d.occupiedThreshold {
		r.Warnf(d.freeThresholdPos, "free_thresh is above occupied_thresh; perhaps the two are swapped")
	}
}
