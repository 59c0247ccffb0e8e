package rostype_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/rosexport"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/internal/rosnode/rostype"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// announced returns the names and hashes of the ports of a model's root.
func announced(model *metamodel.Model) (all []rostype.Message, names []string) {
	for _, port := range model.System.Root.Outputs {
		message := rostype.MessageOf(model.Name, port.Type)
		all = append(all, message)
		names = append(names, message.Name)
	}
	for _, port := range model.System.Root.Provides {
		if port.IsAction() {
			action := rostype.ActionOf(model.Name, port.Type, port.Service)
			all = append(all, action.SendGoal.Request, action.GetResult.Response, action.Feedback)
			names = append(names, action.Name)
			continue
		}
		service := rostype.ServiceOf(model.Name, port.Type, port.Service)
		all = append(all, service.Request, service.Response)
		names = append(names, service.Name)
	}
	return all, names
}

func TestAnExportedPackageHasTheNamesAndHashesThatAreAnnounced(t *testing.T) {
	workspace := t.TempDir()
	crane := metamodel.Load("../../../../internal/rosexport/testdata/model.yaml").Model
	require.NotNil(t, crane)
	for _, model := range []*metamodel.Model{crane, crane.Uses[0].Model} {
		pkg := rosexport.Export(model, new(diag.List))
		_, err := pkg.Write(filepath.Join(workspace, pkg.Name))
		require.NoError(t, err)
	}
	want, names := announced(crane)

	var outputs, provides []string
	for i, name := range names {
		port := fmt.Sprintf("p%d: %s", i, name)
		if strings.Contains(name, "/msg/") {
			outputs = append(outputs, port)
		} else {
			provides = append(provides, port)
		}
	}
	path := filepath.Join(workspace, "user.yaml")
	require.NoError(t, os.WriteFile(path, fmt.Appendf(nil, "imports: [{ros: .}]\ncomponents: {User: {outputs: {%s}, provides: {%s}}}",
		strings.Join(outputs, ", "), strings.Join(provides, ", ")), 0o666))
	user := metamodel.Load(path)
	require.NotNil(t, user.Model, user.Diagnostics.String())
	got, _ := announced(user.Model)
	assert.Len(t, got, 15)
	assert.Equal(t, want, got)
}
