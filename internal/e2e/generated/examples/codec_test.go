package examples

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/internal/e2e/generated/datatypes"
	"github.com/robogen/robogen/internal/e2e/generated/internal/schema"
	"github.com/robogen/robogen/runtime/cdr"
)

func encode(v datatypes.Everything) []byte {
	var e cdr.Encoder
	e.Begin()
	schema.Everything.Encode(&e, &v)
	return e.Bytes
}

func decode(payload []byte) (v datatypes.Everything, err error) {
	var d cdr.Decoder
	d.Reset(payload)
	schema.Everything.Decode(&d, &v)
	return v, d.Finish()
}

// FuzzGeneratedCodec checks that what decodes is within its bounds, and can be sent on unchanged.
func FuzzGeneratedCodec(f *testing.F) {
	f.Add(encode(Everything(3)))
	f.Fuzz(func(t *testing.T, payload []byte) {
		v, err := decode(payload)
		if err != nil {
			return
		}
		require.NoError(t, schema.Everything.Check(&v))
		again, err := decode(encode(v))
		require.NoError(t, err)
		require.Equal(t, encode(v), encode(again))
	})
}
