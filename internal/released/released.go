// Package released gives tests the source of v0.1.0, from git's history.
package released

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

const firstCommit = "3373014"

// First returns a folder with the module of v0.1.0, or with only some paths of it. repository is the top of the checkout.
// Without that commit it skips the test.
func First(t *testing.T, repository string, paths ...string) string {
	git := func(args ...string) ([]byte, error) {
		return exec.CommandContext(t.Context(), "git", append([]string{"-C", repository}, args...)...).Output()
	}
	if _, err := git("cat-file", "-e", firstCommit); err != nil {
		why := fmt.Sprintf("compatibility with v0.1.0 is NOT tested: that needs git and the commit %s, which a shallow clone lacks (git fetch --unshallow): %v", firstCommit, err)
		fmt.Fprintln(os.Stderr, why) // the reason for a skip shows only with -v
		t.Skip(why)
	}
	archive, err := git(append([]string{"archive", firstCommit}, paths...)...)
	require.NoError(t, err, "git archive %s %v", firstCommit, paths)
	dir := t.TempDir()
	for files := tar.NewReader(bytes.NewReader(archive)); ; {
		header, err := files.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		if header.Typeflag != tar.TypeReg {
			continue
		}
		data, err := io.ReadAll(files)
		require.NoError(t, err)
		path := filepath.Join(dir, header.Name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, data, 0o666))
	}
	return dir
}
