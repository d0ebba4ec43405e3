package server

import (
	"strings"
	"testing"
)

func TestAMemoHoldsManySmallValuesAndFewLargeOnes(t *testing.T) {
	const capacity = 100_000
	for _, c := range []struct{ values, bytes, kept int }{{400, 100, 400}, {3, 40_000, 1}, {1, capacity, 0}} {
		m := memoOfBytes[int](capacity, htmlBytes)
		for key := range c.values {
			if value, err := m.get(key, func() (string, error) { return strings.Repeat("x", c.bytes), nil }); err != nil || len(value) != c.bytes {
				t.Fatalf("got %d bytes and %v, want %d", len(value), err, c.bytes)
			}
		}
		if len(m.values) != c.kept {
			t.Errorf("of %d values of %d bytes, %d are kept, want %d", c.values, c.bytes, len(m.values), c.kept)
		}
	}
}
