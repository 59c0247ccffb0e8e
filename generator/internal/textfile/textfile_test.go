package textfile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/robogen/robogen/generator/internal/textfile"
)

func TestOnlyLayoutIsIgnored(t *testing.T) {
	file := textfile.Seal([]byte("package p\n\n// a b\nvar x = \"c \\\" d\"\n"))
	assert.True(t, textfile.SealedAs(file, []byte("package p\n // a b\n var x=\"c \\\" d\"")))
	assert.False(t, textfile.SealedAs(file, []byte("package p\n\n// ab\nvar x = \"c \\\" d\"\n")))
	assert.False(t, textfile.SealedAs(file, []byte("package p\n\n// a b\nvar x = \"c \\\"d\"\n")))
	assert.False(t, textfile.SealedAs(append(file, "// mine"...), []byte("package p\n\n// a b\nvar x = \"c \\\" d\"\n// mine")))
}
