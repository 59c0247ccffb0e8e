// Package ros2msg turns types into the schemas that a recording embeds, and back.
package ros2msg

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/rules/roslayout"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// Encoding is the name of this kind of schema in an MCAP file.
const Encoding = "ros2msg"

var separator = strings.Repeat("=", 80)

// renamedNote starts the comment that says that a field already had its new name.
const renamedNote = "renamed_from: "

// declaredNote starts the comment that gives the name of a field where ROS 2 does not allow it.
const declaredNote = "declared_as: "

// Identifier returns a model's name as a schema spells it.
func Identifier(name string) string { return roslayout.Identifier(name) }

// MemberConstant returns the name of a schema's constant for one value of a field that is an enum.
func MemberConstant(field, member string) string { return roslayout.MemberConstant(field, member) }

// Render returns the name and the text of a type's schema. model names the package of the model's own types.
func Render(model string, t *spec.Type) (name, text string) {
	var set roslayout.Set
	root := set.Add(roslayout.Package(model), t)
	names := distinctNames(set.Messages)
	text = definition(root, names)
	for _, other := range set.Messages[1:] {
		text += separator + "\nMSG: " + names[other] + "\n" + definition(other, names)
	}
	return strings.Replace(root.Name, "/", "/msg/", 1), text
}

// distinctNames numbers a message whose name an earlier one has, such as a datatype PointList and the wrapper of Point[].
// A reader would decode both by one definition.
func distinctNames(messages []*roslayout.Message) map[*roslayout.Message]string {
	first := map[string]*roslayout.Message{}
	for _, m := range slices.Backward(messages) {
		first[m.Name] = m
	}
	names := map[*roslayout.Message]string{}
	for _, m := range messages {
		name := m.Name
		for n := 2; first[name] != nil && first[name] != m; n++ {
			name = m.Name + strconv.Itoa(n)
		}
		first[name] = m
		names[m] = name
	}
	return names
}

func definition(m *roslayout.Message, names map[*roslayout.Message]string) string {
	var text strings.Builder
	written := map[string]bool{}
	constants := func(all []roslayout.Constant) {
		for _, c := range all {
			if value := constantValue(c.Value); !written[c.Name] && value != "" {
				written[c.Name] = true
				fmt.Fprintf(&text, "%s %s=%s\n", c.Type, c.Name, value)
			}
		}
	}
	constants(m.Constants)
	for _, field := range m.Fields {
		constants(field.Members)
		spelling := field.Type
		if field.Nested != nil {
			spelling = names[field.Nested] + strings.TrimPrefix(spelling, field.Nested.Name)
		}
		fmt.Fprintf(&text, "%s %s", spelling, field.Name)
		if former := field.Declared.RenamedFrom; former != "" {
			text.WriteString(" # " + renamedNote + Identifier(former))
		} else if declared := Identifier(field.Declared.Name); declared != field.Name {
			text.WriteString(" # " + declaredNote + declared)
		}
		text.WriteString("\n")
	}
	return text.String()
}

var plainText = regexp.MustCompile(`^[\w./:+-]+( [\w./:+-]+)*$`)

// constantValue returns "" for a constant that not every parser of definitions would read alike.
func constantValue(v *spec.Value) string {
	switch {
	case v == nil || v.Type.Kind == spec.Time || v.Type.Kind == spec.Duration || v.Type.Wide:
		return ""
	case math.IsNaN(v.Float) || math.Abs(v.Float) > 1e20:
		return ""
	case v.Type.Kind == spec.String:
		return plainText.FindString(v.Text)
	case v.Type.Kind == spec.Enum:
		return strconv.FormatInt(v.Int, 10)
	case v.Type.Kind.Float():
		return strconv.FormatFloat(v.Float, 'f', -1, 8*v.Type.Kind.Size())
	}
	return v.String()
}
