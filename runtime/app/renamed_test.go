package app

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/rules/spec"
	"github.com/robogen/robogen/runtime/wire"
)

type inert struct{}

func (inert) Start() error { return nil }
func (inert) Step() error  { return nil }
func (inert) Stop() error  { return nil }

// wireRenamed has the bank office, which was desk, and in each of its members the leaf clerk, which has moved.
func wireRenamed(root *wire.Scope) {
	root.Composite("Top")
	root.Renamed(map[string]string{"part office": "desk"})
	for _, key := range wire.Count(2) {
		office := root.Member(key).Part("office")
		office.Composite("Office")
		office.Renamed(map[string]string{"part clerk": "back.helper"})
		s := office.Part("clerk")
		s.Leaf("Clerk", inert{}, nil)
		s.Renamed(map[string]string{"output count": "pots", "provides add": "sum"})
		wire.Params(s, &struct{ Amount int64 }{}, []spec.Field{{Name: "amount", Type: wire.Int64.Spec, RenamedFrom: "dose"}})
		wire.Output(s, "count", wire.Int64)
		wire.Provide(s, "add", wire.NewService("Add", wire.Int64, wire.Int64), "ServeAdd", func(n int64) (int64, error) { return n, nil })
	}
}

func TestAConfigurationThatUsesAFormerNameIsToldThePresentOne(t *testing.T) {
	t.Chdir(t.TempDir())
	complaint := func(args ...string) string {
		var stderr strings.Builder
		require.NotEqual(t, statusOK, Run(t.Context(), System{Name: "bot", Wire: wireRenamed}, append(args, "--print-config"), io.Discard, &stderr), &stderr)
		return stderr.String()
	}
	for config, want := range map[string]string{
		"instances: {desk: {disabled: true}}":            `no instance "desk".*now called "office"`,
		"instances: {desk_1.back.helper: {period: 1s}}":  `now called "office_1.clerk"`,
		"instances: {office.clerk: {params: {dose: 1}}}": `no parameter .*now called "office.clerk.amount"`,
		"connections: [desk.clerk.pots -> x]":            `no output "desk.clerk.pots".*now called "office.clerk.count"`,
		"connections: [x -> office_0.clerk.sum]":         `no provided service "office_0.clerk.sum".*now called "office_0.clerk.add"`,
		"connections: [x -> office_0.clerk.ad]":          `no provided service .*did you mean "office_0.clerk.add"`,
		"connections: [office_0.clerk.add -> x]":         `no required service .*the other way: calls go`,
	} {
		require.NoError(t, os.WriteFile("c.yaml", []byte(config), 0o600))
		assert.Regexp(t, "(?s)"+want, complaint("--config", "c.yaml"), config)
	}
	assert.Contains(t, complaint("--set", "desk_0.clerk.dose=1"), `it is now called "office_0.clerk.amount"`)
	assert.Contains(t, complaint("--record", "r.mcap", "--record-ports", "desk.clerk.pots"), `it is now called "office.clerk.count"`)
	assert.NotContains(t, complaint("--set", "desk.clerk.other=1"), "now called")
}
