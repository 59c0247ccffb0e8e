package tree

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// finish carries out a journal. A step whose staged file is gone is done, so finish can be repeated.
func (w Writer) finish(steps []step) (rescued []Rescued, err error) {
	// New files first, so that code that moves is at its new place before it leaves the old one.
	order := func(s step) int {
		switch {
		case s.Remove:
			return 2
		case s.Old != "":
			return 1
		}
		return 0
	}
	for round := range 3 {
		for i, s := range steps {
			if order(s) != round {
				continue
			}
			path := filepath.Join(w.Dir, filepath.FromSlash(s.Path))
			saved, err := w.apply(s, w.pending(strconv.Itoa(i)), path)
			if saved != "" {
				rescued = append(rescued, Rescued{path, saved})
			}
			if err != nil {
				return rescued, fmt.Errorf("cannot write %s: %w; nothing is lost, and the next run finishes the job", Display(path), err)
			}
		}
	}
	if err := w.do(func() error { return os.Remove(w.pending("journal")) }); err != nil {
		return rescued, err
	}
	return rescued, w.clear()
}

// apply carries out one step. It returns the place of a copy, if the file was not as the run had read it.
func (w Writer) apply(s step, staged, path string) (saved string, err error) {
	if _, err := os.Lstat(staged); !s.Remove && errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	current, err := readContent(path)
	if err != nil {
		return "", err
	}
	if current != nil && digest(current) != s.Old {
		saved = w.Rescue(path)
		if err := w.create(w.pending("rescued"), &Content{Data: current.Data}, true); err != nil {
			return "", err
		}
		if err := w.place(w.pending("rescued"), saved); err != nil {
			return "", err
		}
	}
	if !s.Remove {
		return saved, w.place(staged, path)
	}
	if current != nil {
		err = w.do(func() error { return os.Remove(path) })
	}
	w.removeEmptyFolders(filepath.Dir(path))
	return saved, err
}

func (w Writer) place(staged, path string) error {
	if err := w.do(func() error { return os.MkdirAll(filepath.Dir(path), 0o777) }); err != nil {
		return err
	}
	err := w.do(func() error { return os.Rename(staged, path) })
	if !errors.Is(err, syscall.EXDEV) {
		return err
	}
	// The target is on another file system, so stage it again beside its place.
	content, err := readContent(staged)
	if err != nil {
		return err
	}
	beside := filepath.Join(filepath.Dir(path), PendingDir+"-"+filepath.Base(path))
	if err := w.create(beside, content, true); err != nil {
		return err
	}
	if err := os.Rename(beside, path); err != nil {
		return err
	}
	return os.Remove(staged)
}

// removeEmptyFolders removes dir and those above it for as long as they are empty, short of Dir and its parents.
func (w Writer) removeEmptyFolders(dir string) {
	for !strings.HasPrefix(w.Dir+string(filepath.Separator), dir+string(filepath.Separator)) && syscall.Rmdir(dir) == nil {
		dir = filepath.Dir(dir)
	}
}
