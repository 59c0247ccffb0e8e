package generator

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"

	"github.com/robogen/robogen/generator/internal/lockfile"
	"github.com/robogen/robogen/generator/internal/module"
	"github.com/robogen/robogen/generator/internal/tree"
	"github.com/robogen/robogen/metamodel"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// maxListed is the most files that a report names.
const maxListed = 20

// Messages returns the diagnostics. Where the run failed it leaves out the warnings, which tell of changes
// that were not made.
func (r *Report) Messages(failed bool) string {
	shown := new(diag.List)
	for _, d := range r.Diagnostics.All() {
		if !failed || d.Severity == diag.Error {
			shown.Add(d)
		}
	}
	return shown.String()
}

func verb(c tree.Change) string {
	switch {
	case c.Old == nil:
		return "created"
	case c.New == nil:
		return "removed"
	}
	return "updated"
}

func list(out *strings.Builder, lines []string) {
	for i, line := range lines {
		if i == maxListed {
			fmt.Fprintf(out, "  ... and %d more\n", len(lines)-i)
			return
		}
		fmt.Fprintf(out, "  %s\n", diag.Printable(line))
	}
}

// Summary says briefly what changed. It names only the files that users work in.
func (r *Report) Summary() string {
	var out strings.Builder
	counts, bundled := map[string]int{}, false
	var named []string
	for _, from := range slices.Sorted(maps.Keys(r.moved)) {
		named = append(named, "moved "+tree.Display(from)+" to "+tree.Display(r.moved[from]))
	}
	for _, c := range r.Changes {
		if strings.HasPrefix(c.Path, r.Bundle+string(filepath.Separator)) {
			bundled = true
			continue
		}
		counts[verb(c)]++
		if slices.Contains(r.resolved, c.Path) {
			named = append(named, "resolved the conflicts in "+tree.Display(c.Path))
		} else if name := filepath.Base(c.Path); !isMachineName(name) && name != metamodel.ManifestName && name != lockfile.Name && name != "go.sum" && !r.isMove(c) {
			named = append(named, verb(c)+" "+tree.Display(c.Path))
		}
	}
	var parts []string
	for _, verb := range []string{"created", "updated", "removed"} {
		if counts[verb] > 0 {
			parts = append(parts, verb+" "+diag.Plural(counts[verb], "file"))
		}
	}
	if bundled {
		parts = append(parts, "bundled the runtime")
	}
	if len(parts) == 0 {
		parts = append(parts, "up to date")
	}
	if r.Kept > 0 {
		parts = append(parts, "kept your code in "+diag.Plural(r.Kept, "skeleton"))
	}
	fmt.Fprintf(&out, "%s: %s\n", diag.Printable(tree.Display(r.Output)), strings.Join(parts, ", "))
	list(&out, named)
	return out.String()
}

// isMove reports whether a file comes or goes with its component's folder.
func (r *Report) isMove(c tree.Change) bool {
	for from, to := range r.moved {
		if c.New == nil && strings.HasPrefix(c.Path, from+string(filepath.Separator)) || c.Old == nil && strings.HasPrefix(c.Path, to+string(filepath.Separator)) {
			return true
		}
	}
	return false
}

// NextStep says what to do after a run.
func (r *Report) NextStep() string {
	if slices.ContainsFunc(r.Changes, func(c tree.Change) bool { return c.Old == nil && slices.Contains(r.untouched, c.Path) }) {
		return r.RunAdvice("Next: fill in the user-code regions, then " + r.task() + " it")
	}
	return r.TrialAdvice()
}

func (r *Report) task() string {
	if r.library {
		return "test"
	}
	return "run"
}

// TrialAdvice is RunAdvice for what needs no filling in.
func (r *Report) TrialAdvice() string {
	return r.RunAdvice(strings.ToUpper(r.task()[:1]) + r.task()[1:] + " it")
}

// RunAdvice returns the commands that run the program or test the library, under a heading.
func (r *Report) RunAdvice(heading string) string {
	commands := slices.Clone(r.Commands)
	if r.library {
		commands = append(commands, module.InDir(r.Output, "go test ./..."))
	} else if len(r.Editable) > 0 {
		commands = append(commands, r.runCommands()...)
	}
	if len(commands) == 0 {
		return ""
	}
	var out strings.Builder
	out.WriteString(heading + ":\n")
	list(&out, commands)
	return out.String()
}

// Staleness names the files that a run would change.
func (r *Report) Staleness() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s is stale; robogen generate would change %s:\n", diag.Printable(tree.Display(r.Output)), diag.Plural(len(r.Changes), "file"))
	var paths []string
	for _, c := range r.Changes {
		paths = append(paths, tree.Display(c.Path))
	}
	list(&out, paths)
	return out.String()
}

// Diff returns the changes as a unified diff, for patch -p1.
func (r *Report) Diff() string {
	var out strings.Builder
	for _, c := range r.Changes {
		side := func(prefix string, content *tree.Content) (label string, data []byte) {
			if content == nil {
				return "/dev/null", nil
			}
			return prefix + strings.TrimPrefix(tree.Display(c.Path), "/"), content.Data
		}
		oldLabel, before := side("a/", c.Old)
		newLabel, after := side("b/", c.New)
		if both := slices.Concat(before, after); bytes.IndexByte(both, 0) >= 0 || !utf8.Valid(both) {
			fmt.Fprintf(&out, "Binary files %s and %s differ\n", oldLabel, newLabel)
		} else {
			out.WriteString(udiff.Unified(oldLabel, newLabel, string(before), string(after)))
		}
	}
	return out.String()
}
