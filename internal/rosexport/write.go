package rosexport

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robogen/robogen/runtime/rules/diag"
)

// Changes lists what Write did, by paths within the package.
type Changes struct {
	Written, Removed []string
	// Kept were exported once and edited since. The package no longer lists them.
	Kept []string
}

// Write puts the package into a folder, and removes what an earlier export left. It touches no file that someone else
// has written or edited: where one is in the way, it changes nothing at all.
func (p *Package) Write(dir string) (Changes, error) {
	files := p.files()
	changes, err := plan(dir, files)
	if err != nil {
		return Changes{}, err
	}
	for _, path := range changes.Written {
		if err := replace(filepath.Join(dir, path), seal(path, files[path])); err != nil {
			return Changes{}, err
		}
	}
	for _, path := range changes.Removed {
		if err := os.Remove(filepath.Join(dir, path)); err != nil {
			return Changes{}, err
		}
		_ = os.Remove(filepath.Join(dir, filepath.Dir(path))) // only if it is empty now
	}
	return changes, nil
}

func plan(dir string, files map[string]string) (changes Changes, err error) {
	stale, err := others(dir, files)
	if err != nil {
		return changes, err
	}
	var obstacles []string
	for _, path := range append(slices.Sorted(maps.Keys(files)), stale...) {
		state, text, err := examine(dir, path)
		if err != nil {
			return changes, err
		}
		wanted, isWanted := files[path]
		switch {
		case !isWanted && state == exported:
			changes.Removed = append(changes.Removed, path)
		case !isWanted && state == edited:
			changes.Kept = append(changes.Kept, path)
		case !isWanted:
		case state == foreign || state == edited:
			obstacles = append(obstacles, diag.Printable(filepath.Join(dir, path))+" "+string(state))
		case text != seal(path, wanted):
			changes.Written = append(changes.Written, path)
		}
	}
	if len(obstacles) > 0 {
		return changes, fmt.Errorf("nothing was written, since\n  %s\n  hint: move these away, or choose another folder", strings.Join(obstacles, "\n  "))
	}
	return changes, nil
}

// others lists the definitions in a folder that are not among some files.
func others(dir string, files map[string]string) (paths []string, err error) {
	for _, folder := range []string{"action", "msg", "srv"} {
		info, err := os.Lstat(filepath.Join(dir, folder))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			return nil, fmt.Errorf("nothing was written, since %s is a file or a link", diag.Printable(filepath.Join(dir, folder)))
		}
		entries, err := os.ReadDir(filepath.Join(dir, folder))
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			path := folder + "/" + entry.Name()
			if _, wanted := files[path]; !wanted && filepath.Ext(path) == "."+folder {
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

type state string

const (
	absent   state = "is absent"
	exported state = "is as it was exported"
	edited   state = "has been edited"
	foreign  state = "is not from robogen"
)

const sealWords = "Exported by robogen. DO NOT EDIT. "

// seal ends a file with a checksum. That covers its path, so a copy under another name is the user's.
func seal(path, text string) string {
	line := fmt.Sprintf("%s%.8x", sealWords, sha256.Sum256([]byte(path+"\n"+text)))
	if filepath.Ext(path) == ".xml" {
		return text + "\n<!-- " + line + " -->\n"
	}
	return text + "\n# " + line + "\n"
}

// examine returns a file's text with the line ends that it had before git may have changed them.
func examine(dir, path string) (state, string, error) {
	info, err := os.Lstat(filepath.Join(dir, path))
	if errors.Is(err, fs.ErrNotExist) {
		return absent, "", nil
	} else if err != nil || !info.Mode().IsRegular() {
		return foreign, "", err
	}
	data, err := os.ReadFile(filepath.Join(dir, path))
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	at := strings.LastIndex(text, sealWords)
	if at < 0 {
		return foreign, text, err
	}
	if body := text[:max(strings.LastIndex(text[:at], "\n"), 0)]; seal(path, body) != text {
		return edited, text, err
	}
	return exported, text, err
}

// replace leaves the old file or the new one, however it ends.
func replace(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(path), ".robogen-"+rand.Text())
	err := os.WriteFile(temporary, []byte(text), 0o666)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // it may not have been made
	}
	return err
}
