package rosexport

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/runtime/rules/roslayout"
)

var (
	isLowerName = regexp.MustCompile(`^[a-z](_?[a-z0-9])*$`).MatchString
	isTypeName  = regexp.MustCompile(`^[A-Z][A-Za-z0-9]*$`).MatchString
	wordStart   = regexp.MustCompile(`([a-z0-9])([A-Z])`)
)

// keywords are those of C, C++ and Python. rosidl takes a field of such a name, and generates code that does not compile.
var keywords = strings.Fields(`alignas alignof and and_eq as asm assert async auto await bitand bitor bool break case
	catch char char16_t char32_t class compl const const_cast constexpr continue decltype def default del delete do double
	dynamic_cast elif else enum except explicit export extern false finally float for friend from global goto if import in
	inline int is lambda long mutable namespace new noexcept nonlocal not not_eq nullptr operator or or_eq pass private
	protected public raise register reinterpret_cast restrict return short signed sizeof static static_assert static_cast
	struct switch template this thread_local throw true try typedef typeid typename union unsigned using virtual void
	volatile wchar_t while with xor xor_eq yield`)

// fault is why ROS 2 cannot have a definition.
type fault struct {
	pos          diag.Pos
	reason, cure string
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
		warning := e.Warnf(d.about.Pos, "%s is not exported: %s", d.about.Name, f.reason).Hintf("%s", f.cure)
		if f.pos.Known() && f.pos != d.about.Pos {
			warning.Note(f.pos, "that is declared here")
		}
	}
	return admitted
}

// clashesAmong finds those whose files would be one on some disks, as ROS's generated headers would be on all.
func clashesAmong(all []*definition) map[*definition]*fault {
	clashes := map[*definition]*fault{}
	byPath := map[string]*definition{}
	for _, d := range all {
		key := strings.ToLower(d.path())
		if other := byPath[key]; other != nil {
			reason := fmt.Sprintf("ROS 2 cannot tell %s from %s", other.about.Name, d.about.Name)
			clashes[d] = &fault{other.about.Pos, reason, "rename one of them"}
			clashes[other] = &fault{d.about.Pos, reason, "rename one of them"}
		}
		byPath[key] = d
	}
	return clashes
}

func (j judge) definition(d *definition) *fault {
	if !isTypeName(d.name) {
		return badTypeName(d.about.Pos, d.name)
	}
	for _, part := range d.parts {
		if f := j.fields(part); f != nil {
			return f
		}
	}
	return nil
}

func badTypeName(pos diag.Pos, name string) *fault {
	return &fault{pos, "ROS 2 refuses the type name " + name, "call it " + roslayout.TypeName(name)}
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
	switch pkg, name, _ := strings.Cut(m.Name, "/"); {
	case declared != nil && declared.Package != "" && (!isLowerName(pkg) || !isTypeName(name)):
		f = &fault{pos, m.Name + " cannot be the type of a field in ROS 2", "use a message of ROS 2, or a datatype of the model"}
	case !isLowerName(pkg):
		f = &fault{pos, "ROS 2 refuses the package name " + pkg, "call the library " + roslayout.FieldName(pkg)}
	case !isTypeName(name):
		f = badTypeName(pos, name)
	default:
		f = j.fields(m)
	}
	j.faults[m] = f
	return f
}

func (j judge) fields(m *roslayout.Message) *fault {
	seen := map[string]bool{}
	for _, field := range m.Fields {
		pos := j.field(m, field.Declared.Name).Pos
		const keep = "; renamed_from keeps your code and recordings"
		switch {
		case !isLowerName(field.Name):
			snake := roslayout.FieldName(wordStart.ReplaceAllString(field.Name, "${1}_$2"))
			return &fault{pos, "ROS 2 refuses the field name " + field.Name, "call it " + snake + keep}
		case slices.Contains(keywords, field.Name):
			return &fault{pos, "the field name " + field.Name + " is a keyword in the code that ROS 2 generates", "give it another" + keep}
		case seen[field.Name]:
			return &fault{pos, "two fields would be called " + field.Name, "rename one" + keep}
		}
		seen[field.Name] = true
		if field.Nested == nil {
			continue
		}
		if f := j.message(field.Nested); f != nil {
			return f
		}
	}
	return nil
}
