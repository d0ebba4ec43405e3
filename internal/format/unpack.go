package format

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"

	"bchromatic/internal/budget"
)

// deepestPacking bounds archives within archives, some of which unpack to themselves.
const deepestPacking = 3

// A loader reads a file whole and takes off its packing.
type loader struct {
	limits       Limits
	member, flag string // which file of a zip to take, and the flag that says so
	// screen, if set, sees the opening of the content before memory is taken for the rest.
	screen  func(opening string) error
	reading *Reading
	ctx     context.Context
}

func (o ColoringOptions) loader(reading *Reading) loader {
	return loader{limits: o.Limits.orDefaults(), member: o.Member, flag: "--coloring-member", reading: reading}
}

// Unpack returns the content of a file that is plain, gzipped or the one file of a zip,
// as UTF-8 text. It is for callers that look at a file before they choose a reader.
func Unpack(ctx context.Context, r io.Reader, opts ColoringOptions) ([]byte, error) {
	data, err := opts.loader(&Reading{}).load(ctx, r)
	if err != nil {
		return nil, inFile(opts.Name, err)
	}
	return []byte(decode(data)), nil
}

func (l loader) load(ctx context.Context, r io.Reader) (string, error) {
	l.ctx = ctx
	data, err := l.readAll(r, sizeOf(r))
	for depth := 0; err == nil; depth++ {
		zipped := startsAsZip(data)
		switch {
		case ctx.Err() != nil:
			return "", ctx.Err()
		case !zipped && !strings.HasPrefix(data, "\x1f\x8b"):
			return data, refuseOtherPacking(data)
		case depth == deepestPacking:
			return "", refusal(ErrLimit, 0, "the file is packed more than the limit of %d times", deepestPacking)
		case zipped:
			data, err = l.unzipOne(data)
		default:
			data, err = l.gunzip(data)
		}
	}
	return "", err
}

func refuseOtherPacking(data string) error {
	for _, packing := range []struct {
		name, magic string
		offset      int
	}{
		{"bzip2", "1AY&SY", 4}, {"xz", "\xfd7zXZ\x00", 0}, {"zstd", "\x28\xb5\x2f\xfd", 0},
		{"7z", "7z\xbc\xaf", 0}, {"tar", "ustar\x00", 257}, {"tar", "ustar  \x00", 257},
	} {
		if strings.HasPrefix(data[min(len(data), packing.offset):], packing.magic) {
			return refusal(ErrNoGraph, 0, "the file is packed with %s; unpack it, or use gzip or zip", packing.name)
		}
	}
	return nil
}

// sizeOf returns the size of r where that is known beforehand, else 0.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// readAll reads r, which is expected to hold size bytes, within the limits.
func (l loader) readAll(r io.Reader, size int64) (string, error) {
	if size > l.limits.Bytes {
		return "", l.limits.tooManyBytes()
	}
	var data strings.Builder
	r = io.LimitReader(r, l.limits.Bytes+1)
	if _, err := io.Copy(&data, io.LimitReader(r, openingSize)); err != nil {
		return "", err
	}
	if l.screen != nil && !startsAsZip(data.String()) {
		if err := l.screen(data.String()); err != nil {
			return "", err
		}
	}
	if err := budget.Reserve(l.ctx, 2*size); err != nil { // as bytes and as text
		return "", err
	}
	r = &metered{l.ctx, r, size}
	data.Grow(max(int(size)-data.Len(), 0))
	if _, err := io.Copy(&data, r); err != nil {
		return "", err
	}
	if int64(data.Len()) > l.limits.Bytes {
		return "", l.limits.tooManyBytes()
	}
	return data.String(), nil
}

// gunzip unpacks twice: first only to measure, so that a small file that
// unpacks to gigabytes is refused without taking any memory.
func (l loader) gunzip(packed string) (string, error) {
	r, err := gzip.NewReader(strings.NewReader(packed))
	if err != nil {
		return "", brokenPacking("gzip", err)
	}
	size, err := io.Copy(io.Discard, &metered{l.ctx, io.LimitReader(r, l.limits.Bytes+1), l.limits.Bytes + 1})
	if err == nil {
		err = r.Reset(strings.NewReader(packed))
	}
	if err != nil {
		return "", brokenPacking("gzip", err)
	}
	return l.readAll(r, size)
}

func brokenPacking(packing string, err error) error {
	if errors.Is(err, ErrLimit) || errors.Is(err, budget.ErrExceeded) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return damaged(0, "the %s file is cut short or damaged (%v)", packing, err)
}

// metered stops with its context, and reserves what comes beyond the bytes that are paid for.
type metered struct {
	ctx  context.Context
	r    io.Reader
	paid int64
}

func (m *metered) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	unpaid := max(int64(n)-m.paid, 0)
	m.paid = max(m.paid-int64(n), 0)
	if unpaid > 0 {
		if err := budget.Reserve(m.ctx, 3*unpaid); err != nil {
			return 0, err
		}
	}
	if m.ctx.Err() != nil {
		return 0, m.ctx.Err()
	}
	return n, err
}
