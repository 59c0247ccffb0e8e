// Package examples makes the samples that interop/samples.mjs makes too.
package examples

import (
	"math"
	"strings"
	"time"

	"github.com/robogen/robogen/internal/e2e/generated/datatypes"
	rt "github.com/robogen/robogen/runtime"
)

// Count is how many there are. Their strings have the lengths 0 to 8, which puts what follows at every alignment.
const Count = 9

// Everything returns sample n, from 0.
func Everything(n int) datatypes.Everything {
	return datatypes.Everything{
		Flag: n%2 == 1, Text: strings.Repeat("x", n), After: uint8(200 + n),
		I8: -128, I16: -300, I32: int32(-70000 * n), I64: math.MinInt64 + int64(n),
		U16: 65535, U32: 4_000_000_000, U64: math.MaxUint64 - uint64(n), F32: 0.5,
		Specials: [3]float64{math.NaN(), math.Inf(-1), 0.1},
		When:     rt.Time(1_700_000_000_000_000_123), Wait: -1500 * time.Millisecond, Mode: datatypes.ModeDrive,
		Grid:   [2][2]int16{{1, 2}, {3, int16(n)}},
		Inners: []datatypes.Inner{{Name: "a"}, {Name: "bc", Values: []float64{1.5, float64(n)}}},
		X3d:    []byte{1, 255}, Names: [2]string{"", "eight888"},
	}
}
