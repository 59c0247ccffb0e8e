package metamodel

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/spec"
)

var frameUseKeys = []string{"from", "static", "keep"}

const transformsType = "tf2_msgs/TFMessage"

// readFrameUse reads a leaf's frames, and what its inputs await.
func (l *loader) readFrameUse(c *Component, inputs []rules.Entry) {
	l.checkLeafOnly(c, c.node, "frames")
	failed := l.Mark()
	switch n := c.node.Get("frames"); {
	case n == nil || c.composite:
	case n.Kind == rules.Mapping:
		c.Frames = l.readFrameSources(c, n)
	case n.Kind == rules.Sequence || find(c.Inputs, n.Text) != nil:
		l.Errorf(n.Pos, "a component's frames must be true, or a mapping").Hintf(`to take transforms from an input, write "frames: {from: INPUT}"`)
	case l.Bool(n, "frames"):
		c.Frames = new(spec.FrameUse)
		l.warnOfUnreadTransforms(c, n)
	}
	unknown := failed() || c.incomplete
	for i, entry := range inputs {
		l.checkLeafOnly(c, entry.Value, "await_frame")
		switch n := entry.Value.Get("await_frame"); {
		case n == nil || c.composite:
		case c.Frames == nil && !unknown:
			l.Errorf(entry.Value.KeyPos("await_frame"), "input %q awaits a frame, but %s has no frames", c.Inputs[i].Name, c.Name).
				Hintf(`give it "frames: {from: tf}" and an input "tf: %s", or "frames: true" for the fixed ones alone`, transformsType)
		default:
			l.readAwait(c, c.Inputs[i], n)
		}
	}
}

// warnOfUnreadTransforms is for a leaf with "frames: true".
func (l *loader) warnOfUnreadTransforms(c *Component, frames *rules.Node) {
	i := slices.IndexFunc(c.Inputs, func(input *Port) bool { return input.Type != nil && input.Type.Spec.String() == transformsType })
	if i >= 0 && l.library == nil {
		l.Warnf(frames.Pos, "%s has the fixed frames alone, and none from its input %q", c.Name, c.Inputs[i].Name).
			Hintf(`to look those up too, write "frames: {from: %s}"; if not, write "frames: {from: []}"`, c.Inputs[i].Name)
	}
}

func (l *loader) readFrameSources(c *Component, n *rules.Node) *spec.FrameUse {
	meant := l.Keys(n, "the frames of "+c.Name, frameUseKeys...)
	use := new(spec.FrameUse)
	named := map[string]*rules.Node{}
	use.From = l.readTransformInputs(c, n.Get("from"), named)
	use.Static = l.readTransformInputs(c, n.Get("static"), named)
	switch keep, ok := l.Duration(n.Get("keep"), "keep"); {
	case !ok:
	case keep <= 0:
		l.Errorf(n.Get("keep").Pos, "keep must be longer than zero")
	case n.Get("from") == nil && len(meant) == 0:
		l.Errorf(n.KeyPos("keep"), "keep applies to moving frames, but %s takes none", c.Name).Hintf(`name their input, as in "from: tf"`)
	default:
		use.Keep = keep
	}
	return use
}

// readTransformInputs reads one name or a list of them. named holds those that have been read so far.
func (l *loader) readTransformInputs(c *Component, n *rules.Node, named map[string]*rules.Node) (inputs []string) {
	items := []*rules.Node{n}
	if n != nil && n.Kind == rules.Sequence {
		items = n.Items
	}
	for _, item := range items {
		name, ok := l.Text(item, "an input's name")
		switch input := find(c.Inputs, name); {
		case !ok || input == nil && c.incomplete:
		case input == nil:
			hintAtHeir(l.Errorf(item.Pos, "%s has no input %q", c.Name, name).Suggest(name, "inputs", names(c.Inputs)), name, c.Inputs)
		case named[name] != nil:
			l.Errorf(item.Pos, "%q appears twice", name).Note(named[name].Pos, "it first appears here")
		default:
			named[name] = item
			inputs = append(inputs, name)
			l.checkTransformsType(input, item)
		}
	}
	return inputs
}

func (l *loader) checkTransformsType(input *Port, named *rules.Node) {
	switch t := input.Type; {
	case t == nil:
	case t.Spec.String() != transformsType:
		l.Errorf(named.Pos, "frames come from inputs of the type %s, but %q takes %s", transformsType, input.Name, t.Spec).
			Note(input.Pos, "it is declared here")
	case !holdsTransforms(t.Spec):
		l.Errorf(named.Pos, "the imported definition of %s differs from ROS's, so frames cannot read it", transformsType).
			Hintf("import ROS's own tf2_msgs and geometry_msgs, or neither, for the built-in ones")
	}
}

// holdsTransforms reports whether a type has all that generated code reads of a TFMessage.
func holdsTransforms(t *spec.Type) bool {
	list := fieldType(t, "transforms")
	if list == nil || list.Elem == nil || !hasHeader(list.Elem) || !hasField(list.Elem, "child_frame_id", spec.String) {
		return false
	}
	transform := fieldType(list.Elem, "transform")
	return transform != nil && slices.Equal(transform.FieldNames(), []string{"translation", "rotation"}) &&
		isNumbers(transform.Fields[0].Type, "x", "y", "z") && isNumbers(transform.Fields[1].Type, "x", "y", "z", "w")
}

func isNumbers(t *spec.Type, fields ...string) bool {
	return slices.EqualFunc(t.Fields, fields, func(f spec.Field, name string) bool { return f.Name == name && f.Type.Kind == spec.Float64 })
}

func fieldType(t *spec.Type, name string) *spec.Type {
	if i := slices.Index(t.FieldNames(), name); i >= 0 {
		return t.Fields[i].Type
	}
	return nil
}

func hasField(t *spec.Type, name string, kind spec.Kind) bool {
	field := fieldType(t, name)
	return field != nil && field.Kind == kind
}

func hasHeader(t *spec.Type) bool {
	header := fieldType(t, "header")
	return header != nil && hasField(header, "frame_id", spec.String) && hasField(header, "stamp", spec.Time)
}

func (l *loader) readAwait(c *Component, input *Port, n *rules.Node) {
	if t := input.Type; t != nil && !hasHeader(t.Spec) && !l.lacksFields(t) {
		l.Errorf(n.Pos, "input %q cannot await a frame, since %s has no header with a frame_id and a stamp", input.Name, t.Spec).
			Hintf(`use a stamped type, or give yours the field "header: std_msgs/Header"`)
	}
	name, isParam := strings.CutPrefix(n.Text, "$")
	if !isParam {
		input.Input.AwaitFrame, _ = l.FrameName(n)
		return
	}
	input.Input.AwaitFrame = n.Text
	switch param := find(c.Params, name); {
	case param == nil && !c.incomplete:
		d := l.Errorf(n.Pos, "%s has no parameter %q to name a frame", c.Name, name).Suggest(name, "parameters", names(c.Params))
		hintAtHeir(d, name, c.Params)
	case param == nil || param.Type == nil:
	case param.Type.Spec.Kind != spec.String:
		l.Errorf(n.Pos, "a frame's name is a string, but the parameter %s has the type %s", name, param.Type.Spec).Note(param.Pos, "it is declared here")
	case param.Tunable:
		l.Errorf(n.Pos, "the parameter %s is tunable, but the frame that an input awaits cannot change in a run", name).Note(param.Pos, "it is declared here")
	}
}

// lacksFields reports whether a field of a struct has been left out for a mistake of its own.
func (l *loader) lacksFields(t *Type) bool {
	d := t.Underlying().Decl
	return d != nil && l.Failed() && d.node.Get("fields").Get("header") != nil && fieldType(t.Spec, "header") == nil
}

// Field returns a field of the struct t by its name in the model, or nil.
func (t *Type) Field(name string) *Field {
	if d := t.Underlying().Decl; d != nil {
		return find(d.Fields, name)
	}
	return nil
}

// AwaitedParam returns the parameter of c that names the frame that an input awaits, or nil.
func (c *Component) AwaitedParam(input *Port) *Field {
	if name, isParam := strings.CutPrefix(input.Input.AwaitFrame, "$"); isParam {
		return find(c.Params, name)
	}
	return nil
}
