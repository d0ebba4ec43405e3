// Package budget lets work announce the memory that it is about to take, so that a server can hold a ceiling.
// The account travels in the context, as a deadline does. Without one, everything is granted.
package budget

import (
	"context"
	"errors"
)

// ErrExceeded is wrapped by a refusal that waiting would not lift.
var ErrExceeded = errors.New("the work needs more memory than is allowed")

// Account keeps the tally of one piece of work. It is safe for concurrent use.
type Account interface {
	// Reserve adds to the tally. It may wait for room until ctx ends.
	Reserve(ctx context.Context, bytes int64) error
	// Release takes from the tally.
	Release(bytes int64)
}

type accountKey struct{}

// With returns a context whose work is charged to account.
func With(ctx context.Context, account Account) context.Context {
	return context.WithValue(ctx, accountKey{}, account)
}

// Reserve is called before an allocation that grows with the input. Its error is the context's, the account's,
// or wraps ErrExceeded. What is not released stays reserved until the work ends.
func Reserve(ctx context.Context, bytes int64) error {
	if account, ok := ctx.Value(accountKey{}).(Account); ok {
		return account.Reserve(ctx, bytes)
	}
	return ctx.Err()
}

// Release says that reserved memory has become garbage.
func Release(ctx context.Context, bytes int64) {
	if account, ok := ctx.Value(accountKey{}).(Account); ok {
		account.Release(bytes)
	}
}
