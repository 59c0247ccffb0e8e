package module

import (
	"bytes"
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/robogen/robogen/generator/internal/textfile"
	"github.com/robogen/robogen/generator/internal/tree"
	"github.com/robogen/robogen/internal/shell"
)

// Commands returns what a user must run before a vendored module, or one in a workspace, builds.
// imports are the runtime's packages that generated code uses.
func (m *Module) Commands(t *tree.Tree, imports []string) (commands []string) {
	vendorRoot, vendor := m.Dir, "go mod vendor"
	if workFile := m.workFile(); workFile != "" {
		commands = m.workspaceCommands(workFile)
		vendorRoot, vendor = filepath.Dir(workFile), "go work vendor"
	}
	if m.vendorIsStale(t, filepath.Join(vendorRoot, "vendor"), imports) {
		commands = append(commands, InDir(vendorRoot, vendor))
	}
	return commands
}

// InDir returns a go command as it is typed to run in dir.
func InDir(dir, command string) string {
	if dir = tree.Display(dir); dir == "." {
		return command
	}
	return strings.Replace(command, "go ", "go -C "+shell.Quote(dir)+" ", 1)
}

func (m *Module) workFile() string {
	switch file := os.Getenv("GOWORK"); file {
	case "off":
		return ""
	case "", "auto":
		return findUpwards(m.Dir, "go.work")
	default:
		return file
	}
}

func (m *Module) workspaceCommands(workFile string) (commands []string) {
	data, _ := os.ReadFile(workFile) // the go command has the words for a broken one
	work, err := modfile.ParseWork(workFile, textfile.Plain(data), nil)
	if err != nil {
		return nil
	}
	root := filepath.Dir(workFile)
	here, _ := filepath.Rel(root, m.Dir)
	here = "./" + filepath.ToSlash(here)
	used, bundles := false, 1
	for _, use := range work.Use {
		dir := filepath.FromSlash(use.Path)
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(root, dir)
		}
		if dir == m.Dir {
			used = true
		} else if _, err := os.Stat(filepath.Join(dir, filepath.FromSlash(BundleDir))); err == nil {
			bundles++
		}
	}
	if !used || work.Go == nil || version.Compare("go"+work.Go.Version, "go"+m.file.Go.Version) < 0 {
		commands = append(commands, InDir(root, "go work use "+shell.Quote(here)))
	}
	// Two modules that each replace the runtime conflict, unless the workspace chooses.
	if bundles > 1 && !slices.ContainsFunc(work.Replace, func(r *modfile.Replace) bool { return r.Old.Path == Robogen }) {
		commands = append(commands, InDir(root, "go work edit -replace "+shell.Quote(fmt.Sprintf("%s=%s/%s", Robogen, here, BundleDir))))
	}
	return commands
}

func (m *Module) vendorIsStale(t *tree.Tree, vendor string, imports []string) bool {
	listed, err := os.ReadFile(filepath.Join(vendor, "modules.txt"))
	if err != nil {
		return false
	}
	packages := strings.Fields(string(listed))
	if slices.ContainsFunc(imports, func(pkg string) bool { return !slices.Contains(packages, pkg) }) {
		return true
	}
	copied := filepath.Join(vendor, filepath.FromSlash(Robogen))
	return slices.ContainsFunc(t.Walk(copied, nil), func(path string) bool {
		return !bytes.Equal(textfile.Plain(t.Read(path)), textfile.Plain(t.Read(m.Bundle()+strings.TrimPrefix(path, copied))))
	})
}
