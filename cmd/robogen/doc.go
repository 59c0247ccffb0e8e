package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/robogen/robogen/internal/gomodule"
	"github.com/robogen/robogen/internal/reference"
	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules"
	"github.com/robogen/robogen/runtime/rules/diag"
)

func newDoc() *cobra.Command {
	var output string
	cmd := takesModel(&cobra.Command{
		Use:   "doc [MODEL]",
		Short: "Print a Markdown reference of a model or a library",
		Long: `Doc describes a model's components, with their ports, parameters and parts, and its datatypes, services and actions.
In place of a model it takes robogen/std, a library's output folder or its import path. That is looked up in the Go
module of the ` + defaultModel + ` here, or else in the module that holds this folder.`,
		Example: `  robogen doc model.yaml -o REFERENCE.md
  robogen doc robogen/std
  robogen doc ../drives/generated
  robogen doc example.com/acme/drives`,
		RunE: func(cmd *cobra.Command, args []string) error {
			model, importPath, err := loadSubject(cmd, append(args, defaultModel)[0])
			if err != nil {
				return err
			}
			if output != "" && isSameFile(output, model.File) {
				return usagef("-o %s would overwrite the model", output)
			}
			return deliver(cmd, output, []byte(reference.Markdown(model, importPath)))
		},
	})
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `FILE`, in place of standard output")
	return cmd
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// loadSubject returns the model that an argument names, and its import path if it is a generated library.
func loadSubject(cmd *cobra.Command, subject string) (model *metamodel.Model, importPath string, err error) {
	if filepath.Base(subject) == metamodel.ManifestName {
		return loadOutput(filepath.Dir(subject))
	}
	path := modelPath([]string{subject})
	switch {
	case isAbsent(path) && isLibraryOutput(subject):
		return loadOutput(subject)
	case isAbsent(subject) && looksLikeImportPath(subject):
		return loadLibrary(subject, moduleFolder())
	}
	if model, err = checked(cmd, loadModel(path, metamodel.Options{})); err == nil && isLibraryOutput(model.Output) {
		importPath = gomodule.Enclosing(model.Output).ImportPath(model.Output)
	}
	return model, importPath, err
}

func isLibraryOutput(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, metamodel.ManifestName))
	return err == nil
}

func looksLikeImportPath(text string) bool {
	isModel := slices.Contains([]string{".yaml", ".yml", ".json"}, filepath.Ext(text))
	return !isModel && strings.ContainsAny(text, "./") && gomodule.IsImportPath(text)
}

// moduleFolder returns a folder in the module through which import paths are found.
func moduleFolder() string {
	if output := loadModel(defaultModel, metamodel.Options{}).Output; output != "" {
		return output
	}
	return "."
}

func loadOutput(dir string) (*metamodel.Model, string, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, "", err
	}
	// A vendored library has no go.mod of its own: its place says what it is called.
	module := gomodule.Enclosing(absolute)
	if importPath, vendored := strings.CutPrefix(module.ImportPath(absolute), module.Path+"/vendor/"); vendored {
		return loadLibrary(importPath, module.Dir)
	}
	if dir = filepath.ToSlash(filepath.Clean(dir)); !filepath.IsAbs(dir) && !strings.HasPrefix(dir, ".") {
		dir = "./" + dir
	}
	return loadLibrary(dir, absolute)
}

// loadLibrary opens a library as a model would whose output is in the same module as a folder.
func loadLibrary(use, within string) (*metamodel.Model, string, error) {
	const user = "_doc" // its file and its output, neither of which exists
	quoted, err := json.Marshal(use)
	if err != nil {
		return nil, "", err
	}
	loaded := loadModel(user, metamodel.Options{Output: filepath.Join(within, user), Read: func(path string) ([]byte, error) {
		if filepath.Clean(path) == user {
			return fmt.Appendf(nil, "{name: doc, library: true, imports: [{use: %s}]}", quoted), nil
		}
		return rules.ReadFile(path)
	}})
	if loaded.Model != nil {
		return loaded.Model.Uses[0].Model, loaded.Model.Uses[0].ImportPath, nil
	}
	// The position is in a file that the user has never seen.
	all := loaded.Diagnostics.All()
	cause := all[slices.IndexFunc(all, func(d *diag.Diagnostic) bool { return d.Severity == diag.Error })]
	hint := cause.Hint
	if looksLikeImportPath(use) && !strings.Contains(hint, stdlib.Name) && gomodule.Enclosing(within).Dir == "" {
		hint = "there is no such file here, and no Go module in which to look up an import path"
	}
	if hint == "" {
		return nil, "", errors.New(cause.Message)
	}
	return nil, "", fmt.Errorf("%s\n  hint: %s", cause.Message, hint)
}
