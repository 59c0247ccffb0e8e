package ddstest

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// Patience bounds every wait.
var Patience = time.Minute

// Process is a program that runs on a host, with all that it has printed.
type Process struct {
	cmd   *exec.Cmd
	input io.WriteCloser
	ended chan struct{}

	mu     sync.Mutex
	output strings.Builder
	grown  chan struct{} // closed and replaced with each write
}

// Start runs a program. It gets env in place of all that this process's environment says about ROS and DDS.
func (h *Host) Start(env []string, path string, args ...string) (*Process, error) {
	p := &Process{cmd: command(path, args...), ended: make(chan struct{}), grown: make(chan struct{})}
	p.cmd.Env = append(slices.DeleteFunc(os.Environ(), aboutROS.MatchString), env...)
	p.cmd.Stdout = p
	p.cmd.Stderr = p
	p.cmd.WaitDelay = 5 * time.Second
	var err error
	if p.input, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	h.thread.do(func() { err = p.cmd.Start() })
	if err != nil {
		return nil, err
	}
	h.processes = append(h.processes, p)
	go func() {
		defer close(p.ended)
		_ = p.cmd.Wait() // Wait returns the status
	}()
	return p, nil
}

var aboutROS = regexp.MustCompile(`^(ROS|RMW|CYCLONEDDS|FASTDDS|FASTRTPS)_`)

// Write collects the output.
func (p *Process) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	close(p.grown)
	p.grown = make(chan struct{})
	return p.output.Write(text)
}

// Output returns all that has been printed.
func (p *Process) Output() string {
	output, _ := p.watch()
	return output
}

func (p *Process) watch() (output string, grown <-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String(), p.grown
}

// Tell writes a line to the input.
func (p *Process) Tell(line string) error {
	_, err := fmt.Fprintln(p.input, line)
	return err
}

// Await waits for a whole line in which a pattern matches, from an offset in the output. It returns the match with its
// groups, and the offset of the next line.
func (p *Process) Await(from int, pattern string) (match []string, next int, err error) {
	wanted := regexp.MustCompile(pattern)
	deadline := time.After(Patience)
	for over := false; ; {
		output, grown := p.watch()
		for line := range strings.Lines(output[from:]) {
			text, whole := strings.CutSuffix(line, "\n")
			if !whole {
				break
			}
			from += len(line)
			if match := wanted.FindStringSubmatch(text); match != nil {
				return match, from, nil
			}
		}
		if over {
			return nil, from, fmt.Errorf("it ended with %s, and no line matches %#q", p.cmd.ProcessState, pattern)
		}
		select {
		case <-grown:
		case <-p.ended:
			over = true
		case <-deadline:
			return nil, from, fmt.Errorf("no line matches %#q after %s", pattern, Patience)
		}
	}
}

// Wait waits for the end, and fails unless the status is 0.
func (p *Process) Wait() error {
	select {
	case <-p.ended:
	case <-time.After(Patience):
		return fmt.Errorf("it still runs after %s", Patience)
	}
	if !p.cmd.ProcessState.Success() {
		return fmt.Errorf("it ended with %s", p.cmd.ProcessState)
	}
	return nil
}

// Interrupt asks the process to end, and waits for that.
func (p *Process) Interrupt() error {
	// Either fails only if it has ended already.
	_ = p.cmd.Process.Signal(os.Interrupt)
	_ = p.input.Close()
	return p.Wait()
}

// Kill ends the process without a farewell.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // it may have ended already
	<-p.ended
}
