//go:build interop

package ddstest

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	prebuilt = flag.String("peers", "", "a folder with the peers cyclone and fastdds, to use instead of building them")
	vendors  = []Vendor{Cyclone, FastDDS}
	scratch  string
	peers    = map[Vendor]func() (string, error){}
	programs = sync.OnceValue(buildPrograms)
)

func TestMain(m *testing.M) {
	flag.DurationVar(&Patience, "patience", Patience, "how long to wait for anything")
	// The tests mostly wait for each other's timers, so more of them run at once than there are processors.
	must(flag.Set("test.parallel", "12"))
	flag.Parse()
	var err error
	scratch, err = os.MkdirTemp("", "ddstest")
	must(err)
	for _, v := range vendors {
		peers[v] = sync.OnceValues(func() (string, error) {
			if *prebuilt != "" {
				return filepath.Join(*prebuilt, string(v)), nil
			}
			return v.Build(scratch)
		})
	}
	status := m.Run()
	must(os.RemoveAll(scratch))
	os.Exit(status)
}

// buildAll keeps the compilers from running beside the tests, whose peers have leases to keep. A test that needs what
// has failed hears of that itself.
var buildAll = sync.OnceFunc(func() {
	var builds sync.WaitGroup
	builds.Go(func() { _ = programs() })
	for _, build := range peers {
		builds.Go(func() { _, _ = build() })
	}
	builds.Wait()
})

// buildPrograms builds the lab's program as "generated", the rover and robogen.
func buildPrograms() error {
	cmd := exec.CommandContext(context.Background(), "go", "build", "-ldflags=-s", "-o", scratch, "./generated", "../../generated/rover", "../../cmd/robogen")
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	return nil
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// need skips the test where the machine lacks something.
func need(t *testing.T, err error) {
	t.Helper()
	if errors.Is(err, ErrUnavailable) {
		sayOnce(err)
		t.Skip(err)
	}
	require.NoError(t, err)
}

var said sync.Map

// sayOnce tells of a skip, which go test does only with -v.
func sayOnce(err error) {
	if _, known := said.LoadOrStore(err.Error(), true); !known {
		fmt.Println("skipped:", err)
	}
}
