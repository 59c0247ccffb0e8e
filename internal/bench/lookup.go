package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/robogen/robogen/internal/rospeer"
)

// lookingUp times a look-up of frames beside libtf2's. The tree is internal to the runtime, so its own benchmark runs it.
func lookingUp() {
	const work, n = "a look-up over six moving links, beside libtf2", 500_000
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "robogen-bench")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()

	tests := filepath.Join(dir, "frametree.exe")
	command(".", "go", "test", "-c", "-o", tests, "github.com/robogen/robogen/runtime/internal/frametree")
	ours := func() float64 {
		output, err := exec.CommandContext(ctx, tests, "-test.run=^$", "-test.bench=^BenchmarkLookup$", fmt.Sprintf("-test.benchtime=%dx", n)).Output()
		check(err)
		words := strings.Fields(string(output))
		nanos, err := strconv.ParseFloat(words[slices.Index(words, "ns/op")-1], 64)
		check(err)
		return nanos
	}

	peer, err := rospeer.Build(ctx, dir, rospeer.TF2)
	if errors.Is(err, rospeer.ErrNotInstalled) {
		printFigure("a look-up over six moving links (no libtf2 here)", "ns", medians(rounds, ours)[0], 0)
		return
	}
	check(err)
	theirs := func() float64 {
		lines, err := peer.Run(ctx, fmt.Sprint("bench ", n))
		check(err)
		nanos, err := strconv.ParseFloat(lines[0], 64)
		check(err)
		return nanos
	}
	nanos := medians(rounds, ours, theirs)
	printRatio(work, "ns", nanos[0], nanos[1], 1)
}
