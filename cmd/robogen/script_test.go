package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"robogen": main}) }

// TestScripts runs the user stories in testdata/script. Each starts in an empty folder outside the checkout,
// with $REPO and $SHARED set, and the condition [shared] where the latter exists.
func TestScripts(t *testing.T) { testscript.Run(t, scriptParams(t)) }

func scriptParams(t *testing.T) testscript.Params {
	t.Helper()
	repo, err := filepath.Abs("../..")
	require.NoError(t, err)
	shared := filepath.Join(repo, "..", "shared")
	names := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GONOSUMDB", "GOTOOLCHAIN"}
	values, err := exec.CommandContext(t.Context(), "go", append([]string{"env"}, names...)...).Output()
	require.NoError(t, err)
	return testscript.Params{
		Dir: filepath.Join(repo, "testdata", "script"),
		Setup: func(env *testscript.Env) error {
			for i, value := range strings.Split(string(values), "\n")[:len(names)] {
				env.Setenv(names[i], strings.TrimSpace(value))
			}
			// All scripts share one build of the runtime, and link quickly without a debugger's tables.
			env.Setenv("GOFLAGS", "-trimpath -buildvcs=false -ldflags=-w "+compilerFlags())
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("REPO", repo)
			env.Setenv("SHARED", shared)
			for _, name := range []string{"GOGC", "HTTPS_PROXY", "https_proxy", "NO_PROXY", "no_proxy", "SSL_CERT_FILE", "SSL_CERT_DIR"} {
				env.Setenv(name, os.Getenv(name))
			}
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "shared" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			_, err := os.Stat(shared)
			return err == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"project": project, "edit": edit, "append": appendText, "fill": fill, "saveas": saveAs,
			"status": status, "snapshot": snapshot, "unchanged": unchanged, "await": await, "rosmodel": rosModel, "copy": copyFolder,
			"publish": publish,
		},
	}
}

var escapes = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r")

func write(ts *testscript.TestScript, name, text string) {
	ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(name)), 0o777))
	ts.Check(os.WriteFile(ts.MkAbs(name), []byte(text), 0o666))
}

// project generates testdata/script/project.yaml as model.yaml. $GUARD is then the skeleton of its Guard.
func project(ts *testscript.TestScript, _ bool, _ []string) {
	write(ts, "model.yaml", ts.ReadFile(filepath.Join(ts.Getenv("REPO"), "testdata", "script", "project.yaml")))
	ts.Check(ts.Exec("robogen", "generate", "model.yaml"))
	ts.Setenv("GUARD", "generated/components/guard/guard.go")
}

// edit FILE OLD NEW [OLD NEW...] replaces every OLD.
func edit(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	for i := 1; i+1 < len(args); i += 2 {
		old := escapes.Replace(args[i])
		if !strings.Contains(text, old) {
			ts.Fatalf("%s does not hold %q", args[0], old)
		}
		text = strings.ReplaceAll(text, old, escapes.Replace(args[i+1]))
	}
	write(ts, args[0], text)
}

// append FILE TEXT adds to a file, which it creates if need be.
func appendText(ts *testscript.TestScript, _ bool, args []string) {
	existing, _ := os.ReadFile(ts.MkAbs(args[0]))
	write(ts, args[0], string(existing)+escapes.Replace(args[1]))
}

// fill FILE REGION CODE puts code at the start of a region.
func fill(ts *testscript.TestScript, neg bool, args []string) {
	marker, indent := "// Start of user code "+args[1]+`\n`, `\t`
	if args[1] == "helpers" {
		indent = ""
	}
	edit(ts, neg, []string{args[0], marker, marker + indent + strings.ReplaceAll(args[2], `\n`, `\n`+indent) + `\n`})
}

// saveas FILE FORM... saves a file again, with crlf, a bom, or as utf16le or utf16be.
func saveAs(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	for _, form := range args[1:] {
		switch order, wide := map[string]binary.AppendByteOrder{"utf16le": binary.LittleEndian, "utf16be": binary.BigEndian}[form]; {
		case form == "crlf":
			text = strings.ReplaceAll(text, "\n", "\r\n")
		case form == "bom":
			text = "\uFEFF" + text
		case wide:
			var data []byte
			for _, unit := range utf16.Encode([]rune(text)) {
				data = order.AppendUint16(data, unit)
			}
			text = string(data)
		default:
			ts.Fatalf("unknown form %q", form)
		}
	}
	write(ts, args[0], text)
}

// copy FROM TO copies a folder.
func copyFolder(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// rosmodel DIR FILE writes a model with a field for each ROS message in a folder, and a port for each service.
func rosModel(ts *testscript.TestScript, _ bool, args []string) {
	model := fmt.Sprintf("imports: [{ros: '%s'}]\n", args[0])
	for _, section := range [][2]string{{"datatypes:\n  All:\n    fields:\n", "msg"}, {"components:\n  All:\n    provides:\n", "srv"}} {
		paths, err := fs.Glob(os.DirFS(args[0]), "*/"+section[1]+"/*."+section[1])
		ts.Check(err)
		model += section[0]
		for i, path := range paths {
			model += fmt.Sprintf("      %s%d: %s\n", section[1], i, strings.TrimSuffix(path, "."+section[1]))
		}
	}
	write(ts, args[1], model)
}

// status N COMMAND... runs a command that must exit with N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	err, got := ts.Exec(args[1], args[2:]...), 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// listing names every file and folder, with its size and the time at which it was last changed.
func listing(ts *testscript.TestScript, dir string) string {
	var out strings.Builder
	ts.Check(filepath.WalkDir(ts.MkAbs(dir), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			fmt.Fprintln(&out, path, info.Size(), info.ModTime().UnixNano())
		}
		return err
	}))
	return out.String()
}

// snapshot DIR notes a folder's state for unchanged.
func snapshot(ts *testscript.TestScript, _ bool, args []string) {
	write(ts, ".snapshot", listing(ts, args[0]))
}

// unchanged DIR checks that nothing in a folder has been touched since snapshot.
func unchanged(ts *testscript.TestScript, _ bool, args []string) {
	for line := range strings.Lines(listing(ts, args[0])) {
		if !strings.Contains(ts.ReadFile(".snapshot"), line) {
			ts.Fatalf("touched: %s", line)
		}
	}
}

// await FILE PATTERN waits until a command in the background has made a file match.
func await(ts *testscript.TestScript, _ bool, args []string) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	for looks := time.Tick(20 * time.Millisecond); ; {
		data, _ := os.ReadFile(ts.MkAbs(args[0]))
		if regexp.MustCompile(`(?m)` + args[1]).Match(data) {
			return
		}
		select {
		case <-ctx.Done():
			ts.Fatalf("%s never matched %s; it holds:\n%s", args[0], args[1], data)
		case <-looks:
		}
	}
}

// compilerFlags returns those of this test's own build. With others, the scripts would compile the standard library anew.
func compilerFlags() string {
	isOther := func(flag string) bool { return !strings.HasPrefix(flag, "-gcflags=") }
	return strings.Join(slices.DeleteFunc(strings.Fields(os.Getenv("GOFLAGS")), isOther), " ")
}
