package statetest

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/internal/statetest/generated/components/winch"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

func TestAMachineThatRestartsCountsItsDeadlineAfreshAndVerifies(t *testing.T) {
	restarting := app.System{Name: "yard", Wire: func(s *wire.Scope) {
		s.Composite("Yard")
		winch.Wire(s.Part("winch").With(spec.Run{OnError: spec.Restart}), winch.DefaultParams())
	}}
	recording := filepath.Join(t.TempDir(), "run.mcap")
	run(t, restarting, "--virtual-time", "--for", "5s", "--record", recording, "--set", "winch.trouble=alarm:fail")
	told := transitions(t, recording)
	assert.Equal(t, 3, strings.Count(told, "enters idle (start)"), told)
	assert.Contains(t, told, "2.000s  winch  idle -> fault (beat.missed)")
	assert.Contains(t, told, "4.100s  winch  idle -> fault (beat.missed)")
	assert.Regexp(t, `(?m)^verified .* [1-9]\d* samples, bit-identical`, run(t, restarting, "--replay", recording, "--verify"))
}
