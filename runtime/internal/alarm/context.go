package alarm

import "context"

type portableKey struct{}

// WithPortable asks a program that is run with the context to use a Portable timer. It is for tests of whole programs
// under testing/synctest, whose clock no other timer follows.
func WithPortable(ctx context.Context) context.Context {
	return context.WithValue(ctx, portableKey{}, true)
}

// WantsPortable reports whether WithPortable has made a context.
func WantsPortable(ctx context.Context) bool { return ctx.Value(portableKey{}) != nil }
