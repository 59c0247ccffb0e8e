package roslayout

import (
	"fmt"
	"slices"
	"strings"
)

// keywords are those of C, C++ and Python. rosidl takes a field of such a name, and generates code that does not compile.
const keywords = `alignas alignof and and_eq as asm assert async auto await bitand bitor bool break case
	catch char char16_t char32_t class compl const const_cast constexpr continue decltype def default del delete do double
	dynamic_cast elif else enum except explicit export extern false finally float for friend from global goto if import in
	inline int is lambda long mutable namespace new noexcept nonlocal not not_eq nullptr operator or or_eq pass private
	protected public raise register reinterpret_cast restrict return short signed sizeof static static_assert static_cast
	struct switch template this thread_local throw true try typedef typeid typename union unsigned using virtual void
	volatile wchar_t while with xor xor_eq yield`

// Refusal is why ROS 2 cannot have a definition.
type Refusal struct{ Reason, Cure string }

// RefusePackage returns nil for the name of a package that ROS 2 takes.
func RefusePackage(pkg string) *Refusal {
	if pkg == FieldName(pkg) {
		return nil
	}
	return &Refusal{"ROS 2 refuses the package name " + pkg, "call its model or library " + strings.TrimSuffix(FieldName(pkg), "_msgs")}
}

// RefuseName returns nil for a "package/Name" that ROS 2 takes.
func RefuseName(qualified string) *Refusal {
	pkg, name, _ := strings.Cut(qualified, "/")
	if refusal := RefusePackage(pkg); refusal != nil || name == TypeName(name) {
		return refusal
	}
	return &Refusal{"ROS 2 refuses the type name " + name, "call it " + TypeName(name)}
}

// RefuseField returns nil if ROS 2 takes the name of the field with an index.
func (m *Message) RefuseField(i int) *Refusal {
	const keep = "; renamed_from keeps your code and recordings"
	switch name := m.Fields[i].Name; {
	case name != FieldName(name):
		return &Refusal{"ROS 2 refuses the field name " + name, "call it " + snakeCase(name) + keep}
	case slices.Contains(strings.Fields(keywords), name):
		return &Refusal{"the field name " + name + " is a keyword in the code that ROS 2 generates", "give it another" + keep}
	case slices.ContainsFunc(m.Fields[:i], func(earlier Field) bool { return earlier.Name == name }):
		return &Refusal{"two fields would be called " + name, "rename one" + keep}
	}
	return nil
}

// Clash is the refusal of two definitions, by their names in the model, that have one ClashKey.
func Clash(a, b string) *Refusal {
	return &Refusal{fmt.Sprintf("ROS 2 cannot tell %s from %s", a, b), "rename one of them"}
}

// ClashKey is alike for names whose files would be one on some disks, as ROS's generated headers would be on all.
func ClashKey(name string) string { return strings.ToLower(name) }

func snakeCase(name string) string {
	var spaced strings.Builder
	afterSmall := false
	for _, char := range name {
		isCapital := 'A' <= char && char <= 'Z'
		if isCapital && afterSmall {
			spaced.WriteByte('_')
		}
		spaced.WriteRune(char)
		afterSmall = !isCapital
	}
	return FieldName(spaced.String())
}
