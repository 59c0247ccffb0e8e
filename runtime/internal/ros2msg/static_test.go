package ros2msg

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/rules/spec"
)

func TestGatheredTransformsAreBounded(t *testing.T) {
	transformTo := func(child string) []byte { return EncodeFrames([]spec.Frame{{Name: child, Parent: "base"}}, int64(0)) }
	known := StaticTransforms{}
	for i := range maxStaticTransforms {
		known[fmt.Sprint("frame", i)] = staticTransform{}
	}
	for _, payload := range [][]byte{transformTo("one_more"), transformTo("frame0")[:20]} {
		assert.Equal(t, payload, known.Gather(payload))
	}
	gathered := StaticTransforms{}
	gathered.Gather(known.Gather(transformTo("frame0")))
	assert.Len(t, gathered, maxStaticTransforms)
	assert.Equal(t, "base", gathered["frame0"].parent)
}
