package main

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/robogen/robogen/internal/bench/fleet/generated/components/hundred"
	"github.com/robogen/robogen/internal/bench/fleet/generated/components/ten"
	"github.com/robogen/robogen/runtime/wire"
)

// simulating times fleets that roam one hall in virtual time, and so on one core.
func simulating() {
	folder, err := os.MkdirTemp("", "bench-world")
	check(err)
	defer func() { check(os.RemoveAll(folder)) }()
	const seconds = 30
	args := []string{"--virtual-time", "--for", fmt.Sprint(seconds, "s"), "--set", "file=" + writeHall(folder)}
	msEach := func(root func(*wire.Scope)) func() float64 {
		return nanosEach(seconds*int(time.Millisecond), func() { run(root, args...) })
	}
	ms := medians(3,
		msEach(func(s *wire.Scope) { hundred.Wire(s, hundred.Params{}) }),
		msEach(func(s *wire.Scope) { ten.Wire(s, ten.Params{}) }))
	printRatio("a second of 100 robots with 360 beams, beside 10", "ms", ms[0], ms[1], 12)
	printRatio("  beside real time", "ms", ms[0], 1000, 1)
}

// writeHall writes a map of 50 m by 50 m at 5 cm, with a pillar of 1 m every 5 m, and returns its YAML file.
func writeHall(folder string) string {
	const side, spacing, pillar = 1000, 100, 20
	image := fmt.Appendf(nil, "P5 %d %d 1 ", side, side)
	for i := range side * side {
		level := byte(1)
		if i%side%spacing < pillar && i/side%spacing < pillar {
			level = 0
		}
		image = append(image, level)
	}
	check(os.WriteFile(filepath.Join(folder, "hall.pgm"), image, 0o666))
	file := filepath.Join(folder, "hall.yaml")
	const yaml = "{image: hall.pgm, resolution: 0.05, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}"
	check(os.WriteFile(file, []byte(yaml), 0o666))
	return file
}
