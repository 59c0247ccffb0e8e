//go:build unix

package e2e

import (
	"context"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/released"
)

// buildFirstRelease returns Chat as v0.1.0 built it.
func buildFirstRelease(t *testing.T) string {
	dir := released.First(t, "../..", "go.mod", "go.sum", "runtime", "internal/e2e/generated")
	output, err := exec.CommandContext(t.Context(), "go", "-C", dir, "build", "-buildvcs=false", "-ldflags=-s -w", "-o", "chat", "./internal/e2e/generated").CombinedOutput()
	require.NoError(t, err, "%s", output)
	return filepath.Join(dir, "chat")
}

// runBuild is run for another binary than this one.
func (c *cluster) runBuild(binary, name string, args ...string) *process {
	ctx, cancel := context.WithTimeout(c.t.Context(), 2*patience)
	args = append([]string{"--config", c.config, "--nats", c.url(), "--process", name, "--wait", "1m"}, args...)
	p := &process{Cmd: exec.CommandContext(ctx, binary, args...), t: c.t, grown: make(chan struct{}, 1)}
	p.Stdout = p
	p.Stderr = p
	require.NoError(c.t, p.Start())
	c.t.Cleanup(func() {
		cancel()
		_ = p.Wait()
	})
	return p
}

func TestAProcessOfTheFirstReleaseWorksBesideANewOne(t *testing.T) {
	t.Parallel()
	binary := buildFirstRelease(t)
	for _, old := range []string{"speaking", "hearing"} {
		t.Run("the old one is "+old, func(t *testing.T) {
			c := newCluster(t, "")
			run := func(name string, args ...string) *process {
				if name == old {
					return c.runBuild(binary, name, args...)
				}
				return c.run(name, args...)
			}
			speaking := run("speaking", "--set", "talker.image=1500000")
			hearing := run("hearing", "--set", "listener.ask=true")
			for _, line := range []string{`^count 1 number 1 from talker.count`, `^double 2`, `^refused: calling double: not three`, `^timeout for 4`, `^double 12`} {
				hearing.await(line)
			}
			if len(lines(hearing.printed(), "image")) == 0 { // small samples have passed it
				hearing.await(`^image`)
			}
			heard := hearing.interrupt()
			assert.Contains(t, heard, "image 1500000 500000\n")
			assert.NotEmpty(t, lines(heard, "slow"))
			assert.Len(t, lines(heard, "map the map"), 1)
			assert.NotContains(t, heard, "malformed")
			speaking.await(`^gauge on`)

			late := run("hearing")
			late.await(`^map the map`)
			late.await(`^count \d`)
			speaking.interrupt()
			late.await(`^count -1 `)
			assert.Len(t, lines(late.interrupt(), "map"), 1)
		})
	}
}
