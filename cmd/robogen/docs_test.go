package main

// These tests hold README.md and docs/*.md to the product. Words after a code fence's language say what a block is:
//
//	yaml                 a whole model, which must load with no error or warning
//	yaml file=NAME       the same, and the page's later models can import it as NAME
//	yaml invalid         a wrong model.yaml; the next block holds its diagnostics
//	yaml config=EXAMPLE  a configuration, which the program generated/EXAMPLE must accept
//	ANY from=PATH        an excerpt of a file in the repository
//
// The tutorial and the pages on libraries and simulation are also carried out, block by block:
//
//	ANY file=PATH   a new file, or one user-code region with its markers
//	diff file=PATH  one hunk, without a header
//	ANY shows=PATH  an excerpt of that file as it then is
//	console         commands after "$ ", each with its standard output, in which "..." stands for any text
//	console fails   commands that must fail, each with its standard error

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/metamodel"
)

const (
	repository    = "../.."
	librariesPage = "libraries.md"
)

// docPage is a Markdown file, split into its code blocks and the rest.
type docPage struct {
	path, prose string
	blocks      []docBlock
}

type docBlock struct {
	place, language, text string
	marks                 map[string]string
}

var codeFence = regexp.MustCompile("(?ms)^```(\\w*)([^\n]*)\n(.*?)^```$")

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func readPage(t *testing.T, path string) docPage {
	t.Helper()
	text := readText(t, path)
	page := docPage{path: path, prose: codeFence.ReplaceAllString(text, "")}
	for _, at := range codeFence.FindAllStringSubmatchIndex(text, -1) {
		block := docBlock{
			place:    fmt.Sprintf("%s:%d", filepath.Base(path), strings.Count(text[:at[0]], "\n")+1),
			language: text[at[2]:at[3]], text: text[at[6]:at[7]], marks: map[string]string{},
		}
		for mark := range strings.FieldsSeq(text[at[4]:at[5]]) {
			key, value, _ := strings.Cut(mark, "=")
			require.Contains(t, []string{"file", "invalid", "config", "from", "shows", "fails"}, key, block.place)
			block.marks[key] = value
		}
		page.blocks = append(page.blocks, block)
	}
	return page
}

func readPages(t *testing.T) (pages []docPage) {
	t.Helper()
	for _, pattern := range []string{"README.md", "docs/*.md"} {
		paths, err := filepath.Glob(filepath.Join(repository, pattern))
		require.NoError(t, err)
		for _, path := range paths {
			pages = append(pages, readPage(t, path))
		}
	}
	require.NotEmpty(t, pages)
	return pages
}

func TestDocsSnippets(t *testing.T) {
	t.Parallel()
	for _, page := range readPages(t) {
		files := map[string]string{}
		for i, block := range page.blocks {
			switch _, invalid := block.marks["invalid"]; {
			case block.marks["from"] != "":
				assert.Contains(t, readText(t, filepath.Join(repository, block.marks["from"])), block.text, block.place)
			case block.marks["config"] != "":
				checkConfiguration(t, block)
			case invalid:
				require.Less(t, i+1, len(page.blocks), "%s: its diagnostics must follow", block.place)
				assert.Equal(t, page.blocks[i+1].text, diagnose(block.text, files), block.place)
			case filepath.Base(page.path) == librariesPage && block.marks["file"] != "":
				// It needs generated libraries, which it has in TestDocsLibraries.
			case block.language == "yaml":
				assert.Empty(t, diagnose(block.text, files), block.place)
				files[block.marks["file"]] = block.text
			}
		}
	}
}

// diagnose returns the diagnostics of a model that can import the given files.
func diagnose(model string, files map[string]string) string {
	return metamodel.LoadFrom(defaultModel, func(path string) ([]byte, error) {
		if path == defaultModel {
			return []byte(model), nil
		}
		if text, ok := files[filepath.ToSlash(path)]; ok {
			return []byte(text), nil
		}
		return nil, os.ErrNotExist
	}).Diagnostics.String()
}

func checkConfiguration(t *testing.T, block docBlock) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config.yaml")
	require.NoError(t, os.WriteFile(path, []byte(block.text), 0o666))
	cmd := exec.CommandContext(t.Context(), "go", "run", "./generated/"+block.marks["config"], "--config", path, "--print-config")
	cmd.Dir = repository
	output, err := cmd.CombinedOutput()
	assert.NoError(t, err, "%s: %s", block.place, output)
}

var (
	markdownLink = regexp.MustCompile(`\]\(([^):\s]+)\)`) // without a colon, and so relative
	headingLine  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\d _-]`)
)

func (p docPage) anchors() (anchors []string) {
	for _, heading := range headingLine.FindAllStringSubmatch(p.prose, -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return anchors
}

func TestDocsLinks(t *testing.T) {
	t.Parallel()
	for _, page := range readPages(t) {
		for _, link := range markdownLink.FindAllStringSubmatch(page.prose, -1) {
			name, anchor, _ := strings.Cut(link[1], "#")
			target := page.path
			if name != "" {
				target = filepath.Join(filepath.Dir(page.path), name)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: %v", page.path, link[1], err)
			} else if anchor != "" {
				assert.Contains(t, readPage(t, target).anchors(), anchor, "%s links to %s", page.path, link[1])
			}
		}
	}
}

func TestDocsTutorial(t *testing.T) {
	t.Parallel()
	followPage(t, "tutorial.md", "")
}

// TestDocsLibraries fetches modules from folders: the one that "git push" publishes to, and the real cache.
func TestDocsLibraries(t *testing.T) {
	t.Parallel()
	followPage(t, librariesPage, `[windows] skip 'the proxy is named by a file URL'
[!exec:git] skip
env GOPROXY=file://$WORK/proxy,file://$GOMODCACHE/cache/download GOSUMDB=off GOMODCACHE=$WORK/cache GOFLAGS=$GOFLAGS' -modcacherw'
env GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.com GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.com
`)
}

// TestDocsSimulation gives the page the warehouse's map, on which its robot must roll 10 m and touch nothing.
func TestDocsSimulation(t *testing.T) {
	t.Parallel()
	model := readPage(t, filepath.Join(repository, "docs", "simulation.md")).blocks[0]
	assert.Less(t, strings.Count(model.text, "\n"), 40)
	followPage(t, "simulation.md", "cp $REPO/models/maps/warehouse.yaml map.yaml\ncp $REPO/models/maps/warehouse.pgm .\n",
		"exec robogen log cat run.mcap --port world.scene --from 1m",
		`stdout '"right":1\d\..*"bumps":0'`,
		"exec robogen log info run.mcap",
		`stdout 'body.bumper.bumper +0 ' # nothing reads it, so it never ran`)
}

// followPage carries a page out, between some lines of script.
func followPage(t *testing.T, name, setUp string, checks ...string) {
	t.Helper()
	blocks := readPage(t, filepath.Join(repository, "docs", name)).blocks
	require.NotEmpty(t, blocks)
	params := scriptParams(t)
	params.Dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(params.Dir, "page.txtar"), []byte(setUp+"follow\n"+strings.Join(checks, "\n")), 0o666))
	params.Cmds["follow"] = func(ts *testscript.TestScript, _ bool, _ []string) {
		for _, block := range blocks {
			ts.Logf("%s", block.place)
			followStep(ts, block)
		}
	}
	testscript.Run(t, params)
}

func followStep(ts *testscript.TestScript, block docBlock) {
	switch file, shown := block.marks["file"], block.marks["shows"]; {
	case block.language == "console":
		_, fails := block.marks["fails"]
		for _, step := range strings.Split("\n"+strings.TrimSuffix(block.text, "\n"), "\n$ ")[1:] {
			command, output, _ := strings.Cut(step+"\n", "\n")
			runShown(ts, strings.Fields(command), output, fails)
		}
	case shown != "":
		if text := ts.ReadFile(shown); !strings.Contains(text, block.text) {
			ts.Fatalf("%s is not as shown:\n%s", shown, text)
		}
	case file == "":
		ts.Fatalf("the block has neither file= nor shows=")
	case block.language == "diff":
		replaceOnce(ts, file, regexp.QuoteMeta(hunkSide(block.text, '+')), hunkSide(block.text, '-'))
	case strings.HasPrefix(strings.TrimSpace(block.text), "// Start of user code"):
		marker, _, _ := strings.Cut(block.text, "\n")
		replaceOnce(ts, file, regexp.QuoteMeta(marker)+`\n(?s:.*?)// End of user code\n`, block.text)
	default:
		write(ts, file, block.text)
	}
}

func runShown(ts *testscript.TestScript, command []string, shown string, fails bool) {
	if len(command) == 6 && command[0] == "git" && command[3] == "push" { // git -C DIR push origin TAG
		publish(ts, false, []string{command[2], command[5]})
		return
	}
	stream := "stdout"
	if fails {
		stream = "stderr"
		status(ts, false, append([]string{"1"}, command...))
	} else {
		ts.Check(ts.Exec(command[0], command[1:]...))
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`, ".*")
	if !regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(ts.ReadFile(stream)) {
		ts.Fatalf("the output of %s is not as shown:\n%s", command, shown)
	}
}

// hunkSide returns a hunk's text without the lines that have a sign.
func hunkSide(hunk string, without byte) string {
	var side strings.Builder
	for line := range strings.Lines(hunk) {
		if line[0] != without {
			side.WriteString(line[min(1, len(line)-1):]) // an empty line may have lost its space
		}
	}
	return side.String()
}

func replaceOnce(ts *testscript.TestScript, file, pattern, replacement string) {
	text := ts.ReadFile(file)
	found := regexp.MustCompile(pattern).FindAllStringIndex(text, -1)
	if len(found) != 1 {
		ts.Fatalf("%s has %d places for this edit, not one", file, len(found))
	}
	write(ts, file, text[:found[0][0]]+replacement+text[found[0][1]:])
}
