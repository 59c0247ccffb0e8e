package inspect

import (
	"context"
	"sync"
	"time"

	"github.com/robogen/robogen/runtime/inspection"
)

// retryPeriod is how often a stream looks for processes that have come up.
const retryPeriod = 200 * time.Millisecond

// stream gives every process the whole query, and each answers for the ports that it runs.
func (s *split) stream(ctx context.Context, query inspection.Query, to *viewer) error {
	query.Here, query.Count = true, 0
	ctx, cancel := context.WithCancel(ctx)
	var relays sync.WaitGroup
	defer relays.Wait()
	defer cancel()

	to.open()
	relayed := map[string]context.Context{} // by address; done once the relay has ended
	for retries := time.Tick(retryPeriod); ; {
		for _, address := range s.processes() {
			if relayed[address] == nil || relayed[address].Err() != nil {
				relaying, done := context.WithCancel(ctx)
				relayed[address] = relaying
				relays.Go(func() {
					defer done()
					relay(relaying, s.client(address), query, to)
				})
			}
		}
		if !await(ctx, s.ended, retries) {
			break
		}
	}
	// The processes end first, and their last samples may still be on the way.
	defer time.AfterFunc(closingTime/2, cancel).Stop()
	relays.Wait()
	return nil
}

// relay passes one process's samples on, until either side goes.
func relay(ctx context.Context, from inspection.Client, query inspection.Query, to *viewer) {
	stream, err := from.Samples(ctx, query)
	if err != nil {
		return
	}
	defer func() { _ = stream.Close() }()
	for line, err := stream.Line(); err == nil; line, err = stream.Line() {
		to.send(line)
		to.flush()
	}
}
