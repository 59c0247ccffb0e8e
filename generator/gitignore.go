package generator

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/robogen/robogen/generator/internal/lockfile"
)

// warnIfIgnored warns where git would leave users' code out of a commit, and "git clean" would delete it.
func (p *planner) warnIfIgnored() error {
	repository := p.Output
	for ; !exists(filepath.Join(repository, ".git")); repository = filepath.Dir(repository) {
		if repository == filepath.Dir(repository) {
			return nil
		}
	}
	paths := append(append(p.tree.Walk(p.path(orphanedDir), nil), p.Editable...), p.path(lockfile.Name))
	for i, path := range paths {
		paths[i] = filepath.ToSlash(strings.TrimPrefix(strings.TrimPrefix(path, repository), string(filepath.Separator)))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	git := exec.CommandContext(ctx, "git", "-C", repository, "check-ignore", "--stdin", "-z")
	git.Stdin = strings.NewReader(strings.Join(paths, "\x00") + "\x00")
	ignored, _ := git.Output() // it fails where nothing is ignored, and where there is no git
	if first, _, found := strings.Cut(string(ignored), "\x00"); found {
		p.Diagnostics.Warnf(wholeFile(filepath.Join(repository, first)), "git ignores this file, which holds your work and cannot be generated again").
			Hintf("commit the whole output folder; \"git check-ignore -v\" shows the rule to remove")
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
