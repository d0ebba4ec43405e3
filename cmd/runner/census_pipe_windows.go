package main

import (
	"context"
	"errors"
	"io"

	"golang.org/x/sys/windows"
)

// whileRead is ctx: here only a write shows that the reader has closed its pipe.
func whileRead(ctx context.Context, _ io.Writer) (_ context.Context, stop func()) {
	return ctx, func() {}
}

// readerLeft reports whether err says that the reader of the output closed its pipe.
func readerLeft(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}
