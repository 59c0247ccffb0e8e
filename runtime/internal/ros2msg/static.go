package ros2msg

import (
	"maps"
	"slices"

	"github.com/robogen/robogen/runtime/cdr"
	"github.com/robogen/robogen/runtime/rules/spec"
)

// These bound what strangers can make a program keep.
const (
	maxStaticTransforms = 4096
	maxFrameName        = 256
)

// StaticTransforms gathers what all publishers of a topic such as /tf_static have said, by child frame. Each says its
// part once, and a leaf that starts later gets only the last sample, which therefore has to hold everything.
type StaticTransforms map[string]staticTransform

type staticTransform struct {
	stamp   int64
	parent  string
	numbers [7]float64
}

// Gather returns a tf2_msgs/TFMessage with all that is known. One that is malformed or too much is returned as it is.
func (known StaticTransforms) Gather(payload []byte) []byte {
	const leastSize = 72
	var d cdr.Decoder
	d.Reset(payload)
	news := StaticTransforms{}
	for range cdr.Len(&d, leastSize, maxStaticTransforms) {
		var t staticTransform
		var child string
		cdr.GetTime(&d, &t.stamp)
		cdr.GetString(&d, &t.parent, maxFrameName)
		cdr.GetString(&d, &child, maxFrameName)
		cdr.GetAll(&d, t.numbers[:])
		news[child] = t
	}
	if d.Finish() != nil {
		return payload
	}
	for child, t := range news {
		if _, isKnown := known[child]; !isKnown && len(known) == maxStaticTransforms {
			return payload
		}
		known[child] = t
	}
	return known.encode()
}

func (known StaticTransforms) encode() []byte {
	var e cdr.Encoder
	e.Begin()
	cdr.PutLen(&e, len(known))
	for _, child := range slices.Sorted(maps.Keys(known)) {
		t := known[child]
		cdr.PutTime(&e, t.stamp)
		cdr.PutString(&e, t.parent)
		cdr.PutString(&e, child)
		cdr.PutAll(&e, t.numbers[:])
	}
	return e.Bytes
}

// NeedsGathering reports whether an input takes static transforms, for a leaf that may not be running when they come.
func NeedsGathering(input *spec.Port) bool {
	leaf := input.Owner
	return input.FeedsStaticFrames() && input.Type.Name == TransformsType().Name && (leaf.OnDemand || leaf.Run.OnError == spec.Restart)
}
