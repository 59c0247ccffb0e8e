package mapserver

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheMapIsSentOnceAtTheStart(t *testing.T) {
	folder := t.TempDir()
	yaml := "{image: a.pgm, resolution: 0.5, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}"
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.yaml"), []byte(yaml), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.pgm"), []byte("P2 3 1 2  0 1 2"), 0o666))
	h := NewHarness(t)
	h.Params.File = filepath.Join(folder, "a.yaml")
	maps := h.Out.Map.Values()
	require.Len(t, maps, 1)
	assert.Equal(t, "map", maps[0].Header.FrameID)
	assert.Equal(t, []int8{100, -1, 0}, maps[0].Data)
}

func TestAMissingMapStopsTheStart(t *testing.T) {
	h := NewHarness(t)
	h.Params.File = "absent.yaml"
	h.Start()
	assert.ErrorContains(t, h.Err(), "absent.yaml: error: cannot read the map")
}
