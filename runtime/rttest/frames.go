package rttest

import (
	"github.com/robogen/robogen/runtime/internal/config"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// SetFrames adds fixed frames to the model's, or changes those, as a configuration's frames do:
// SetFrames("laser: {parent: base_link, xyz: [0.2, 0, 0.3]}"). Moving frames are samples for an input.
func (r *Rig) SetFrames(yaml string) {
	r.t.Helper()
	r.beforeStart("SetFrames")
	r.settings = append(r.settings, func(c *config.Config) {
		if frames := rules.ParseYAML("SetFrames", []byte(yaml), c.List); frames != nil {
			c.Add(document("frames", frames))
		}
	})
}

// LoadURDF does the same with the frames and joints of a URDF file.
func (r *Rig) LoadURDF(path string) {
	r.t.Helper()
	r.beforeStart("LoadURDF")
	r.settings = append(r.settings, func(c *config.Config) {
		c.Add(document("urdf", &rules.Node{Kind: rules.Scalar, Text: path, Pos: diag.WholeFile("LoadURDF")}))
	})
}

func document(key string, value *rules.Node) *rules.Node {
	return &rules.Node{Kind: rules.Mapping, Entries: []rules.Entry{{Key: &rules.Node{Kind: rules.Scalar, Text: key}, Value: value}}}
}
