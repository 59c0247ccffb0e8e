package rosexport

import (
	"cmp"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// files returns all of the package, by path.
func (p *Package) files() map[string]string {
	files := maps.Clone(p.Interfaces)
	files["package.xml"] = p.manifest()
	files["CMakeLists.txt"] = p.cmakeLists()
	return files
}

// ROS demands a version, a maintainer and a licence, none of which a model has.
const manifestFormat = `<?xml version="1.0" encoding="UTF-8"?>
<package format="3">
  <name>%s</name>
  <version>0.0.0</version>
  <description>%s</description>
  <maintainer email="nobody@example.invalid">robogen</maintainer>
  <license>unspecified</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>
%s  <exec_depend>rosidl_default_runtime</exec_depend>
  <member_of_group>rosidl_interface_packages</member_of_group>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
`

func (p *Package) manifest() string {
	words := strings.FieldsFunc(p.doc, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	description := cmp.Or(strings.Join(words, " "), "The interfaces of a robogen model.")
	return fmt.Sprintf(manifestFormat, p.Name, html.EscapeString(description), each("  <depend>%s</depend>\n", p.Dependencies))
}

// Only names that ROS admits go in here, and CMake gives none of their characters a meaning.
const cmakeFormat = `cmake_minimum_required(VERSION 3.16)
project(%s)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
%s
rosidl_generate_interfaces(${PROJECT_NAME}
%s)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
`

func (p *Package) cmakeLists() string {
	arguments := each("  %q\n", slices.Sorted(maps.Keys(p.Interfaces)))
	if len(p.Dependencies) > 0 {
		arguments += "  DEPENDENCIES " + strings.Join(p.Dependencies, " ") + "\n"
	}
	return fmt.Sprintf(cmakeFormat, p.Name, each("find_package(%s REQUIRED)\n", p.Dependencies), arguments)
}

func each(format string, items []string) string {
	var text strings.Builder
	for _, item := range items {
		fmt.Fprintf(&text, format, item)
	}
	return text.String()
}
