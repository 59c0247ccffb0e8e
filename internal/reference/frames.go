package reference

import (
	"fmt"
	"strings"

	"github.com/robogen/robogen/runtime/rules/spec"
)

func frameUse(use *spec.FrameUse) markup {
	if use == nil {
		return ""
	}
	inputs := func(key string, names []string) markup {
		if len(names) > 1 {
			return setting(key, "["+strings.Join(names, ", ")+"]")
		}
		return setting(key, strings.Join(names, ""))
	}
	moving := join(", ", inputs("from", use.From), inputs("static", use.Static), when(use.From != nil, setting("keep", use.Kept().String())))
	return join(", with ", "It looks up "+when(moving == "", "fixed ")+"frames", moving) + "."
}

// geometry lists a program's frames. Those of a library mean nothing to its users.
func (p *page) geometry() []markup {
	g := p.model.Geometry
	if g.Empty() || p.model.IsLibrary {
		return nil
	}
	triple := func(v [3]float64) markup { return code(fmt.Sprintf("[%v, %v, %v]", v[0], v[1], v[2])) }
	t := newTable("Frame", "Parent", "xyz", "rpy", "Moved by")
	for _, f := range g.Frames {
		t.add(code(f.Name), code(f.Parent), triple(f.XYZ), triple(f.RPY), "")
	}
	for _, j := range g.Joints {
		f := j.Child
		t.add(code(f.Name), code(f.Parent), triple(f.XYZ), triple(f.RPY), "the "+text(string(j.Kind))+" joint "+code(j.Name))
	}
	return []markup{"## Frames", t.markup()}
}
