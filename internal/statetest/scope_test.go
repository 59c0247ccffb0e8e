package statetest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/scope"
	"github.com/robogen/robogen/internal/statetest/generated/components/depot"
	"github.com/robogen/robogen/internal/testrobot"
	"github.com/robogen/robogen/runtime/app"
	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/wire"
)

// depots is a bank of composites, each with two machines and the goals between them.
var depots = app.System{Name: "depots", Wire: func(s *wire.Scope) {
	s.Composite("Depots")
	for _, key := range wire.Count(3) {
		depot.Wire(s.Member(key).Part("depot"))
	}
}}

func TestTheScopeStreamsGoalsAndTransitionsOfABankWithADisabledMember(t *testing.T) {
	config := filepath.Join(t.TempDir(), "site.yaml")
	require.NoError(t, os.WriteFile(config, []byte("instances: {depot_0: {disabled: true}}\n"), 0o666))
	program, _ := testrobot.Start(t, depots, "--config", config)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	stream := func(path string) (string, error) {
		var out strings.Builder
		err := scope.Stream(ctx, program, inspection.Query{Ports: []string{path}, Count: 1}, &out)
		return out.String(), err
	}
	for path, want := range map[string]string{
		"depot.clock.beat":                      `"depot_[12].clock.beat"`,
		"depot_1.navigator.machine.transitions": `"depot_1.navigator.machine.transitions".*"to_state":"(moving|standing)"`,
		"depot.dispatcher.machine.transitions":  `"depot_[12].dispatcher.machine.transitions".*"cause":`,
		"depot_2.dispatcher.go_to.feedback":     `"depot_2.dispatcher.go_to.feedback".*"data":\d`,
		"depot.navigator.go_to.end":             `"depot_[12].navigator.go_to.end".*"outcome":`,
		"depot_1.dispatcher.go_to":              `"depot_1.dispatcher.go_to.(send|cancel|feedback|result|done)"`,
	} {
		line, err := stream(path)
		require.NoError(t, err, path)
		assert.Regexp(t, want, line)
	}
	for path, want := range map[string]string{
		"depot_0.clock.beat":                "since depot_0.clock is disabled",
		"depot.clock.machine.transitions":   "there is no port",
		"depot_1.dispatcher.go_to.feedbak":  `did you mean "depot_1.dispatcher.go_to.feedback"?`,
		"depot_1.dispatcher.go_to.progress": "there is no port",
	} {
		_, err := stream(path)
		require.ErrorContains(t, err, want)
	}
	require.NoError(t, scope.Watch(ctx, program, 10*time.Millisecond, func(table scope.Table, _ error) bool {
		text := strings.Join(table.Lines(200, 100), "\n")
		assert.Regexp(t, `(?m)^depot_0.navigator .*\(disabled\)`, text)
		return !regexp.MustCompile(`(?m)^depot_1.clock.beat .*\(output\) +\d+$`).MatchString(text)
	}))
}

func TestWatchingItsTransitionsDoesNotStartAMachineOnDemand(t *testing.T) {
	program, _ := testrobot.Start(t, fuseSystem)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	watched, err := program.Samples(ctx, inspection.Query{Ports: []string{"machine.transitions"}})
	require.NoError(t, err)
	defer func() { _ = watched.Close() }()
	await := func(cause string) {
		for {
			sample, err := watched.Next()
			require.NoError(t, err)
			if strings.Contains(string(sample.Data), fmt.Sprintf(`"cause":%q`, cause)) {
				return
			}
		}
	}
	for range 2 {
		read, err := program.Samples(ctx, inspection.Query{Ports: []string{"mode"}})
		require.NoError(t, err)
		await("start")
		require.NoError(t, read.Close())
		await("stop")
	}
}

func TestABanksChannelsCanBeRecordedAlone(t *testing.T) {
	recording := filepath.Join(t.TempDir(), "run.mcap")
	run(t, depots, "--virtual-time", "--for", "20ms", "--record", recording, "--record-ports", "depot.navigator.machine.transitions,depot.dispatcher.go_to.feedback")
	held, err := os.ReadFile(recording)
	require.NoError(t, err)
	assert.Contains(t, string(held), "depot_2.dispatcher.go_to.feedback")
	assert.NotContains(t, string(held), "depot_2.dispatcher.go_to.done")
	assert.Contains(t, transitions(t, recording), "depot_2.navigator  standing -> moving")
	assert.NotContains(t, transitions(t, recording), "dispatcher")
}
