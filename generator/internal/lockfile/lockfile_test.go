package lockfile

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestANewerFormatIsRefused(t *testing.T) {
	_, err := Parse([]byte("format 2\nmodel rover\n"))
	assert.EqualError(t, err, "a newer robogen wrote it, in format 2; this one reads up to format 1")
}
