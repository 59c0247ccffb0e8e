// Package rosenv reads the environment variables by which ROS 2 nodes find each other.
package rosenv

import (
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
)

// MaxDomain is the last domain whose ports fit into 16 bits.
const MaxDomain = 232

// Range says how far a node looks for others, beside its static peers.
type Range int

// The ranges of discovery.
const (
	Subnet Range = iota
	Localhost
	Off
)

// Settings say which ROS 2 system a node joins.
type Settings struct {
	Domain      int
	Distro      Distro
	Range       Range
	StaticPeers []string // addresses or host names
	// Overruled says what has overridden a ROS_DOMAIN_ID that names another domain, or is "".
	Overruled string
}

// Overrides are what a configuration or a flag says. A variable that is overridden is not checked.
type Overrides struct {
	Domain       *int
	DomainSource string // what gives Domain, for messages
	Distro       string
}

// Read returns the settings, warnings of variables that ask for what is not supported, and all mistakes.
func Read(getenv func(string) string, over Overrides) (s Settings, warnings []string, err error) {
	r := reader{getenv: getenv}
	s.Domain = r.domain(over.Domain)
	s.Overruled = overruled(getenv, over)
	s.Distro = r.distro(over.Distro)
	s.Range, s.StaticPeers = r.discovery()
	r.warnOfUnsupported()
	return s, r.warnings, errors.Join(r.mistakes...)
}

func overruled(getenv func(string) string, over Overrides) string {
	r := reader{getenv: getenv}
	stated := r.domain(nil)
	if over.Domain == nil || r.value("ROS_DOMAIN_ID") == "" || len(r.mistakes) > 0 || stated == *over.Domain {
		return ""
	}
	return fmt.Sprintf("%s overrides ROS_DOMAIN_ID, which is %d", over.DomainSource, stated)
}

type reader struct {
	getenv   func(string) string
	warnings []string
	mistakes []error
}

func (r *reader) value(name string) string { return strings.TrimSpace(r.getenv(name)) }

func (r *reader) failf(format string, args ...any) {
	r.mistakes = append(r.mistakes, fmt.Errorf(format, args...))
}

func (r *reader) domain(given *int) int {
	if given != nil {
		if *given < 0 || *given > MaxDomain {
			r.failf("the domain is %d, but must be from 0 to %d", *given, MaxDomain)
		}
		return *given
	}
	text := r.value("ROS_DOMAIN_ID")
	if text == "" {
		return 0
	}
	// ROS reads it as C would, so that 010 is domain 8.
	domain, err := strconv.ParseUint(text, 0, 8)
	if err != nil || domain > MaxDomain || strings.ContainsAny(text, "_oO") {
		r.failf("ROS_DOMAIN_ID is %q, but must be a number from 0 to %d", text, MaxDomain)
	}
	return int(domain)
}

func (r *reader) distro(given string) Distro {
	source := "the distro"
	if given == "" {
		source = "ROS_DISTRO"
		given = r.value(source)
	}
	if given == "" {
		return ""
	}
	distro, err := ParseDistro(given)
	if err != nil {
		r.failf("%s: %w", source, err)
	}
	return distro
}

func (r *reader) discovery() (Range, []string) {
	const rangeName, peersName = "ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_STATIC_PEERS"
	reach := r.value(rangeName)
	switch only := r.value("ROS_LOCALHOST_ONLY"); only {
	case "", "0":
	case "1":
		if r.value(peersName) != "" || reach == "OFF" {
			r.warnings = append(r.warnings, "ROS_LOCALHOST_ONLY is 1, so "+rangeName+" and "+peersName+" are ignored")
		}
		return Localhost, nil
	default:
		r.failf("ROS_LOCALHOST_ONLY is %q, but must be 0 or 1", only)
	}
	peers := r.staticPeers(r.value(peersName))
	switch reach {
	case "", "SUBNET", "SYSTEM_DEFAULT":
	case "LOCALHOST":
		return Localhost, peers
	case "OFF":
		if len(peers) > 0 {
			r.warnings = append(r.warnings, rangeName+" is OFF, so "+peersName+" is ignored")
		}
		return Off, nil
	default:
		r.failf("%s is %q, but must be SUBNET, LOCALHOST, OFF or SYSTEM_DEFAULT", rangeName, reach)
	}
	return Subnet, peers
}

var hostName = regexp.MustCompile(`^(\w[\w-]*\.)*[\w-]*[A-Za-z][\w-]*\.?$`)

func (r *reader) staticPeers(list string) (peers []string) {
	for peer := range strings.SplitSeq(list, ";") {
		peer = strings.TrimSpace(peer)
		address, err := netip.ParseAddr(peer)
		switch {
		case peer == "":
		case err == nil && !address.Is4():
			r.failf("ROS_STATIC_PEERS has %q, but only IPv4 is supported", peer)
		case err != nil && (len(peer) > 253 || !hostName.MatchString(peer)):
			r.failf("ROS_STATIC_PEERS has %q, but must be IPv4 addresses or host names, with semicolons between", peer)
		default:
			peers = append(peers, peer)
		}
	}
	return peers
}

func (r *reader) warnOfUnsupported() {
	if strings.HasPrefix(r.value("RMW_IMPLEMENTATION"), "rmw_zenoh") {
		r.warnings = append(r.warnings, "RMW_IMPLEMENTATION selects Zenoh, but this node speaks only DDS and will not see nodes that use it; "+
			"run them with rmw_cyclonedds_cpp or rmw_fastrtps_cpp")
	}
	if r.value("ROS_SECURITY_ENABLE") == "true" {
		r.warnings = append(r.warnings, "ROS_SECURITY_ENABLE is true, but this node has no DDS Security: "+
			"its traffic is neither authenticated nor encrypted, and secured nodes will not talk to it")
	}
	if r.value("ROS_DISCOVERY_SERVER") != "" {
		r.warnings = append(r.warnings, "ROS_DISCOVERY_SERVER is set, but this node does not use a discovery server and will not see nodes that do; "+
			"unset it for them, and use ROS_STATIC_PEERS where multicast does not reach")
	}
}
