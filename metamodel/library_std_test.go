package metamodel_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// These are not among the files of mistakes, since their lines and lists move whenever the library grows.
func TestDiagnosticsShowTheStandardLibrarysDeclarations(t *testing.T) {
	got := loadText("imports: [{use: robogen/std}]\ncomponents: {Bot: {parts: {port: std/Serial}}}").Diagnostics.String()
	assert.Regexp(t, `(?m)^<built in>/robogen/std/library_gen.yaml:\d+:\d+: note: it is required.*\n *\d+ \| +device:$`, got)
	assert.Contains(t, got, "hint: write {type: std/Serial, params: {device: ...}}")

	got = loadText("imports: [{use: robogen/std}]\ncomponents: {Bot: {parts: {filter: std/Kalman}}}").Diagnostics.String()
	assert.Regexp(t, `hint: (known names: std/DiffDrive|"robogen doc robogen/std" lists)`, got)
}

func TestTheStandardLibraryIsOneByEitherName(t *testing.T) {
	loaded := loadText("imports: [{use: robogen/std}, {use: github.com/robogen/robogen/runtime/std, as: s}]\n" +
		"components: {Bot: {parts: {a: std/Mux, b: s/Mux}}}")
	if assert.NotNil(t, loaded.Model, loaded.Diagnostics.String()) {
		assert.Len(t, loaded.Model.Libraries(), 1)
	}
}
