package frametree

// So many samples in a row prove a jump: ahead, back to stamps that are too old or held already, and back to any.
const (
	proofAhead     = 2
	proofPlainJump = 3
	proofAnyJump   = 8
)

// pace is how a stamp lies to a link's newest.
type pace int

const (
	inStep pace = iota
	ahead
	behind
)

// trial holds a link's latest samples, while they are out of step but follow one another.
type trial struct {
	series
	pace pace
	// strays counts the samples that are in the trial alone, because they lie further from the newest than is kept.
	strays int
	// fillsGaps says that some samples were new to the history, and so may only be late.
	fillsGaps bool
}

// end empties the trial, and returns how many samples are lost with it.
func (t *trial) end() (strays int) {
	strays = t.strays
	*t = trial{series: t.series[:0]}
	return strays
}

func (t *trial) proven() bool {
	switch {
	case t.pace == ahead:
		return len(t.series) >= proofAhead
	case t.fillsGaps:
		return len(t.series) >= proofAnyJump
	}
	return len(t.series) >= proofPlainJump
}
