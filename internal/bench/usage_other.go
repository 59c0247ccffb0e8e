//go:build !unix

package main

import (
	"math"
	"os"
	"time"
)

// This platform has no getrusage, so the figures that need it are not to be had.

func cpuTime() time.Duration { panic("measuring CPU time needs a Unix system") }

func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }
