// Package memo remembers the results of work that many callers would repeat.
package memo

import "sync"

// Map is safe for concurrent use. Its zero value is ready.
type Map[K comparable, V any] struct {
	mu     sync.RWMutex
	values map[K]V
}

// Get returns the value for key, computing it if need be. No lock is held while compute
// runs, so it may call Get; callers that race may each compute, and all get the first result.
func (m *Map[K, V]) Get(key K, compute func() V) V {
	value, _ := m.Try(key, func() (V, error) { return compute(), nil })
	return value
}

// Try is like Get for work that can fail. A failure is not remembered.
func (m *Map[K, V]) Try(key K, compute func() (V, error)) (V, error) {
	if value, ok := m.Lookup(key); ok {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if first, ok := m.values[key]; ok {
		return first, nil
	}
	if m.values == nil {
		m.values = map[K]V{}
	}
	m.values[key] = value
	return value, nil
}

// Lookup returns the value for key, if it has been computed.
func (m *Map[K, V]) Lookup(key K) (V, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	value, ok := m.values[key]
	return value, ok
}
