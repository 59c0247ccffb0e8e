package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
)

const (
	full  = 0xffff      // the value of a channel that is white, or opaque
	widen = full / 0xff // takes a channel from 8 bits to 16
)

type pixel struct {
	brightness uint32 // however transparent it is
	opaque     bool
}

func grey(level uint32) pixel { return pixel{brightness: level, opaque: true} }

// picture is a decoded image, with its first row at the top.
type picture struct {
	width, height int
	at            func(x, y int) pixel
}

// decode goes by the content, as Nav2 does, whatever the file is called.
func decode(data []byte, cellLimit int) (*picture, error) {
	switch {
	case isPNG(data):
		return decodePNG(data, cellLimit)
	case isPGM(data):
		return decodePGM(data, cellLimit)
	case len(data) == 0:
		return nil, errors.New("it is empty")
	case bytes.HasPrefix(data, []byte("version https://git-lfs")):
		return nil, errors.New("it is a pointer of Git LFS; run git lfs pull")
	}
	return nil, errors.New("it is neither a PGM (P2 or P5) nor a PNG; convert it to one of those")
}

func checkSize(width, height, cellLimit int) error {
	if width < 1 || height < 1 {
		return fmt.Errorf("it has %d by %d pixels", width, height)
	}
	if width > cellLimit/height {
		return fmt.Errorf("its %d by %d pixels are more than the limit of %d", width, height, cellLimit)
	}
	return nil
}

func isPNG(data []byte) bool { return bytes.HasPrefix(data, []byte("\x89PNG")) }

func decodePNG(data []byte, cellLimit int) (*picture, error) {
	header, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if err := checkSize(header.Width, header.Height, cellLimit); err != nil {
		return nil, err
	}
	const bitDepthAt, bestCompression = 24, 1032
	if bits := int64(header.Width) * int64(header.Height) * int64(data[bitDepthAt]); bits/8/bestCompression > int64(len(data)) {
		return nil, fmt.Errorf("it is cut short: %d bytes cannot hold %d by %d pixels", len(data), header.Width, header.Height)
	}
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return &picture{width: header.Width, height: header.Height, at: pixelsOf(decoded)}, nil
}

// pixelsOf keeps the colour of a transparent pixel, which the methods of image.Image multiply away.
func pixelsOf(decoded image.Image) (at func(x, y int) pixel) {
	switch m := decoded.(type) {
	case *image.NRGBA:
		return func(x, y int) pixel { return fromBytes(m.NRGBAAt(x, y)) }
	case *image.NRGBA64:
		return func(x, y int) pixel { return fromWords(m.NRGBA64At(x, y)) }
	case *image.Paletted:
		var palette [256]pixel
		for i, entry := range m.Palette {
			palette[i] = fromBytes(color.NRGBAModel.Convert(entry).(color.NRGBA))
		}
		return func(x, y int) pixel { return palette[m.ColorIndexAt(x, y)] }
	}
	opaque := decoded.(image.RGBA64Image)
	return func(x, y int) pixel { return fromWords(color.NRGBA64(opaque.RGBA64At(x, y))) }
}

func fromBytes(c color.NRGBA) pixel {
	return fromWords(color.NRGBA64{R: uint16(c.R) * widen, G: uint16(c.G) * widen, B: uint16(c.B) * widen, A: uint16(c.A) * widen})
}

// fromWords weighs the colours as ITU-R BT.601 does.
func fromWords(c color.NRGBA64) pixel {
	return pixel{brightness: (299*uint32(c.R) + 587*uint32(c.G) + 114*uint32(c.B)) / 1000, opaque: c.A == full}
}
