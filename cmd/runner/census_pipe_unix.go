//go:build unix

package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// whileRead is a context that ends when the reader of out closes its pipe. A census that prints seldom
// would otherwise learn of that only at its next row. Until stop, a write to such a pipe fails, where it
// would end the program by a signal.
func whileRead(ctx context.Context, out io.Writer) (_ context.Context, stop func()) {
	file, ok := out.(*os.File)
	if !ok {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGPIPE)
	if info, err := file.Stat(); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		go func() {
			for pipe := []unix.PollFd{{Fd: int32(file.Fd())}}; ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
				if _, err := unix.Poll(pipe, 0); err == nil && pipe[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0 {
					cancel(syscall.EPIPE)
				}
			}
		}()
	}
	return ctx, func() {
		cancel(nil)
		signal.Stop(signals)
	}
}

// readerLeft reports whether err says that the reader of the output closed its pipe.
func readerLeft(err error) bool { return errors.Is(err, syscall.EPIPE) }
