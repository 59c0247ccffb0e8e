// Package watch repeats a job whenever a file that it read changes.
package watch

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/robogen/robogen/runtime/rules"
)

// interval is the time between two looks at the files.
//
// A model has few files, so looking is cheap. Unlike notifications, it is not misled by an editor that saves by
// renaming, by a folder that does not exist yet, or by a network or container mount.
const interval = 100 * time.Millisecond

// ReadFunc reads a file, and has it watched, even if it is missing.
type ReadFunc = func(path string) ([]byte, error)

// state is what a file held.
type state struct {
	readable bool
	sum      [sha256.Size]byte
}

func read(path string) ([]byte, state, error) {
	data, err := rules.ReadFile(path)
	return data, state{err == nil, sha256.Sum256(data)}, err
}

// Run runs job now and after each change, until ctx is cancelled.
func Run(ctx context.Context, job func(ReadFunc)) error {
	looks := time.NewTicker(interval)
	defer looks.Stop()
	for {
		seen := map[string]state{}
		job(func(path string) (data []byte, err error) {
			data, seen[path], err = read(path)
			return data, err
		})
		// An editor may write in steps, so wait for a look that finds nothing new.
		for changed, settled := false, false; !changed || !settled; changed = changed || !settled {
			select {
			case <-ctx.Done():
				return nil
			case <-looks.C:
				settled = !refresh(seen)
			}
		}
	}
}

// refresh notes what the files hold now, and reports whether that is news.
func refresh(seen map[string]state) (changed bool) {
	for path, before := range seen {
		_, seen[path], _ = read(path)
		changed = changed || seen[path] != before
	}
	return changed
}
