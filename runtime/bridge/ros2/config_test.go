package ros2

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	rt "github.com/robogen/robogen/runtime"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
	"github.com/robogen/robogen/runtime/wire/goalwire"
)

var update = flag.Bool("update", false, "rewrite what testdata expects")

// wireEverything has a port of each kind, a bank, and ports on its root.
func wireEverything(s *wire.Scope) {
	ignore := func(*rt.Msg[float64]) error { return nil }
	l := new(lab)
	s.Composite("Robot")
	command := wire.BoundaryInput(s, "command", wire.Float64)
	for _, key := range []string{"left", "right"} {
		wheel := s.Member(key).Part("wheel")
		wheel.Leaf("Wheel", new(code), func() {})
		wire.PassIn(s, command, wire.Input(wheel, "command", wire.Float64, "OnCommand", ignore))
		wire.Output(wheel, "speed", wire.Float64)
		wire.Provide(wheel, "halve", halve, "Halve", func(x float64) (float64, error) { return x, nil })
	}
	odd := s.Part("odd")
	odd.Leaf("Odd", new(code), func() {})
	wire.Output(odd, "map", wire.String, spec.Output{Latched: true})
	wire.Output(odd, "wide", wire.List(wire.WideString))
	old := wire.Uint32
	old.Spec = &spec.Type{Kind: spec.Struct, Name: "std_msgs/Header", Fields: []spec.Field{{Name: "seq", Type: wire.Uint32.Spec}}}
	wire.Output(odd, "old", old)
	camel := wire.Uint32
	camel.Spec = &spec.Type{Kind: spec.Struct, Name: "Limits", Fields: []spec.Field{{Name: "topSpeed", Type: wire.Uint32.Spec}}}
	wire.Output(odd, "camel", camel)
	wire.Input(odd, "strict", wire.Float64, "OnStrict", ignore, spec.Input{Optional: true, Link: spec.Link{Overflow: spec.Block}})
	wire.Require(odd, "halve", halve)
	goalwire.Require(odd, "move", move, "Move", nil, func(rt.Result[float64]) error { return nil })
	l.mover(spec.Preempt)(s.Part("mover"))
}

// printConfig returns the diagnostics, and what --print-config says of ROS.
func printConfig(t *testing.T, system app.System, args ...string) (said, whole string) {
	var stdout, stderr strings.Builder
	app.Run(t.Context(), system, append(args, "--print-config"), &stdout, &stderr)
	said = stderr.String()
	for line := range strings.Lines(stdout.String()) {
		if strings.Contains(line, "/") || strings.HasPrefix(line, "ros2") {
			said += line
		}
	}
	return said, stdout.String()
}

func TestConfigurations(t *testing.T) {
	path, err := filepath.Abs("testdata/configurations.txtar")
	require.NoError(t, err)
	archive, err := txtar.ParseFile(path)
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	system := app.System{Name: model, Wire: wireEverything, ROS2: New}
	for i, file := range archive.Files {
		name, isWant := strings.CutSuffix(file.Name, ".want")
		if !isWant {
			require.NoError(t, os.WriteFile(file.Name, file.Data, 0o666))
			continue
		}
		said, whole := printConfig(t, system, "--config", name+".yaml")
		archive.Files[i].Data = []byte(said)
		if !*update {
			assert.Equal(t, string(file.Data), said, name)
		}
		if whole != "" {
			require.NoError(t, os.WriteFile("effective.yaml", []byte(whole), 0o666))
			_, again := printConfig(t, system, "--config", "effective.yaml")
			assert.Equal(t, whole, again, name)
		}
	}
	if *update {
		require.NoError(t, os.WriteFile(path, txtar.Format(archive), 0o666))
	}
}

func TestAProgramSaysWhatItLacksForROS(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("ros.yaml", []byte("connections:\n  - /cmd -> command\n"), 0o666))
	without, with := app.System{Name: model, Wire: wireEverything}, app.System{Name: model, Wire: wireEverything, ROS2: New}
	says := func(system app.System, flags string) string {
		said, _ := printConfig(t, system, strings.Fields(flags)...)
		return said
	}
	assert.Regexp(t, `(?s)^ros.yaml:2:5: error: this program cannot join ROS 2.*"bridges: \[ros2\]"`, says(without, "--config ros.yaml"))
	assert.Contains(t, says(without, "--allow-ros2"), "bridges: [ros2]")
	assert.Contains(t, says(with, "--allow-ros2 --config ros.yaml"), "--allow-ros2 needs --replay or --virtual-time")
	assert.Contains(t, says(with, "--allow-ros2 --virtual-time"), "--allow-ros2 needs a --config")
	assert.Contains(t, says(with, ""), "wheel_left.command is left to ROS, and no configuration connects it")
}

func TestARelativeNameWithANamespaceIsNotOnlyTakenForAnotherRobots(t *testing.T) {
	inLab(t, func(l *lab) {
		r := l.start(robot(parts{"doubler": l.doubler}), "connections: [fleet/in -> doubler.in]", "")
		assert.Contains(t, r.wait(), "if ROS is meant, start the name with a slash: /fleet/in")
	})
}
