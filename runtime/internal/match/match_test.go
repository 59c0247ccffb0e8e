package match_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/robogen/robogen/runtime/internal/match"
)

// sample is one input's sample, known by its number in that input's stream.
type sample struct {
	number, epoch int
	stamp         int64
}

// place orders samples by epoch and stamp, with epochs further apart than any tolerance.
func (s sample) place() int64 { return int64(s.epoch)<<50 + s.stamp }

// inOrder drops a stream's late samples and numbers its epochs.
func inOrder(stamps []int64) (kept []sample) {
	for i, stamp := range stamps {
		if len(kept) == 0 {
			kept = append(kept, sample{i, 0, stamp})
			continue
		}
		last := kept[len(kept)-1]
		confirmed := i+1 < len(stamps) && stamps[i+1] >= stamp && stamps[i+1]-stamp <= last.stamp-stamps[i+1]
		if stamp >= last.stamp {
			kept = append(kept, sample{i, last.epoch, stamp})
		} else if last.stamp-stamp > int64(time.Second) && confirmed {
			kept = append(kept, sample{i, last.epoch + 1, stamp})
		}
	}
	return kept
}

// reference follows the documented rules, knowing all stamps beforehand.
func reference(streams [][]int64, tolerance int64, nearest bool) (sets [][]int) {
	queues := make([][]sample, len(streams))
	for i, stamps := range streams {
		queues[i] = inOrder(stamps)
	}
	for !slices.ContainsFunc(queues, func(q []sample) bool { return len(q) == 0 }) {
		oldest, pivot := 0, 0
		for i, q := range queues {
			if q[0].place() < queues[oldest][0].place() {
				oldest = i
			}
			if q[0].place() > queues[pivot][0].place() {
				pivot = i
			}
		}
		picks, loser := make([]int, len(queues)), oldest
		span := queues[pivot][0].place() - queues[oldest][0].place()
		if nearest && queues[oldest][0].epoch == queues[pivot][0].epoch {
			picks, span = tightest(queues, queues[pivot][0].place())
			loser = pivot
		}
		if span > tolerance {
			queues[loser] = queues[loser][1:]
			continue
		}
		var set []int
		for i, pick := range picks {
			set, queues[i] = append(set, queues[i][pick].number), queues[i][pick+1:]
		}
		sets = append(sets, set)
	}
	return sets
}

// tightest tries every sample as the earliest of a set that contains the pivot.
func tightest(queues [][]sample, pivot int64) (best []int, span int64) {
	var starts []int64
	for _, q := range queues {
		for _, s := range q {
			if s.place() <= pivot {
				starts = append(starts, s.place())
			}
		}
	}
	slices.Sort(starts)
	span = 1 << 62
	for _, start := range slices.Compact(starts) {
		picks, end := make([]int, len(queues)), pivot
		for i, q := range queues {
			if picks[i] = slices.IndexFunc(q, func(s sample) bool { return s.place() >= start }); picks[i] < 0 {
				end = 1<<62 + start
				break
			}
			end = max(end, q[picks[i]].place())
		}
		if end-start < span {
			best, span = picks, end-start
		}
	}
	return best, span
}

// store holds the samples' numbers.
type store [][]int

func (s store) Unmatched(lane int) { s[lane] = s[lane][1:] }

func (s store) Late(lane, back int) {
	i := len(s[lane]) - 1 - back
	s[lane] = slices.Delete(s[lane], i, i+1)
}

// actual feeds the streams to a matcher, interleaved at random.
func actual(random *rand.Rand, streams [][]int64, tolerance int64, nearest bool) (sets [][]int) {
	held := make(store, len(streams))
	m := match.New(len(streams), time.Duration(tolerance), nearest, held)
	collect := func() {
		for m.Next() {
			var set []int
			for lane := range held {
				set, held[lane] = append(set, held[lane][0]), held[lane][1:]
				m.Forget(lane)
			}
			sets = append(sets, set)
		}
	}
	var arrivals []int
	for lane, stamps := range streams {
		arrivals = append(arrivals, slices.Repeat([]int{lane}, len(stamps))...)
	}
	random.Shuffle(len(arrivals), func(i, j int) { arrivals[i], arrivals[j] = arrivals[j], arrivals[i] })
	sent := make([]int, len(streams))
	for _, lane := range arrivals {
		held[lane] = append(held[lane], sent[lane])
		m.Add(lane, streams[lane][sent[lane]])
		sent[lane]++
		collect()
	}
	m.End()
	collect()
	return sets
}

// randomStream has coarse stamps, so that ties are common, with a few late ones and sometimes a restart.
func randomStream(random *rand.Rand, restarts bool) (stamps []int64) {
	const unit = int64(100 * time.Millisecond)
	for round := 0; round == 0 || round == 1 && restarts; round++ {
		for stamp := random.Int64N(4); stamp < 60; stamp += random.Int64N(6) {
			if stamps = append(stamps, stamp*unit); random.IntN(30) == 0 {
				stamps = append(stamps, (stamp-random.Int64N(20))*unit)
			}
		}
	}
	return stamps
}

func TestAgreesWithTheReference(t *testing.T) {
	for _, nearest := range []bool{false, true} {
		formed := 0
		for seed := range uint64(400) {
			random := rand.New(rand.NewPCG(seed, 1))
			lanes := 2 + int(seed%64)
			if seed >= 64 {
				lanes = 2 + int(seed%4)
			}
			streams := make([][]int64, lanes)
			for i := range streams {
				streams[i] = randomStream(random, seed%3 == 0)
			}
			tolerance := random.Int64N(6) * int64(100*time.Millisecond)
			want := reference(streams, tolerance, nearest)
			require.Equal(t, want, actual(random, streams, tolerance, nearest), "seed %d, nearest %t", seed, nearest)
			formed += len(want)
		}
		require.Greater(t, formed, 2000)
	}
}
