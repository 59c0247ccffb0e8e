package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/robogen/robogen/internal/bench/generated/codecs"
	"github.com/robogen/robogen/internal/bench/generated/components/pipeline"
	"github.com/robogen/robogen/internal/bench/generated/datatypes/sensormsgs"
	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/wire"
)

// encoder returns a function that encodes a value n times, into one buffer.
func encoder[T any](t wire.Type[T], value *T, n int) func() {
	var e cdr.Encoder
	return func() {
		for range n {
			e.Bytes = e.Bytes[:0]
			e.Begin()
			t.Encode(&e, value)
		}
	}
}

func imuEncoder(n int) func() {
	imu := sensormsgs.NewImu()
	imu.Header.FrameID = "imu_link"
	return encoder(codecs.Imu, &imu, n)
}

func encoding() {
	const imus, images = 1_000_000, 200
	printFigure("encoding an Imu", "ns", medians(rounds, nanosEach(imus, imuEncoder(imus)))[0], 0)
	printFigure("  its allocations", "", testing.AllocsPerRun(100, imuEncoder(1)), 1)

	image, target := sensormsgs.Image{Data: make([]byte, 6_000_000)}, make([]byte, 6_000_000)
	for i := range image.Data {
		image.Data[i] = byte(i) // untouched pages would all be one page
	}
	compare("encoding a 6 MB Image, beside copy", images, encoder(codecs.Image, &image, images), func() {
		for range images {
			copy(target, image.Data)
		}
	}, 2)
}

func recording() {
	const n = 100_000
	dir, err := os.MkdirTemp("", "robogen-bench")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	recorded := func() {
		run(func(s *wire.Scope) { pipeline.Wire(s, pipeline.Params{Count: n}) },
			"--record", filepath.Join(dir, "run.mcap"), "--overwrite", "--record-wait")
	}
	nanos := medians(rounds, nanosEach(10*n, recorded), nanosEach(10*n, func() { runPipeline(n) }))
	printCost("a recorded hop, beside an unrecorded one", "ns", nanos[0], nanos[1])
}
