package engine_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALeafCanAskWhatItsOutputHasWritten(t *testing.T) {
	each(t, allModes, func(b *bench) {
		n := b.leaf("beacon", every(10*ms))
		out := n.output("level")
		n.start = do(func() {
			out.Write(1)
			out.Write(2)
			b.note("%s %d", out.Spec().Path(), out.Written())
		})
		b.mustRun(5 * ms)
		assert.Equal(b, []string{"beacon.level 2"}, b.events)
	})
}
