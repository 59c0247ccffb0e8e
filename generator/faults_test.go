package generator

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/generator/internal/tree"
)

const (
	beforeSwap = `
root: A
components:
  A: {inputs: {x: bool, gone: bool}}
  B: {}
  C: {}
`
	// The components swap, which must happen exactly once, while other code moves to _orphaned/.
	afterSwap = `
root: B
components:
  B: {renamed_from: A, inputs: {y: {type: bool, renamed_from: x}}}
  A: {renamed_from: B}
  D: {}
`
)

var sentinels = []string{"in A", "in gone", "in B", "in C", "in notes", "in machine file"}

func projectWithEdits(t *testing.T) project {
	p := newProject(t, t.TempDir())
	p.generate(beforeSwap)
	for _, e := range [][3]string{
		{"a/a.go", "code on.x\n", "in A"}, {"a/a.go", "code on.gone\n", "in gone"}, {"b/b.go", "code step\n", "in B"},
		{"c/c.go", "code step\n", "in C"}, {"c/c_gen.go", "package c\n", "in machine file"},
	} {
		name := "out/components/" + e[0]
		p.write(name, strings.Replace(p.files()[name], e[1], e[1]+"\t// "+e[2]+"\n", 1))
	}
	p.write("out/components/a/notes.txt", "in notes")
	return p
}

func holds(files map[string]string, text string) bool {
	for _, content := range files {
		if strings.Contains(content, text) {
			return true
		}
	}
	return false
}

// failAt fails one step, as a full disk may, or that step and all after it, as a kill does.
func failAt(step int, kill bool) func() error {
	return func() error {
		if step--; step == 0 || step < 0 && kill {
			return errors.New("injected fault")
		}
		return nil
	}
}

func TestAFaultAtAnyStepLosesNothing(t *testing.T) {
	undisturbed := projectWithEdits(t)
	before := undisturbed.files()
	undisturbed.generate(afterSwap)
	after := undisturbed.files()
	for _, kill := range []bool{false, true} {
		step := 1
		for ; ; step++ {
			p := newProject(t, t.TempDir())
			for name, text := range before {
				p.write(name, text)
			}
			if _, err := p.try(afterSwap, Options{fault: failAt(step, kill)}); err == nil {
				break
			}
			files := p.files()
			for name, text := range files {
				if !strings.Contains(name, tree.PendingDir) {
					require.Contains(t, []string{before[name], after[name]}, text, "step %d leaves %s neither old nor new", step, name)
				}
			}
			for _, sentinel := range sentinels {
				require.True(t, holds(files, sentinel), "step %d loses %q", step, sentinel)
			}
			_, _ = p.try(afterSwap, Options{fault: failAt(3, kill)}) // the recovery is interrupted too
			p.generate(afterSwap)
			require.Equal(t, after, p.files(), "after a fault at step %d", step)
		}
		assert.Greater(t, step, 50)
	}
}

func TestAnEditDuringARunIsRescued(t *testing.T) {
	p := projectWithEdits(t)
	const name = "out/components/b/b.go"
	edited := p.files()[name] + "// saved by the editor just now\n"
	once := true
	report, err := p.try(afterSwap, Options{fault: func() error {
		if once {
			p.write(name, edited)
		}
		once = false
		return nil
	}})
	require.NoError(t, err)
	assert.Equal(t, edited, p.files()["out/_orphaned/_edited/components/b/b.go.txt"])
	assert.Contains(t, report.Diagnostics.String(), "changed while a run was under way")
}
