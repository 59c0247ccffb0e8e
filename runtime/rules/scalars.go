package rules

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/robogen/robogen/runtime/rules/spec"
)

var decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+`)

// notA reports a scalar that is not what was wanted.
func (r Reader) notA(n *Node, what, wanted string) {
	d := r.Errorf(n.Pos, "%s must be %s, not %q", what, wanted, n.Text)
	if decimalComma.MatchString(n.Text) {
		d.Hintf("write decimals with a point, as in %s, and thousands without a separator", strings.Replace(n.Text, ",", ".", 1))
	}
}

// Bool reads true or false.
func (r Reader) Bool(n *Node, what string) bool {
	text, ok := r.Text(n, what)
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
	default:
		if ok {
			r.notA(n, what, "true or false")
		}
	}
	return false
}

// Int reads a whole number from low to high.
func (r Reader) Int(n *Node, what string, low, high int64) (value int64, ok bool) {
	if number := r.integer(n, what, big.NewInt(low), big.NewInt(high)); number != nil {
		return number.Int64(), true
	}
	return 0, false
}

var (
	decimalInteger  = regexp.MustCompile(`^[-+]?\d[\d_]{0,63}$`)
	prefixedInteger = regexp.MustCompile(`^[-+]?0[xob]\w{1,80}$`)
)

func (r Reader) integer(n *Node, what string, low, high *big.Int) *big.Int {
	text, ok := r.Text(n, what)
	if !ok {
		return nil
	}
	var number *big.Int
	if decimalInteger.MatchString(text) { // a leading zero does not mean octal
		number, _ = new(big.Int).SetString(strings.ReplaceAll(text, "_", ""), 10)
	} else if prefixedInteger.MatchString(text) {
		number, _ = new(big.Int).SetString(text, 0)
	}
	switch {
	case number == nil:
		r.notA(n, what, "a whole number")
	case number.Cmp(low) < 0 || number.Cmp(high) > 0:
		r.Errorf(n.Pos, "%s must be from %s to %s, not %s", what, low, high, text)
	default:
		return number
	}
	return nil
}

func (r Reader) float(n *Node, what string, bits int) float64 {
	text, ok := r.Text(n, what)
	if !ok {
		return 0
	}
	text = strings.NewReplacer(".inf", "inf", ".nan", "nan", "_", "").Replace(strings.ToLower(text))
	number, err := strconv.ParseFloat(text, bits)
	if errors.Is(err, strconv.ErrRange) {
		r.Errorf(n.Pos, "%s is too large for a float%d", n.Text, bits)
	} else if err != nil {
		r.notA(n, what, "a number")
	}
	return number
}

// Duration reads a length of time such as 100ms, 0.1 s or 1m30s.
func (r Reader) Duration(n *Node, what string) (d time.Duration, ok bool) {
	return r.duration(n, what, "a duration such as 100ms or 1.5s")
}

func (r Reader) duration(n *Node, what, wanted string) (d time.Duration, ok bool) {
	text, ok := r.Text(n, what)
	if !ok {
		return 0, false
	}
	d, err := time.ParseDuration(strings.Replace(withoutSpaces(text), "min", "m", 1))
	if err == nil {
		return d, true
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		r.Errorf(n.Pos, "%s needs a unit: %s could mean seconds or milliseconds", what, text).
			Hintf("write %sms or %ss", text, text)
	} else {
		r.notA(n, what, wanted)
	}
	return 0, false
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

// instant reads a point in time: a date as in RFC 3339, or the time since the Unix epoch.
func (r Reader) instant(n *Node, what string) int64 {
	if t, err := time.Parse(time.RFC3339Nano, n.Text); err == nil && time.Unix(0, t.UnixNano()).Equal(t) {
		return t.UnixNano()
	}
	since, _ := r.duration(n, what, "a time such as 2030-01-31T12:00:00Z, or 1.5s after the epoch")
	return int64(since)
}

// The shortest and the longest period.
const (
	minPeriod = time.Microsecond
	maxPeriod = 24 * time.Hour
)

var rate = regexp.MustCompile(`^(?i)(.*?)(k?)hz$`)

// Period reads a duration, or a rate such as 10Hz.
func (r Reader) Period(n *Node, what string) spec.Period {
	const wanted = "a duration such as 100ms or a rate such as 10Hz"
	if n == nil {
		return spec.Period{}
	}
	var period spec.Period
	var seconds float64
	if parts := rate.FindStringSubmatch(withoutSpaces(n.Text)); parts != nil {
		hertz, err := strconv.ParseFloat(parts[1], 64)
		if err != nil || math.IsNaN(hertz) {
			r.notA(n, what, wanted)
			return spec.Period{}
		}
		if parts[2] != "" {
			hertz *= 1000
		}
		period, seconds = spec.Hertz(math.Round(hertz*1e6)/1e6), 1/hertz
	} else {
		interval, ok := r.duration(n, what, wanted)
		if !ok {
			return spec.Period{}
		}
		period, seconds = spec.Every(interval), interval.Seconds()
	}
	if seconds < minPeriod.Seconds() || seconds > maxPeriod.Seconds() {
		r.Errorf(n.Pos, "%s must be from 1us to 24h, not %s", what, n.Text)
		return spec.Period{}
	}
	return period
}
