package spec

import (
	"math"
	"math/bits"
	"strconv"
	"time"
)

// Period is the time between ticks, kept as the model gave it so that 30 Hz does not drift.
type Period struct {
	Interval time.Duration
	Rate     float64 // in hertz, where Interval is zero
}

// Every returns the period of one tick each interval.
func Every(interval time.Duration) Period { return Period{Interval: interval} }

// Hertz returns the period of rate ticks a second. Six decimals count.
func Hertz(rate float64) Period { return Period{Rate: rate} }

// IsZero reports whether p is not set.
func (p Period) IsZero() bool { return p == Period{} }

// ratio returns p as nanos nanoseconds for every ticks ticks.
func (p Period) ratio() (nanos, ticks uint64) {
	if p.Interval != 0 {
		return uint64(p.Interval), 1
	}
	return 1e15, uint64(math.Round(p.Rate * 1e6))
}

// Due returns how long after the start tick k is due, rounded once.
func (p Period) Due(k uint64) time.Duration {
	nanos, ticks := p.ratio()
	return time.Duration(mulAddDiv(k, nanos, ticks/2, ticks))
}

// Latest returns the last tick that is due at or before elapsed, or 0 if there is none.
func (p Period) Latest(elapsed time.Duration) uint64 {
	nanos, ticks := p.ratio()
	k := mulAddDiv(uint64(max(elapsed, 0)), ticks, 0, nanos)
	if p.Due(k+1) <= elapsed { // rounding can bring a tick forward
		k++
	}
	return k
}

// mulAddDiv returns (a*b + c) / d without overflow, and at most math.MaxInt64.
func mulAddDiv(a, b, c, d uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, c, 0)
	if hi += carry; hi >= d {
		return math.MaxInt64
	}
	quotient, _ := bits.Div64(hi, lo, d)
	return min(quotient, math.MaxInt64)
}

func (p Period) String() string {
	if p.Rate != 0 {
		return strconv.FormatFloat(p.Rate, 'f', -1, 64) + "Hz"
	}
	return p.Interval.String()
}
