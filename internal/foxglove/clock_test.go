package foxglove

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestTheViewersTimeGoesBackOnlyWithTheProgramsOwn(t *testing.T) {
	const ms = int64(time.Millisecond)
	var shown []int64
	c := &clock{send: func(now int64) { shown = append(shown, now/ms) }}
	c.set(5000 * ms)
	c.follow(4000 * ms) // a latched sample
	c.follow(5001 * ms) // too small a step
	c.follow(5100 * ms)
	c.follow(9_000_000 * ms) // a wrong stamp
	c.set(5250 * ms)
	c.set(5750 * ms)
	c.set(100 * ms)
	assert.Equal(t, []int64{5000, 5100, 5500, 5750, 100}, shown)
}
