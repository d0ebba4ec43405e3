package guard

import (
	"os"
	"runtime/debug"
)

// Ceiling is the memory, in bytes, that the server's process stays under, whatever is sent to it.
const Ceiling = 1_500_000_000

// The shares of the ceiling. A test adds them up.
const (
	transferBytes   = 192 << 20 // visitors' uploads and large answers on their way
	transferReserve = 32 << 20  // more of that, for small ones
	sharedBytes     = 112 << 20 // the work of all requests that are not heavy
	sharedReserve   = 48 << 20  // more of that, for small ones
	solveBodyBytes  = 8 << 20   // graphs that wait to be solved

	// MaxWorkBytes is the most that the work for one request may take. One such heavy request runs at a time.
	MaxWorkBytes = 640 << 20
	// MaxSolveBytes is the same for one graph that is solved.
	MaxSolveBytes = 40 << 20

	// unguardedBytes is for what has bounds of its own: the cache of graphs, which may hold one of the
	// largest size, the pages and pictures that are kept, and the program.
	unguardedBytes = (160 + 48 + 32) << 20
)

// LimitMemory makes the collector keep garbage from taking the process past the Ceiling, unless
// GOMEMLIMIT is set. Its limit lies lower, as the collector learns of a large allocation only afterwards.
func LimitMemory() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(Ceiling - MaxWorkBytes/2)
	}
}
