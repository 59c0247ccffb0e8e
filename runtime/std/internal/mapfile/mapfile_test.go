package mapfile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/rules/diag"
)

const usual = `image: images/floor
resolution: 0.05
origin: [1, -2, 0.5]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
`

func with(old, replacement string) string { return strings.Replace(usual, old, replacement, 1) }

// store returns the path of the YAML file.
func store(t *testing.T, yaml, image string) string {
	t.Helper()
	folder := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(folder, "images"), 0o777))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "images", "floor"), []byte(image), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "map.yaml"), []byte(yaml), 0o666))
	return filepath.Join(folder, "map.yaml")
}

func cells(t *testing.T, yaml, image string) []int8 {
	t.Helper()
	grid, warnings, err := Load(store(t, yaml, image))
	require.NoError(t, err)
	assert.Empty(t, warnings)
	return grid.Data
}

// pngOf paints one row.
func pngOf(t testing.TB, canvas interface {
	image.Image
	Set(x, y int, c color.Color)
}, row ...color.Color) string {
	for x, c := range row {
		canvas.Set(x, 0, c)
	}
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, canvas))
	return file.String()
}

// claiming gives a PNG another size.
func claiming(file string, width, height uint32) string {
	data := []byte(file)
	binary.BigEndian.PutUint32(data[16:], width)
	binary.BigEndian.PutUint32(data[20:], height)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

var three = image.Rect(0, 0, 3, 1)

func TestTheOriginIsTheImagesLowerLeftCorner(t *testing.T) {
	grid, _, err := Load(store(t, usual, "P2 3 2 1  0 1 1  1 1 0"))
	require.NoError(t, err)
	assert.Equal(t, []int8{0, 0, 100, 100, 0, 0}, grid.Data)
	assert.Equal(t, []uint32{3, 2}, []uint32{grid.Info.Width, grid.Info.Height})
	origin := grid.Info.Origin
	assert.InDeltaSlice(t, []float64{0.05, 1, -2, math.Sin(0.25), math.Cos(0.25)},
		[]float64{float64(grid.Info.Resolution), origin.Position.X, origin.Position.Y, origin.Orientation.Z, origin.Orientation.W}, 1e-8)
}

func TestEveryFormatGivesTheSameCells(t *testing.T) {
	greys := []color.Color{color.Gray{}, color.Gray{Y: 205}, color.Gray{Y: 254}}
	for name, file := range map[string]string{
		"text":             "P2\n3 1\n255\n0 205 254\n",
		"comments":         "P2# a\n3#b\n # c\n1 255\n0 # d\n205 254 # e",
		"text of Windows":  byteOrderMark + "P2\r\n3 1\r\n255\r\n0\t205 254\r\n",
		"text of 16 bits":  "P2 3 1 65535 0 52685 65278",
		"another white":    "P2 3 1 10 0 5 10",
		"binary":           "P5\n# made by a tool\n3 1\n255\n\x00\xcd\xfe",
		"a last comment":   "P5 3 1 255# a\n\x00\xcd\xfe",
		"a Windows header": "P5\r\n3 1\r\n255\r\n\x00\xcd\xfe",
		"a blank pixel":    "P5 3 1 255\r\n\xcd\xfe",
		"binary 16 bits":   "P5 3 1 1000 \x00\x00\x01\xf4\x03\xe8",
		"grey PNG":         pngOf(t, image.NewGray(three), greys...),
		"grey PNG 16 bits": pngOf(t, image.NewGray16(three), greys...),
		"palette":          pngOf(t, image.NewPaletted(three, greys), greys...),
		"colours":          pngOf(t, image.NewRGBA(three), color.RGBA{R: 255, A: 255}, color.RGBA{G: 255, A: 255}, color.RGBA{R: 255, G: 255, A: 255}),
	} {
		assert.Equal(t, []int8{100, -1, 0}, cells(t, usual, file), name)
	}
}

func TestModes(t *testing.T) {
	const shades = "P2 8 1 255  0 89 90 100 101 205 206 255"
	for yaml, want := range map[string][]int8{
		usual:                                     {100, 100, -1, -1, -1, -1, 0, 0},
		usual + "mode: Trinary\nmine: 1":          {100, 100, -1, -1, -1, -1, 0, 0},
		with("negate: 0", "negate: 1"):            {0, -1, -1, -1, -1, 100, 100, 100},
		with("negate: 0", "negate: true"):         {0, -1, -1, -1, -1, 100, 100, 100},
		usual + "mode: scale":                     {100, 100, 99, 91, 90, 0, 0, 0},
		usual + "mode: raw":                       {0, 89, 90, 100, -1, -1, -1, -1},
		with("negate: 0", "negate: 1\nmode: raw"): {0, 89, 90, 100, -1, -1, -1, -1},
	} {
		assert.Equal(t, want, cells(t, yaml, shades), yaml)
	}
}

func TestAThresholdIncludesItsOwnShade(t *testing.T) {
	yaml := strings.NewReplacer("0.65", "0.6", "0.196", "0.2").Replace(usual)
	assert.Equal(t, []int8{100, -1, -1, 0}, cells(t, yaml, "P2 4 1 255 102 103 203 204"))
	yaml = strings.NewReplacer("0.65", "1", "0.196", "0").Replace(usual)
	assert.Equal(t, []int8{100, 0}, cells(t, yaml, "P2 2 1 1 0 1"))
}

func TestMapsOfNav2sSaver(t *testing.T) {
	const yaml = "image: images/floor\nmode: trinary\nresolution: 0.050\norigin: [-1.240, -2.390, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: "
	const saved = "P5\n3 1\n255\n\x00\xcd\xfe"
	assert.Equal(t, []int8{100, -1, 0}, cells(t, yaml+"0.196", saved))
	assert.Equal(t, []int8{100, 0, 0}, cells(t, yaml+"0.25", "P2 3 1 255 0 205 230"), "another tool drew this")
	assert.Equal(t, []int8{100, 0}, cells(t, yaml+"0.25", "P2 2 1 255 0 254"), "all is mapped")

	grid, warnings, err := Load(store(t, yaml+"0.25", saved))
	require.NoError(t, err)
	assert.Equal(t, []int8{100, 0, 0}, grid.Data, "as Nav2 reads it")
	require.Len(t, warnings, 1)
	assert.Regexp(t, `map.yaml:7:14: .* write 0.196`, warnings[0])
}

func TestAlpha(t *testing.T) {
	row := []color.Color{color.NRGBA{R: 60, G: 60, B: 60, A: 255}, color.NRGBA{R: 255, G: 255, B: 255}, color.NRGBA{A: 254}}
	deep := []color.Color{color.NRGBA64{R: 15420, G: 15420, B: 15420, A: full}, color.NRGBA64{R: full, G: full, B: full}, color.NRGBA64{A: full - 1}}
	for name, file := range map[string]string{
		"8 bits":  pngOf(t, image.NewNRGBA(three), row...),
		"16 bits": pngOf(t, image.NewNRGBA64(three), deep...),
		"palette": pngOf(t, image.NewPaletted(three, row), row...),
	} {
		assert.Equal(t, []int8{100, -1, -1}, cells(t, usual, file), name)
		assert.Equal(t, []int8{100, -1, -1}, cells(t, usual+"mode: scale", file), name)
		assert.Equal(t, []int8{60, -1, 0}, cells(t, usual+"mode: raw", file), name)
	}
}

func TestMistakesInTheYAML(t *testing.T) {
	for yaml, want := range map[string]string{
		"":                              "a map needs the keys image, ",
		"P5 1 1 255 \x00":               "this is an image",
		with("negate: 0\n", ""):         "the map has no value for negate",
		with("resolution", "resoluton"): `map.yaml:2:1: error: unknown key "resoluton"`,
		with("0.05", "0"):               "map.yaml:2:13: error: resolution must be from",
		with("0.05", "0,05"):            "map.yaml:2:13: error: resolution",
		with(", 0.5]", "]"):             "map.yaml:3:9: error: origin must be a list of three numbers",
		with("0.5]", ".nan]"):           "map.yaml:3:17: error: the origin's yaw",
		with("negate: 0", "negate: a"):  "map.yaml:4:9: error: negate",
		with("0.65", "65"):              "map.yaml:5:18: error: occupied_thresh must be from 0 to 1, not 65",
		usual + "mode: binary":          "map.yaml:7:7: error: ",
		with("images/floor", `""`):      "map.yaml:1:8: error: image is empty",
		with("/floor", "/gone"):         "map.yaml:1:8: error: cannot read the image ",
		with("/floor", ""):              "it is not a regular file",
	} {
		_, _, err := Load(store(t, yaml, "P2 1 1 1 1"))
		if assert.ErrorContains(t, err, want, yaml) {
			assert.Equal(t, 1, strings.Count(err.Error(), "error:"), err.Error())
		}
	}
	_, _, err := Load("absent.yaml")
	assert.ErrorContains(t, err, "the path counts from the folder in which the program runs")
}

func TestWarnings(t *testing.T) {
	for yaml, want := range map[string]string{
		usual + "modes: raw": `map.yaml:7:1: the key "modes" is ignored`,
		with("0.196", "0.7"): "map.yaml:6:14: free_thresh is above occupied_thresh",
	} {
		_, warnings, err := Load(store(t, yaml, "P2 1 1 1 1"))
		require.NoError(t, err)
		require.Len(t, warnings, 1)
		assert.Contains(t, warnings[0], want)
	}
}

func TestMistakesInTheImage(t *testing.T) {
	small := pngOf(t, image.NewGray(three))
	for file, want := range map[string]string{
		"":                             "it is empty",
		"GIF89a":                       "neither a PGM",
		"P2 3":                         "line 1, column 5: it ends before the height",
		"P2\n0 1 1":                    "line 2, column 1: the width must be",
		"P2 1 1 70000 0":               "the value of white must be",
		"P2 2 1 9\n1 10":               `line 2, column 3: a pixel must be a whole number from 0 to 9, not "10"`,
		"P2 2 1 255\n1 -1":             `not "-1"`,
		"P2 2 1 9\n1 1 1":              "line 2, column 5: there is more than its 2 by 1 pixels",
		"P2 9000 9000 9 1":             "cut short, after 1 of",
		"P5 9000 9000 255":             "cut short, after 0 of",
		"P5 2 1 256 abc":               "cut short, after 1 of",
		"P5 2 1 9 \x01\x0a":            "pixel 2 of row 1 is 10, but white is 9",
		"P5 2000000000 2000000000 255": "more than the limit",
		claiming(small, 20000, 20000):  "more than the limit",
		claiming(small, 9000, 9000):    "cannot hold 9000 by 9000 pixels",
		small[:len(small)-20]:          "png: ",
	} {
		_, _, err := Load(store(t, usual, file))
		require.ErrorContains(t, err, "map.yaml:1:8: error: cannot read the image ")
		assert.ErrorContains(t, err, want)
	}
}

func TestTheMapOfTurtleBot3(t *testing.T) {
	const folder = "../../../../../shared/data/map/"
	file, err := os.ReadFile(folder + "map.pgm")
	if err != nil {
		t.Skip("the map is not here")
	}
	grid, _, err := Load(folder + "map.yaml")
	require.NoError(t, err)
	const side = 384
	want := make([]int8, side*side)
	saved := map[byte]int8{0: 100, 205: -1, 254: 0} // what Nav2's saver writes for each kind of cell
	for i, level := range file[len(file)-len(want):] {
		want[(side-1-i/side)*side+i%side] = saved[level]
	}
	assert.Equal(t, want, grid.Data)
}

func FuzzDescription(f *testing.F) {
	f.Add(usual)
	f.Add(with("0.196", "0.65") + "mode: scale")
	image, err := decode([]byte("P2 4 1 20 0 7 12 20"), 4)
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, yaml string) {
		var diags diag.List
		if d := describe("map.yaml", []byte(yaml), &diags); !diags.Failed() {
			require.NotEmpty(t, d.image.Text)
			checkGrid(t, d, image)
		}
	})
}

func FuzzImage(f *testing.F) {
	for _, file := range []string{"P2 2 1 9 #\n1 9", "P5 2 1 255 ab", "P5 1 1 999 \x01a", pngOf(f, image.NewNRGBA(three)), pngOf(f, image.NewPaletted(three, color.Palette{color.White}))} {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if image, err := decode(file, 1<<16); err == nil {
			for _, m := range []mode{trinary, scale, raw} {
				checkGrid(t, &description{resolution: 1, mode: m, occupiedThreshold: 0.65, freeThreshold: 0.2}, image)
			}
		}
	})
}

func checkGrid(t *testing.T, d *description, image *picture) {
	grid := d.grid(image)
	require.Positive(t, grid.Info.Resolution)
	require.Len(t, grid.Data, int(grid.Info.Width*grid.Info.Height))
	for _, cell := range grid.Data {
		if cell < unknown || cell > occupied {
			t.Fatalf("a cell is %d", cell)
		}
	}
}
