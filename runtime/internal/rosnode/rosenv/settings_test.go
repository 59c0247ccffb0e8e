package rosenv

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// environment reads "A=1 B=2".
func environment(text string) func(string) string {
	values := map[string]string{}
	for pair := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	return func(name string) string { return values[name] }
}

func TestSettings(t *testing.T) {
	for text, want := range map[string]Settings{
		"":                                    {},
		"ROS_DOMAIN_ID=232 ROS_DISTRO=humble": {Domain: 232, Distro: Humble},
		"ROS_DOMAIN_ID=010 ROS_DISTRO=makoa":  {Domain: 8, Distro: "makoa"},
		"ROS_LOCALHOST_ONLY=1":                {Range: Localhost},
		"ROS_AUTOMATIC_DISCOVERY_RANGE=OFF":   {Range: Off},
		"ROS_AUTOMATIC_DISCOVERY_RANGE=SYSTEM_DEFAULT": {},
		"ROS_LOCALHOST_ONLY=0 ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST ROS_STATIC_PEERS=192.0.2.7;;base.example;": {
			Range: Localhost, StaticPeers: []string{"192.0.2.7", "base.example"},
		},
		"RMW_IMPLEMENTATION=rmw_fastrtps_cpp ROS_SECURITY_ENABLE=false": {},
	} {
		got, warnings, err := Read(environment(text), Overrides{})
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
		assert.Empty(t, warnings, text)
	}
}

func TestMistakesNameTheVariable(t *testing.T) {
	for text, want := range map[string]string{
		"ROS_DOMAIN_ID=233":                       `ROS_DOMAIN_ID is "233", but must be a number from 0 to 232`,
		"ROS_DOMAIN_ID=-1":                        `ROS_DOMAIN_ID is "-1"`,
		"ROS_DOMAIN_ID=1_0":                       `ROS_DOMAIN_ID is "1_0"`,
		"ROS_DISTRO=foxy":                         "ROS_DISTRO: foxy is older than",
		"ROS_DISTRO=noetic":                       "ROS_DISTRO: noetic is a release of ROS 1",
		"ROS_DISTRO=Humble":                       `did you mean "humble"?`,
		"ROS_DISTRO=humbel":                       `did you mean "humble"?`,
		"ROS_DISTRO=\x1b[2J":                      `"\x1b[2J" is no release`,
		"ROS_LOCALHOST_ONLY=true":                 `ROS_LOCALHOST_ONLY is "true", but must be 0 or 1`,
		"ROS_AUTOMATIC_DISCOVERY_RANGE=localhost": "must be SUBNET, LOCALHOST, OFF or SYSTEM_DEFAULT",
		"ROS_STATIC_PEERS=192.0.2.1,192.0.2.2":    "with semicolons between",
		"ROS_STATIC_PEERS=192.0.2.300":            `ROS_STATIC_PEERS has "192.0.2.300"`,
		"ROS_STATIC_PEERS=2001:db8::1":            "only IPv4 is supported",
	} {
		_, _, err := Read(environment(text), Overrides{})
		require.ErrorContains(t, err, want, text)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"RMW_IMPLEMENTATION=rmw_zenoh_cpp":                     "Zenoh",
		"ROS_SECURITY_ENABLE=true":                             "no DDS Security",
		"ROS_DISCOVERY_SERVER=192.0.2.1:11811":                 "discovery server",
		"ROS_LOCALHOST_ONLY=1 ROS_STATIC_PEERS=a":              "are ignored",
		"ROS_AUTOMATIC_DISCOVERY_RANGE=OFF ROS_STATIC_PEERS=a": "is ignored",
	} {
		s, warnings, err := Read(environment(text), Overrides{})
		require.NoError(t, err, text)
		require.Len(t, warnings, 1, text)
		assert.Contains(t, warnings[0], want)
		assert.Empty(t, s.StaticPeers)
	}
}

func TestAnOverriddenVariableIsNotRead(t *testing.T) {
	s, _, err := Read(environment("ROS_DOMAIN_ID=x ROS_DISTRO=noetic"), Overrides{Domain: new(0), Distro: "jazzy"})
	require.NoError(t, err)
	assert.Equal(t, Settings{Distro: "jazzy"}, s)
	_, _, err = Read(environment(""), Overrides{Domain: new(233)})
	require.ErrorContains(t, err, "the domain is 233")
}
