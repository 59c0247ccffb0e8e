package tree

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/gofrs/flock"
)

// Lock waits until no other run works in a folder. The system releases the lock of a run that is killed.
// It leaves nothing in the folder, so a run that changes nothing touches nothing.
func Lock(dir string) (unlock func()) {
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	// Windows cannot lock a folder, and some network file systems cannot either.
	if runtime.GOOS == "windows" || lock.Lock() != nil {
		name := fmt.Sprintf("robogen-%x.lock", sha256.Sum256([]byte(strings.ToLower(dir))))
		lock = flock.New(filepath.Join(os.TempDir(), name))
		_ = lock.Lock() // without it, the journal still rescues a file that changes under a run
	}
	return func() { _ = lock.Unlock() }
}
