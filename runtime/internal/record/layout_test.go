package record_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/runtime/internal/mcap"
	"github.com/robogen/robogen/runtime/internal/record"
)

func TestANewerFormatIsRefusedWhateverItsFieldsHold(t *testing.T) {
	for _, run := range []string{
		`{"format": 2, "release": "v9.0.0"}`,
		`{"params": ["of another shape"], "format": 2, "release": "v9.0.0"}`,
	} {
		_, err := record.ReadRun([]mcap.Metadata{{Name: "robogen.run", Values: map[string]string{"json": run}}})
		assert.EqualError(t, err, "robogen v9.0.0 recorded it in format 2, and this runtime reads up to format 1")
	}
}
