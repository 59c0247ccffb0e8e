package engine

import (
	"errors"
	"sort"
	"time"
)

// Errors of a look-up in an input's history.
var (
	ErrNoHistory     = errors.New("the input's history is empty")
	ErrBeforeHistory = errors.New("the stamp is before the oldest sample in the input's history")
	ErrAfterHistory  = errors.New("the stamp is after the newest sample in the input's history")
)

// remember adds the last sample to the history, which is in order of stamps.
func (in *Input[T]) remember() {
	h, msg := &in.history, &in.own
	for h.Len() > 0 && h.At(h.Len()-1).Stamp.Sub(msg.Stamp) > time.Second && msg.Stamp < h.At(0).Stamp {
		h.DropOldest() // the stamps have started again
	}
	if h.Len() == in.historySize {
		h.DropOldest()
	}
	h.Append()
	i := h.Len() - 1
	for ; i > 0 && h.At(i-1).Stamp > msg.Stamp; i-- {
		*h.At(i) = *h.At(i - 1)
	}
	*h.At(i) = *msg
}

// around returns the samples on either side of a stamp. They are one where it has that stamp, or lies outside.
func (in *Input[T]) around(stamp Time) (before, after *Msg[T], err error) {
	h := &in.history
	switch i := sort.Search(h.Len(), func(i int) bool { return h.At(i).Stamp >= stamp }); {
	case h.Len() == 0:
		return nil, nil, ErrNoHistory
	case i == h.Len():
		return h.At(i - 1), h.At(i - 1), ErrAfterHistory
	case h.At(i).Stamp == stamp:
		return h.At(i), h.At(i), nil
	case i == 0:
		return h.At(0), h.At(0), ErrBeforeHistory
	default:
		return h.At(i - 1), h.At(i), nil
	}
}

// Nearest returns the sample closest to a stamp, the earlier on a tie.
func (in *Input[T]) Nearest(stamp Time) (Msg[T], error) {
	switch before, after, err := in.around(stamp); {
	case before == nil:
		return Msg[T]{}, err
	case after.Stamp.Sub(stamp) < stamp.Sub(before.Stamp):
		return *after, err
	default:
		return *before, err
	}
}

// Interpolate blends the samples on either side of a stamp.
func (in *Input[T]) Interpolate(stamp Time, blend func(before, after T, fraction float64) T) (value T, err error) {
	switch before, after, err := in.around(stamp); before {
	case nil:
		return value, err
	case after:
		return before.Data, err
	default:
		return blend(before.Data, after.Data, float64(stamp.Sub(before.Stamp))/float64(after.Stamp.Sub(before.Stamp))), nil
	}
}
