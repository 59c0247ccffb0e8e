package limiter

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestOnlyASuddenLongGapIsShortened(t *testing.T) {
	for name, c := range map[string]struct{ gaps, want []time.Duration }{
		"jitter":                {[]time.Duration{20, 39, 1, 20}, []time.Duration{20, 39, 1, 20}},
		"a stall":               {[]time.Duration{20, 900, 20}, []time.Duration{20, 40, 20}},
		"a stall after a burst": {[]time.Duration{20, 0, 900}, []time.Duration{20, 0, 40}},
		"a slow start":          {[]time.Duration{5000, 20}, []time.Duration{40, 20}},
		"a longer period":       {[]time.Duration{200, 200, 200}, []time.Duration{40, 200, 200}},
	} {
		var p pace
		for i, gap := range c.gaps {
			assert.Equal(t, c.want[i]*time.Millisecond, p.tick(p.last.Add(gap*time.Millisecond)), name)
		}
	}
}
