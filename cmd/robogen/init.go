package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/robogen/robogen/generator"
	"github.com/robogen/robogen/internal/gomodule"
	"github.com/robogen/robogen/internal/shell"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
	"github.com/robogen/robogen/templates"
)

const ownModule = "github.com/robogen/robogen"

type initFlags struct {
	library bool
	module  string
}

// starter is a model with its code.
type starter interface {
	Model() string
	CodeAt(importPath string) map[string]string
}

func newInit() *cobra.Command {
	var flags initFlags
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Start a robot or a library: a small model with working code and a test",
		Long:  "Init writes " + defaultModel + " to a folder, by default this one, with a schema for your editor, and generates its code.\nIt overwrites nothing.",
		Example: `  robogen init bot
  go -C bot/generated run .
  robogen init --library drives                                     # for robots nearby
  robogen init --library drives --module example.com/acme/drives    # to be published`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := module.CheckPath(flags.module); err != nil && cmd.Flags().Changed("module") {
				return usagef("--module takes a path such as example.com/acme/drives: %w", err)
			}
			if flags.module == ownModule {
				return usagef("--module cannot be robogen's own, which holds the runtime")
			}
			return flags.start(cmd, append(args, ".")[0])
		},
	}
	cmd.Flags().BoolVar(&flags.library, "library", false, "start a library of components, in place of a program")
	cmd.Flags().StringVar(&flags.module, "module", "", "create a Go module with this `PATH`; a library's output is then DIR itself")
	_ = cmd.RegisterFlagCompletionFunc("module", cobra.NoFileCompletions) // the flag exists
	return cmd
}

func (f initFlags) starterFor(folder string) starter {
	name := metamodel.PackageName(folder)
	if !f.library {
		return templates.Starter{Name: cmp.Or(name, "robot")}
	}
	name = cmp.Or(name, "parts")
	// Go looks for a published module at the top of its repository, which is where the model belongs too.
	return templates.Library{Name: name, Package: metamodel.PackageFor(name), BesideModel: f.module != ""}
}

func (f initFlags) start(cmd *cobra.Command, dir string) error {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	path := filepath.Join(dir, defaultModel)
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return cmp.Or(err, fmt.Errorf("%s exists already; choose another folder", path))
	}
	project := f.starterFor(filepath.Base(absolute))
	text := []byte(project.Model())
	model, err := checked(cmd, metamodel.LoadFrom(path, func(string) ([]byte, error) { return text, nil }))
	if err != nil {
		return err
	}
	undo, err := createModule(model.Output, f.module)
	if err != nil {
		return err
	}
	report, err := generate(cmd, model, generator.Options{Output: model.Output, Seed: project.CodeAt})
	if err != nil {
		undo()
		return err
	}
	if err := os.WriteFile(path, text, 0o666); err != nil {
		return err
	}
	if schema := filepath.Join(dir, templates.SchemaFile); isAbsent(schema) {
		if err := os.WriteFile(schema, metamodel.Schema(), 0o666); err != nil {
			return err
		}
	}
	f.advise(cmd, model, report)
	return nil
}

// createModule starts a module in a folder, unless its path is "" or it is there already.
func createModule(dir, modulePath string) (undo func(), err error) {
	nothing, goMod := func() {}, filepath.Join(dir, "go.mod")
	if modulePath == "" {
		return nothing, nil
	}
	if !isAbsent(goMod) {
		if existing := gomodule.Enclosing(dir).Path; existing != modulePath {
			return nil, fmt.Errorf("%s exists already, and names the module %q; leave out --module, or choose another folder", goMod, existing)
		}
		return nothing, nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	return func() { _ = os.Remove(goMod) }, os.WriteFile(goMod, []byte("module "+modfile.AutoQuote(modulePath)+"\n"), 0o666)
}

func (f initFlags) advise(cmd *cobra.Command, model *metamodel.Model, report *generator.Report) {
	shown := func(path string) string { return diag.Printable(filepath.ToSlash(path)) }
	made := "program"
	if f.library {
		made = "library"
	}
	cmd.Printf("Created %s, and its %s in %s.\n", shown(model.File), made, shown(model.Output))
	cmd.Print(report.TrialAdvice())
	cmd.Printf("After a change to the model:\n  robogen generate %s\n", shell.Quote(shown(model.File)))
	if !f.library {
		return
	}
	dir, _ := filepath.Abs(filepath.Dir(model.File)) // it has just been written to
	cmd.Printf("To use it, write in the model of a robot in a folder beside it:\n  imports:\n    - use: %q\n", "../"+filepath.Base(dir))
	cmd.Printf("and give one of its composites a part:\n  limiter: %s/%s\n", model.Name, model.Components[0].Name)
	if f.module != "" {
		cmd.Printf("Once it is published, any robot can run \"go get %[1]s\" in its module, and write:\n  - use: %[1]s\n", f.module)
	}
}

func isAbsent(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}
