//go:build interop

package ddstest

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// lab is a robot's host and a ROS host, with a link between them.
type lab struct {
	Network
	t          *testing.T
	robot, ros *Host
	link       *Link
}

func newLab(t *testing.T) *lab {
	t.Parallel()
	l := &lab{t: t}
	t.Cleanup(l.Close)
	l.robot = l.host()
	l.ros = l.host()
	l.link = l.join(l.robot, l.ros)
	buildAll()
	return l
}

// eachVendor runs a test in a lab for each.
func eachVendor(t *testing.T, test func(t *testing.T, l *lab, v Vendor)) {
	t.Parallel()
	for _, v := range vendors {
		t.Run(string(v), func(t *testing.T) { test(t, newLab(t), v) })
	}
}

func (l *lab) host() *Host {
	h, err := l.NewHost()
	need(l.t, err)
	return h
}

func (l *lab) join(a, b *Host) *Link {
	link, err := l.Join(a, b)
	need(l.t, err)
	return link
}

// peer starts one with flags, and gives it roles.
func (l *lab) peer(h *Host, v Vendor, flags string, roles ...string) *process {
	l.t.Helper()
	path, err := peers[v]()
	need(l.t, err)
	p := l.start(h, nil, path, strings.Fields(flags)...)
	p.play(roles...)
	return p
}

// program starts one of those that buildPrograms builds, on the robot's host.
func (l *lab) program(name string, env []string, args ...string) *process {
	l.t.Helper()
	require.NoError(l.t, programs())
	return l.start(l.robot, env, filepath.Join(scratch, name), args...)
}

// bridge starts the lab's program with a configuration.
func (l *lab) bridge(config string, env ...string) *process {
	l.t.Helper()
	path := filepath.Join(l.t.TempDir(), "ros2.yaml")
	require.NoError(l.t, os.WriteFile(path, []byte(config), 0o666))
	return l.program("generated", env, "--config", path, "--stats")
}

func (l *lab) start(h *Host, env []string, path string, args ...string) *process {
	started, err := h.Start(env, path, args...)
	require.NoError(l.t, err)
	p := &process{Process: started, t: l.t, name: filepath.Base(path)}
	l.t.Cleanup(func() {
		if l.t.Failed() {
			l.t.Logf("%s %s printed:\n%s", p.name, strings.Join(args, " "), abridge(p.Output()))
		}
	})
	return p
}

func abridge(output string) string {
	const kept = 40
	lines := strings.SplitAfter(output, "\n")
	if len(lines) <= 2*kept {
		return output
	}
	return strings.Join(lines[:kept], "") + "…\n" + strings.Join(lines[len(lines)-kept:], "")
}

// process fails the test where a Process returns an error.
type process struct {
	*Process
	t    *testing.T
	name string
	from int
}

func (p *process) play(roles ...string) {
	for _, role := range roles {
		require.NoError(p.t, p.Tell(role))
	}
}

// await waits for a line for each pattern, in any order. It returns the last group of the last one.
func (p *process) await(patterns ...string) string {
	p.t.Helper()
	var match []string
	for _, pattern := range patterns {
		var err error
		if match, _, err = p.Await(p.from, pattern); err != nil {
			p.t.Fatalf("%s: %v", p.name, err)
		}
	}
	return match[len(match)-1]
}

// forget has await and lines pass over the whole lines so far.
func (p *process) forget() { p.from = strings.LastIndex(p.Output(), "\n") + 1 }

// lines returns the rest of each whole line that starts with a prefix.
func (p *process) lines(prefix string) []string {
	var found []string
	for line := range strings.Lines(p.Output()[p.from:]) {
		text, whole := strings.CutSuffix(line, "\n")
		if rest, ok := strings.CutPrefix(text, prefix); ok && whole {
			found = append(found, rest)
		}
	}
	return found
}

func (p *process) interrupt() {
	p.t.Helper()
	require.NoError(p.t, p.Interrupt(), p.name)
}

// numbers returns those that follow a prefix, and end their line.
func (p *process) numbers(prefix string) []int {
	var numbers []int
	for _, text := range p.lines(prefix) {
		if n, err := strconv.Atoi(text); err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// counted waits for a number, and checks that all from 1 came before it, in order and once.
func (p *process) counted(prefix string, last int) {
	p.t.Helper()
	p.await("^" + prefix + strconv.Itoa(last) + "$")
	for i, n := range p.numbers(prefix) {
		require.Equal(p.t, i+1, n, "%s: line %d of those with %q", p.name, i+1, prefix)
	}
}
