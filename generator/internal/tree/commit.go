package tree

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// PendingDir holds the new files of a run until each is in its place.
const PendingDir = ".robogen-pending"

// Writer makes changes on disk. It writes every new file to PendingDir, then a journal of where they go, and only
// then renames them into place. Before the journal exists nothing has changed; after that, Recover can finish.
type Writer struct {
	// Dir is the folder that holds PendingDir.
	Dir string
	// Replaceable reports whether a file's content can be made again, so that it need not be flushed to the disk.
	Replaceable func(data []byte) bool
	// Rescue returns a free path for a file that someone changed after it was read.
	Rescue func(path string) string
	// Fault, if set, is called before each step on disk, and an error from it fails that step.
	Fault func() error
}

// step is an entry of the journal. Its new content is the staged file named like its index.
type step struct {
	Path   string `json:"path"` // from Dir, so that the project may move
	Old    string `json:"old"`  // a digest; "" for no file
	Remove bool   `json:"remove,omitempty"`
}

// Rescued is a file that was changed under a run, with the place of its copy.
type Rescued struct{ From, To string }

func digest(c *Content) string {
	if c == nil {
		return ""
	}
	sum := sha256.Sum256(c.Data)
	return hex.EncodeToString(sum[:])
}

func (w Writer) pending(name string) string { return filepath.Join(w.Dir, PendingDir, name) }

// Interrupted reports whether a run has left a journal.
func (w Writer) Interrupted() bool {
	_, err := os.Lstat(w.pending("journal"))
	return err == nil
}

// do runs one step on disk.
func (w Writer) do(work func() error) error {
	if w.Fault != nil {
		if err := w.Fault(); err != nil {
			return err
		}
	}
	return work()
}

// Commit makes the changes.
func (w Writer) Commit(changes []Change) ([]Rescued, error) {
	if len(changes) == 0 {
		return nil, nil
	}
	steps, err := w.stage(changes)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("nothing was changed: %w", err), w.clear())
	}
	return w.finish(steps)
}

// Recover finishes a run that was interrupted, or clears away what it had begun.
func (w Writer) Recover() ([]Rescued, error) {
	journal, err := os.ReadFile(w.pending("journal"))
	if err != nil {
		if _, err := os.Lstat(w.pending("")); err != nil {
			return nil, nil //nolint:nilerr // no run was interrupted
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		return nil, w.clear()
	}
	var steps []step
	if err := json.Unmarshal(journal, &steps); err != nil {
		return nil, fmt.Errorf("cannot finish an interrupted run, whose files are in %s: %w", Display(w.pending("")), err)
	}
	return w.finish(steps)
}

func (w Writer) clear() error { return w.do(func() error { return os.RemoveAll(w.pending("")) }) }

func (w Writer) stage(changes []Change) ([]step, error) {
	for _, c := range changes {
		if c.Old != nil && c.Old.Mode&0o200 == 0 {
			return nil, fmt.Errorf("%s is read-only", Display(c.Path))
		}
	}
	if err := w.do(func() error { return os.MkdirAll(w.pending(""), 0o777) }); err != nil {
		return nil, err
	}
	steps := make([]step, len(changes))
	for i, c := range changes {
		if c.Old != nil && c.New != nil && c.Old.Link != "" && c.Old.Link == c.New.Link {
			if target, err := filepath.EvalSymlinks(c.Path); err == nil { // write through the link
				c.Path, c.New = target, &Content{Data: c.New.Data, Mode: c.New.Mode}
			}
		}
		path, err := filepath.Rel(w.Dir, c.Path)
		if err != nil {
			return nil, err
		}
		if steps[i] = (step{filepath.ToSlash(path), digest(c.Old), c.New == nil}); c.New == nil {
			continue
		}
		if err := w.create(w.pending(strconv.Itoa(i)), c.New, !w.Replaceable(c.New.Data)); err != nil {
			return nil, fmt.Errorf("cannot write %s: %w", Display(c.Path), err)
		}
	}
	journal, err := json.MarshalIndent(steps, "", "\t")
	if err != nil {
		return nil, err
	}
	if err := w.create(w.pending("journal.new"), &Content{Data: journal}, true); err != nil {
		return nil, err
	}
	if err := w.do(func() error { return os.Rename(w.pending("journal.new"), w.pending("journal")) }); err != nil {
		return nil, err
	}
	flushDir(w.pending(""))
	return steps, nil
}

func (w Writer) create(path string, c *Content, flush bool) error {
	if c.Link != "" {
		return w.do(func() error { return os.Symlink(c.Link, path) })
	}
	var file *os.File
	err := w.do(func() (err error) {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
		return err
	})
	if err != nil {
		return err
	}
	err = w.do(func() error {
		_, err := file.Write(c.Data)
		if err == nil && c.Mode != 0 {
			_ = file.Chmod(c.Mode) // some file systems have no modes
		}
		if err == nil && flush {
			err = file.Sync()
		}
		return err
	})
	return errors.Join(err, file.Close())
}

// flushDir makes a rename last through a power cut, where the platform can.
func flushDir(path string) {
	if dir, err := os.Open(path); err == nil {
		_, _ = dir.Sync(), dir.Close()
	}
}
