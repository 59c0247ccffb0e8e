package rosexport

import (
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/roslayout"
)

// fault is a refusal, with the place of what is refused.
type fault struct {
	*roslayout.Refusal
	pos diag.Pos
}

type judge struct {
	*exporter
	faults map[*roslayout.Message]*fault
}

// admit returns the definitions that ROS 2 takes. To respell the others would part them from what is recorded and sent.
func (e *exporter) admit(all []*definition) (admitted []*definition) {
	j := judge{e, map[*roslayout.Message]*fault{}}
	clashes := clashesAmong(all)
	for d, clash := range clashes {
		if d.folder == "msg" {
			j.faults[d.parts[0]] = clash
		}
	}
	for _, d := range all {
		f := clashes[d]
		if f == nil {
			f = j.definition(d)
		}
		if f == nil {
			admitted = append(admitted, d)
			continue
		}
		warning := e.Warnf(d.about.Pos, "%s is not exported: %s", d.about.Name, f.Reason).Hintf("%s", f.Cure)
		if f.pos.Known() && f.pos != d.about.Pos {
			warning.Note(f.pos, "that is declared here")
		}
	}
	return admitted
}

func clashesAmong(all []*definition) map[*definition]*fault {
	clashes := map[*definition]*fault{}
	byPath := map[string]*definition{}
	for _, d := range all {
		key := roslayout.ClashKey(d.path())
		if other := byPath[key]; other != nil {
			refusal := roslayout.Clash(other.about.Name, d.about.Name)
			clashes[d] = &fault{refusal, other.about.Pos}
			clashes[other] = &fault{refusal, d.about.Pos}
		}
		byPath[key] = d
	}
	return clashes
}

func (j judge) definition(d *definition) *fault {
	if refusal := roslayout.RefuseName(j.pkg + "/" + d.name); refusal != nil {
		return &fault{refusal, d.about.Pos}
	}
	for _, part := range d.parts {
		if f := j.fields(part); f != nil {
			return f
		}
	}
	return nil
}

func (j judge) message(m *roslayout.Message) *fault {
	f, judged := j.faults[m]
	if judged {
		return f
	}
	pos := j.firstUse[m]
	declared := j.datatypes[m.Type.Name]
	if declared != nil {
		pos = declared.Pos
	}
	switch refusal := roslayout.RefuseName(m.Name); {
	case refusal == nil:
		f = j.fields(m)
	case declared != nil && declared.Package != "": // it is not the user's to rename
		refusal = &roslayout.Refusal{Reason: m.Name + " cannot be the type of a field in ROS 2", Cure: "use a message of ROS 2, or a datatype of the model"}
		f = &fault{refusal, pos}
	default:
		f = &fault{refusal, pos}
	}
	j.faults[m] = f
	return f
}

func (j judge) fields(m *roslayout.Message) *fault {
	for i, field := range m.Fields {
		if refusal := m.RefuseField(i); refusal != nil {
			return &fault{refusal, j.field(m, field.Declared.Name).Pos}
		}
		if field.Nested == nil {
			continue
		}
		if f := j.message(field.Nested); f != nil {
			return f
		}
	}
	return nil
}
