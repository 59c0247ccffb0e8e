package roslayout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/runtime/rules/spec"
)

var unfit = regexp.MustCompile(`[^A-Za-z0-9_]`)

// Identifier returns a model's name as ROS allows it. Letters beyond ASCII become their code.
func Identifier(name string) string {
	name = unfit.ReplaceAllStringFunc(name, func(char string) string { return fmt.Sprintf("_u%x", []rune(char)[0]) })
	if name != "" && (name[0] < 'A' || name[0] == '_') {
		return "x" + name
	}
	return name
}

// MemberConstant returns the name of the constant for one value of a field that is an enum.
func MemberConstant(field, member string) string {
	return strings.ToUpper(Identifier(field) + "_" + Identifier(member))
}

// Package returns the ROS package of a model's own types.
func Package(model string) string { return strings.ToLower(Identifier(model)) + "_msgs" }

// PrefixPackage returns the ROS package of the types whose names have a prefix: those of a library, and ROS's own.
func PrefixPackage(prefix string) string {
	if prefix == "std" {
		return "robogen_std" // a package is a namespace in C++
	}
	return Identifier(strings.ReplaceAll(prefix, "-", "_"))
}

// Name returns "package/Name" for a datatype, a service or an action. pkg is for a name without a prefix.
func Name(pkg, name string) string {
	if prefix, bare, qualified := strings.Cut(name, "/"); qualified {
		return PrefixPackage(prefix) + "/" + Identifier(bare)
	}
	return pkg + "/" + capital(Identifier(name))
}

var brackets = strings.NewReplacer("[]", "List", "[<=", "ListUpTo", "[", "Array", "]", "", "<=", "UpTo", "/", "_")

func messageName(pkg string, t *spec.Type) string {
	switch {
	case t.Name != "":
		return Name(pkg, t.Name)
	case t.Kind == spec.Time || t.Kind == spec.Duration:
		return "builtin_interfaces/" + capital(string(t.Kind))
	case t.Elem == nil && t.Len == 0 && !t.Wide:
		return "std_msgs/" + strings.Replace(capital(string(t.Kind)), "Uint", "UInt", 1)
	}
	return pkg + "/" + TypeName(brackets.Replace(t.String()))
}

// TypeName returns a name as ROS 2 demands it of a type: a capital, then letters and digits.
func TypeName(name string) string {
	var joined strings.Builder
	for _, word := range words(name) {
		joined.WriteString(capital(word))
	}
	return joined.String()
}

// FieldName returns a name as ROS 2 demands it of a field: small letters and digits, with single underscores between.
func FieldName(name string) string { return strings.ToLower(strings.Join(words(name), "_")) }

func words(name string) []string {
	return strings.FieldsFunc(Identifier(name), func(r rune) bool { return r == '_' })
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

// fieldNames returns what a schema calls the fields of a message. ROS 1 allows names, such as K, that make readers
// of ROS 2 refuse the whole schema.
func fieldNames(fields []spec.Field, fromROS bool) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = Identifier(field.Name)
	}
	for i, name := range names {
		allowed := FieldName(name)
		if !fromROS || allowed == name {
			continue
		}
		free := allowed
		for n := 2; slices.Contains(names, free); n++ {
			free = allowed + "_" + strconv.Itoa(n)
		}
		names[i] = free
	}
	return names
}
