package rostype

import "strings"

// DDSName returns what DDS calls a type: "pkg/msg/T" is "pkg::msg::dds_::T_".
func DDSName(name string) string {
	last := strings.LastIndex(name, "/") + 1
	return strings.ReplaceAll(name[:last], "/", "::") + "dds_::" + name[last:] + "_"
}

// FromDDSName is the reverse of DDSName. A name that is not from ROS stays as it is.
func FromDDSName(name string) string {
	scope, message, scoped := strings.Cut(name, "::dds_::")
	message, suffixed := strings.CutSuffix(message, "_")
	if !scoped || !suffixed {
		return name
	}
	return strings.ReplaceAll(scope, "::", "/") + "/" + message
}
