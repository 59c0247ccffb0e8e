package sim

import (
	"iter"
	"math"
	"slices"

	"github.com/robogen/robogen/runtime/std/datatypes"
	"github.com/robogen/robogen/runtime/std/internal/floor"
)

// A scene's index has a key for each body: the row and the column of the square that its centre is in, and its
// number. The keys are sorted, so the bodies of neighbouring squares in a row are neighbours in the index.
const (
	squareSize = 2.0 // metres
	squareBits = 24
	bodyBits   = 16
	maxBodies  = 1 << bodyBits
)

func square(coordinate float64) uint64 {
	const half = 1 << (squareBits - 1)
	return uint64(min(max(math.Floor(coordinate/squareSize)+half, 0), 2*half-2))
}

func key(row, column uint64) uint64 { return (row<<squareBits | column) << bodyBits }

func split(key uint64) (row, column uint64, body int) {
	return key >> (bodyBits + squareBits), key >> bodyBits % (1 << squareBits), int(key % maxBodies)
}

func centre(body *datatypes.BodyState) floor.Point {
	return floor.Point{X: body.Pose.X, Y: body.Pose.Y}
}

func keyOf(scene *datatypes.Scene, body int) uint64 {
	p := centre(&scene.Bodies[body])
	return key(square(p.Y), square(p.X)) | uint64(body)
}

// add puts a body into a scene and its index.
func add(scene *datatypes.Scene, body datatypes.BodyState) {
	scene.Bodies = append(scene.Bodies, body)
	scene.LargestRadius = max(scene.LargestRadius, body.Radius)
	k := keyOf(scene, len(scene.Bodies)-1)
	at, _ := slices.BinarySearch(scene.Index, k)
	scene.Index = slices.Insert(scene.Index, at, k)
}

// reindex keeps the last order as its start, which is nearly right.
func reindex(scene *datatypes.Scene) {
	for i, k := range scene.Index {
		scene.Index[i] = keyOf(scene, int(k%maxBodies))
	}
	slices.Sort(scene.Index)
}

// near gives every body that reached within a distance of a point when the scene was indexed, and some more.
func near(scene *datatypes.Scene, p floor.Point, distance float64) iter.Seq[*datatypes.BodyState] {
	return func(yield func(*datatypes.BodyState) bool) {
		reach := distance + scene.LargestRadius
		left, right, top := square(p.X-reach), square(p.X+reach), square(p.Y+reach)
		rest := from(scene.Index, key(square(p.Y-reach), left))
		for len(rest) > 0 {
			switch row, column, body := split(rest[0]); {
			case row > top:
				return
			case column < left:
				rest = from(rest[1:], key(row, left))
			case column > right:
				rest = from(rest[1:], key(row+1, left))
			case body < len(scene.Bodies) && !yield(&scene.Bodies[body]):
				return
			default:
				rest = rest[1:]
			}
		}
	}
}

func from(keys []uint64, first uint64) []uint64 {
	at, _ := slices.BinarySearch(keys, first)
	return keys[at:]
}
