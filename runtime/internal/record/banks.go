package record

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// bankKey holds a port's path with each bank's name in place of its member's, where it has any.
const bankKey = "robogen.bank"

// bankPath returns what bankKey holds. A tap of a service or an action is named after its port, and follows that.
func bankPath(port *spec.Port) string {
	name := port.Declared()
	if own, tap, isTap := strings.Cut(name, "."); isTap {
		ports := slices.Concat(port.Owner.Provides, port.Owner.Requires)
		if i := slices.IndexFunc(ports, func(p *spec.Port) bool { return p.Name == own }); i >= 0 {
			name = ports[i].Declared() + "." + tap
		}
	}
	return spec.JoinPath(port.Owner.DeclaredPath(), name)
}

// InBank reports whether a path stands for a channel's port, by the name of a bank at any of its levels.
func InBank(c *mcap.Channel, path string) bool {
	if c.Metadata[bankKey] == "" {
		return false
	}
	names := strings.Split(path, ".")
	members := strings.Split(c.Metadata[PortKey], ".")
	banks := strings.Split(c.Metadata[bankKey], ".")
	if len(names) != len(members) || len(names) != len(banks) {
		return false
	}
	for i, name := range names {
		if name != members[i] && name != banks[i] {
			return false
		}
	}
	return true
}
