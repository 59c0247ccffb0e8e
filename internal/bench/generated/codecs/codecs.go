// Package codecs lets the benchmarks reach generated codecs, which are internal to the output folder.
package codecs

import "github.com/robogen/robogen/internal/bench/generated/internal/schema"

// The measured types.
var (
	Imu   = schema.SensorMsgsImu
	Image = schema.SensorMsgsImage
)
