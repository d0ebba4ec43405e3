package server

import "sync"

// A memo keeps values that are costly to make. Its keys must determine them, so that none can
// go stale; when their weights would add up to more than its capacity, it starts afresh.
type memo[Key comparable, Value any] struct {
	capacity int
	weigh    func(Value) int

	mu     sync.Mutex
	values map[Key]Value
	weight int
}

// memoOfBytes weighs each value by its bytes and those of its place in the map.
func memoOfBytes[Key comparable, Value any](capacity int, bytes func(Value) int) *memo[Key, Value] {
	const placeBytes = 128
	return &memo[Key, Value]{capacity: capacity, weigh: func(value Value) int { return placeBytes + bytes(value) }}
}

// memoOfLatest keeps one value.
func memoOfLatest[Key comparable, Value any]() *memo[Key, Value] {
	return &memo[Key, Value]{capacity: 1, weigh: func(Value) int { return 1 }}
}

func (m *memo[Key, Value]) get(key Key, compute func() (Value, error)) (Value, error) {
	m.mu.Lock()
	value, found := m.values[key]
	m.mu.Unlock()
	if found {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	weight := m.weigh(value)
	if _, found := m.values[key]; found || weight > m.capacity {
		return value, nil
	}
	if m.values == nil || m.weight+weight > m.capacity {
		m.values, m.weight = map[Key]Value{}, 0
	}
	m.values[key], m.weight = value, m.weight+weight
	return value, nil
}
