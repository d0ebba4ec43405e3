package catalog

import "errors"

// ErrDiskFull means that the database cannot write. An error of this kind is an [ErrUnavailable] too, but
// does not pass until somebody frees space, so test for this kind first.
var ErrDiskFull = errors.New("the database's disk is full")
