package generator

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/robogen/robogen/generator/internal/module"
	"github.com/robogen/robogen/generator/internal/tree"
	"github.com/robogen/robogen/internal/shell"
	"github.com/robogen/robogen/internal/stdlib"
	"github.com/robogen/robogen/metamodel"
)

// nameIfRunHere returns the name of a model that reads a map, whose path counts from the working folder, or else "".
func nameIfRunHere(model *metamodel.Model) string {
	seen := map[*metamodel.Component]bool{}
	var readsMap func(c *metamodel.Component) bool
	readsMap = func(c *metamodel.Component) bool {
		if c == nil || seen[c] {
			return false
		}
		seen[c] = true
		if c.Library != nil && c.Library.ImportPath == stdlib.Path && c.Package == "mapserver" {
			return true
		}
		return slices.ContainsFunc(c.Parts, func(part *metamodel.Part) bool { return readsMap(part.Component) })
	}
	if readsMap(model.Root) {
		return model.Name
	}
	return ""
}

// runCommands builds a program that must run in the working folder, since "go -C" would run it in the output.
func (r *Report) runCommands() []string {
	if r.runsHere == "" || tree.Display(r.Output) == "." {
		return []string{module.InDir(r.Output, "go run .")}
	}
	name := r.runsHere
	if runtime.GOOS == "windows" {
		name += ".exe"
	} else if info, err := os.Stat(name); err == nil && info.IsDir() {
		name += ".bin"
	}
	program, _ := filepath.Abs(name)
	if relative, err := filepath.Rel(r.Output, program); err == nil {
		program = relative
	}
	return []string{module.InDir(r.Output, "go build -o "+shell.Quote(filepath.ToSlash(program))+" ."), shell.Quote("./" + name)}
}
