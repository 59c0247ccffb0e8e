// Package scope shows a running program in a terminal.
package scope

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/robogen/robogen/runtime/inspection"
	"github.com/robogen/robogen/runtime/rules/diag"
)

// Stream writes samples as JSON lines, until the query's count is reached or the program or ctx ends.
func Stream(ctx context.Context, program inspection.Client, query inspection.Query, out io.Writer) error {
	stream, err := program.Samples(ctx, query)
	if err != nil {
		return err
	}
	defer func() { _ = stream.Close() }()
	for count := 0; ; count++ {
		line, err := stream.Line()
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, io.EOF) && count < query.Count:
			return fmt.Errorf("the program ended after %s of %d", diag.Plural(count, "sample"), query.Count)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("the program at %s has gone: %w", program.Address, err)
		}
		if _, err := fmt.Fprintln(out, diag.Printable(string(line[:len(line)-1]))); err != nil {
			return err
		}
	}
}
