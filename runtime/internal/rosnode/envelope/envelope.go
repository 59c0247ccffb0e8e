// Package envelope puts CDR payloads into the messages that carry services and actions, and takes them out again.
//
// A payload starts with four bytes that give its byte order, which all functions here keep.
package envelope

import (
	"encoding/binary"
	"errors"

	"github.com/robogen/robogen/runtime/cdr"
)

const headerSize = 4

var errNotCDR = errors.New("the payload is not plain CDR")

// Check returns an error unless a payload starts as plain CDR does.
func Check(payload []byte) error {
	if len(payload) < headerSize || payload[0] != 0 || payload[1] > 1 {
		return errNotCDR
	}
	return nil
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func orderOf(payload []byte) byteOrder {
	if payload[1] == 1 {
		return binary.LittleEndian
	}
	return binary.BigEndian
}

// begin starts a payload in the byte order of another. Its options, which count padding, are not carried over.
func begin(like []byte, size int) []byte {
	return append(make([]byte, 0, headerSize+size), 0, like[1], 0, 0)
}

// prefixSize is that of a call's header and of a goal's ID. It is a multiple of 8, so what follows stays aligned.
const prefixSize = 16

func addPrefix(prefix, payload []byte) []byte {
	return append(append(begin(payload, prefixSize+len(payload)), prefix...), payload[headerSize:]...)
}

func cutPrefix(message []byte) (prefix, payload []byte, err error) {
	if err := Check(message); err != nil {
		return nil, nil, err
	}
	body := message[headerSize:]
	if len(body) < prefixSize {
		return nil, nil, cdr.ErrShort
	}
	return body[:prefixSize], append(begin(message, len(body)-prefixSize), body[prefixSize:]...), nil
}

// CallHeader is what rmw_cyclonedds puts before a request, and before the reply to it.
type CallHeader struct {
	Client   uint64
	Sequence int64
}

// WithCallHeader returns a payload, which has passed Check, behind a header.
func WithCallHeader(h CallHeader, payload []byte) []byte {
	order := orderOf(payload)
	return addPrefix(order.AppendUint64(order.AppendUint64(nil, h.Client), uint64(h.Sequence)), payload)
}

// CutCallHeader is the reverse of WithCallHeader. The payload is a copy.
func CutCallHeader(message []byte) (h CallHeader, payload []byte, err error) {
	prefix, payload, err := cutPrefix(message)
	if err != nil {
		return h, nil, err
	}
	order := orderOf(message)
	return CallHeader{Client: order.Uint64(prefix), Sequence: int64(order.Uint64(prefix[8:]))}, payload, nil
}

// GoalID is the UUID of a goal.
type GoalID [prefixSize]byte

// WithGoalID returns a goal or a feedback, which has passed Check, behind the ID of its goal.
func WithGoalID(id GoalID, payload []byte) []byte { return addPrefix(id[:], payload) }

// CutGoalID is the reverse of WithGoalID. The payload is a copy.
func CutGoalID(message []byte) (id GoalID, payload []byte, err error) {
	prefix, payload, err := cutPrefix(message)
	copy(id[:], prefix)
	return id, payload, err
}
