package rosenv

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Distro is the name of a release of ROS 2. A name that is not known here counts as the newest.
// A node with none answers each peer in that peer's form.
type Distro string

// Humble is the oldest release that is supported, and the only one of its generation.
const Humble Distro = "humble"

var (
	distroName = regexp.MustCompile(`^[a-z]{1,32}$`)
	supported  = []string{string(Humble), "iron", "jazzy", "kilted", "lyrical", "rolling"}
	tooOld     = []string{"ardent", "bouncy", "crystal", "dashing", "eloquent", "foxy", "galactic"}
	ofROS1     = []string{"fuerte", "groovy", "hydro", "indigo", "jade", "kinetic", "lunar", "melodic", "noetic", "one"}
)

// ParseDistro checks the name of a release.
func ParseDistro(name string) (Distro, error) {
	const choices = "use humble, jazzy or a later one"
	switch {
	case slices.Contains(supported, name):
		return Distro(name), nil
	case slices.Contains(tooOld, name):
		return "", fmt.Errorf("%s is older than any supported release of ROS 2; %s", name, choices)
	case slices.Contains(ofROS1, name):
		return "", fmt.Errorf("%s is a release of ROS 1, not of ROS 2; %s", name, choices)
	}
	// A slip would count as the newest release, which for Humble's name is silently wrong.
	if meant, isSlip := diag.Closest(name, supported); isSlip {
		return "", fmt.Errorf("%q is no release of ROS 2; did you mean %q?", name, meant)
	}
	if !distroName.MatchString(name) {
		return "", fmt.Errorf("%q is no release of ROS 2; %s", name, choices)
	}
	return Distro(name), nil
}

// HasTypeHashes reports whether endpoints announce the hash of their type.
func (d Distro) HasTypeHashes() bool { return d != Humble }
