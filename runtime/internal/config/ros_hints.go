package config

import (
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// qosMeant has the profile for each word by which ROS knows it, or one of its policies.
var qosMeant = map[string]QoS{
	"besteffort": SensorQoS, "sensordata": SensorQoS,
	"reliable": DefaultQoS, "volatile": DefaultQoS, "systemdefault": DefaultQoS, "keeplast": DefaultQoS,
	"transientlocal": LatchedQoS, "transient": LatchedQoS,
}

var qosPolicies = map[QoS]string{
	DefaultQoS: "reliable and volatile", SensorQoS: "best effort and volatile", LatchedQoS: "reliable and transient local",
}

func (c *Config) readQoS(n *rules.Node) QoS {
	const profiles = "default (reliable), sensor (best effort) or latched (transient local)"
	if n == nil {
		return ""
	}
	word := strings.NewReplacer("_", "", "-", "", " ", "", "rmw", "", "qos", "", "profile", "").Replace(strings.ToLower(n.Text))
	switch meant := qosMeant[word]; {
	case meant != "":
		c.Errorf(n.Pos, "unknown qos %q", n.Text).Hintf("write qos: %s, the profile that is %s", meant, qosPolicies[meant])
	case n.Kind == rules.Mapping || word != "" && strings.Trim(word, "0123456789") == "":
		c.Errorf(n.Pos, "qos must name a profile").Hintf("write %s; buffer gives the depth", profiles)
	default:
		return rules.OneOf(c.Reader, n, "qos", DefaultQoS, SensorQoS, LatchedQoS)
	}
	return ""
}

// refusePrivateName reports an end that ROS would expand by its node's name.
func (w *rewiring) refusePrivateName(n *rules.Node) (refused bool) {
	rest, isPrivate := strings.CutPrefix(n.Text, "~")
	if isPrivate {
		w.Errorf(n.Pos, "%q is a private ROS name, which is not expanded", n.Text).
			Hintf("write it in full, with the node's name: /NODE/%s", strings.TrimPrefix(rest, "/"))
	}
	return isPrivate
}

// hintAtSlash is for an end that is no port, but would do as a ROS name.
func (w *rewiring) hintAtSlash(d *diag.Diagnostic, text string) {
	if !w.ROS.Linked || slices.ContainsFunc(strings.Split(text, "/"), func(token string) bool { return !rosToken.MatchString(token) }) {
		return
	}
	hint := "a ROS name starts with a slash, as in /" + text
	if d.Hint != "" {
		hint += "; otherwise, " + d.Hint
	}
	d.Hint = hint
}

// findOwnEnd is findEnd for the end that is opposite a ROS name.
func (w *rewiring) findOwnEnd(n *rules.Node, rosName string, outwards bool) *end {
	turned := w.portsAt(n.Text, !outwards)
	if len(turned) == 0 || len(w.portsAt(n.Text, outwards)) > 0 {
		return w.findEnd(n, outwards, false)
	}
	from, to := n.Text, rosName
	if outwards {
		from, to = to, from
	}
	w.Errorf(n.Pos, "%s faces the other way", n.Text).Hintf("%s, so write %s -> %s", directionOf(turned[0]), from, to)
	return nil
}
