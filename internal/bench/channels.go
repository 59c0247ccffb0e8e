package main

// The baselines: what a Go programmer would write by hand.

type sample struct{ values [8]uint64 }

const buffer = 64

func produce(n uint64) <-chan sample {
	out := make(chan sample, buffer)
	go func() {
		var s sample
		for range n {
			s.values[0]++
			out <- s
		}
		close(out)
	}()
	return out
}

func relay(in <-chan sample) <-chan sample {
	out := make(chan sample, buffer)
	go func() {
		for s := range in {
			out <- s
		}
		close(out)
	}()
	return out
}

func checkSum(sum, writers, n uint64) {
	if sum != writers*n*(n+1)/2 {
		panic("the baseline lost a sample")
	}
}

func channelPipeline(n uint64, hops int) {
	last := produce(n)
	for range hops - 1 {
		last = relay(last)
	}
	var sum uint64
	for s := range last {
		sum += s.values[0]
	}
	checkSum(sum, 1, n)
}

func channelSelect(n uint64) {
	in := [4]<-chan sample{produce(n), produce(n), produce(n), produce(n)}
	var sum uint64
	for open := len(in); open > 0; {
		var s sample
		var i int
		var ok bool
		select {
		case s, ok = <-in[0]:
		case s, ok = <-in[1]:
			i = 1
		case s, ok = <-in[2]:
			i = 2
		case s, ok = <-in[3]:
			i = 3
		}
		if sum += s.values[0]; !ok {
			in[i], open = nil, open-1
		}
	}
	checkSum(sum, 4, n)
}

func channelRoundTrips(n uint64) {
	there := make(chan sample, buffer)
	back := relay(there)
	var s sample
	for range n {
		there <- s
		s = <-back
	}
	close(there)
}
