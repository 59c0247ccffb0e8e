package record_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/record"
	"github.com/robogen/robogen/runtime/rules/spec"
)

func TestFixedFramesStandAsideForAnOutputWithTheirTopic(t *testing.T) {
	for output, want := range map[string]string{"tf": "/tf_static", "tf_static": "/_robogen/tf_static"} {
		root := new(spec.Instance)
		root.AddOutput(output, &spec.Type{Kind: spec.Float64})
		assert.Equal(t, want, record.FramesTopic(spec.Flatten(root)))
	}
}
