// Package pattern makes and checks the images that the peers do.
package pattern

import (
	"time"

	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/sensormsgs"
	"github.com/robogen/robogen/internal/ddstest/generated/datatypes/stdmsgs"
	rt "github.com/robogen/robogen/runtime"
)

const epoch = rt.Time(1_700_000_000 * time.Second)

func pixel(i int, n uint32) uint8 { return uint8((uint32(i) + n) * 2654435761 >> 24) }

// Image returns the nth image of a size. Its stamp holds n.
func Image(n, size uint32) sensormsgs.Image {
	data := make([]uint8, size)
	for i := range data {
		data[i] = pixel(i, n)
	}
	header := stdmsgs.Header{Stamp: epoch + rt.Time(n), FrameID: "camera"}
	return sensormsgs.Image{Header: header, Height: 1, Width: size, Encoding: "mono8", Step: size, Data: data}
}

// Intact reports whether an image is the one that its stamp names.
func Intact(image sensormsgs.Image) bool {
	n := uint32(image.Header.Stamp - epoch)
	for i, value := range image.Data {
		if value != pixel(i, n) {
			return false
		}
	}
	return image.Encoding == "mono8" && len(image.Data) == int(image.Height*image.Step)
}
