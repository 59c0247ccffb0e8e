package relocate

// warnOfFrames tells of fixed frames that stay behind. The program still gives them to what moves, but a harness has
// only those of its own model.
func (m *Move) warnOfFrames() {
	if m.From.Before.Geometry.Empty() {
		return
	}
	for _, c := range m.MovedComponents() {
		if c.Frames != nil {
			m.Diagnostics.Warnf(c.Pos, "the harness of %s will no longer start with this model's fixed frames", c.Name).
				Hintf("have its tests call SetFrames or LoadURDF, or give the library frames for them")
		}
	}
}
