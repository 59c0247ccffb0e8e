// Package generator turns a checked model into a Go program on disk, and never loses what a user wrote.
//
// A run plans every change in memory, so writing, --check and --diff share one path, and a refusal writes nothing.
//
// What v0.1.0 exported stays. The names added since are for robogen's own use, and may change in any release.
package generator

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/robogen/robogen/generator/internal/module"
	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/tree"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Options say where and how to generate.
type Options struct {
	// Output is the output folder.
	Output string
	// Source holds robogen's folder runtime, its go.mod and its go.sum.
	Source fs.FS
	// DryRun plans, and writes nothing.
	DryRun bool
	// ModuleOnly makes the output a Go module with the runtime, and generates nothing. The model needs only a name.
	ModuleOnly bool
	// Seed returns editable files to start with, by their path within the output, given that folder's import path.
	Seed func(importPath string) map[string]string

	fault func() error // for tests: see tree.Writer
}

// Report says what a run did, or would do.
type Report struct {
	Output      string // absolute
	Changes     []tree.Change
	Diagnostics *diag.List
	// Editable holds the paths of the files that robogen starts and users edit.
	Editable []string
	// Kept counts the skeletons that hold users' code.
	Kept int
	// Bundle is the folder of the bundled runtime.
	Bundle string
	// Commands must be run before the output builds.
	Commands []string

	library   bool
	runsHere  string            // the name of a program that must run in the working folder, or ""
	resolved  []string          // the skeletons in which conflicts were resolved
	untouched []string          // the skeletons without code
	moved     map[string]string // the folders of renamed components
}

// ErrRefused means that the report's diagnostics say why nothing was written.
var ErrRefused = errors.New("nothing was written")

// ErrConflicts means that the diagnostics name merge conflicts that are left for the user.
var ErrConflicts = errors.New("the other conflicts are resolved; nothing else was written")

// Generate brings the output folder up to date with a model. It always returns a report.
func Generate(model *metamodel.Model, options Options) (*Report, error) {
	report := &Report{Diagnostics: new(diag.List), library: model.IsLibrary, runsHere: nameIfRunHere(model)}
	var err error
	if report.Output, err = filepath.Abs(options.Output); err != nil {
		return report, err
	}
	root := module.Root(report.Output)
	if !options.DryRun {
		if err := os.MkdirAll(root, 0o777); err != nil {
			return report, err
		}
	}
	defer tree.Lock(root)()

	writer := tree.Writer{Dir: report.Output, Fault: options.fault, Rescue: report.rescuePath}
	if options.DryRun && writer.Interrupted() {
		return report, errors.New("an earlier run was interrupted; run robogen generate to finish it")
	}
	if !options.DryRun {
		if err := report.warnOfRescues(writer.Recover()); err != nil {
			return report, err
		}
	}
	p := newPlanner(report, model, options, tree.New())
	planErr := p.plan()
	if errors.Is(planErr, ErrConflicts) && options.DryRun {
		return report, ErrRefused
	}
	if planErr != nil && !errors.Is(planErr, ErrConflicts) {
		return report, planErr
	}
	if report.Changes = p.tree.Changes(); options.DryRun {
		return report, nil
	}
	writer.Replaceable = p.replaceable()
	return report, cmp.Or(report.warnOfRescues(writer.Commit(report.Changes)), planErr)
}

// replaceable returns a test for the contents that hold nothing of a user's.
func (p *planner) replaceable() func([]byte) bool {
	fresh := map[string]bool{}
	for _, component := range p.newLock.Components {
		if len(component.Fingerprints) > 0 {
			fresh[component.Fingerprints[0]] = true
		}
	}
	return func(data []byte) bool {
		_, intact := textfile.Sealed(data)
		return intact || fresh[textfile.Fingerprint(data)]
	}
}

func (r *Report) rescuePath(path string) string { return editedCopyPath(tree.New(), r.Output, path) }

func (r *Report) warnOfRescues(rescued []tree.Rescued, err error) error {
	for _, file := range rescued {
		r.Diagnostics.Warnf(wholeFile(file.From), "this file was changed while a run was under way; that version is saved in %s", tree.Display(file.To))
	}
	return err
}

func wholeFile(path string) diag.Pos { return diag.WholeFile(tree.Display(path)) }
