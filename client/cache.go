package client

import (
	"container/list"
	"context"
	"sync"
)

// Cache is where a client keeps responses. It only holds bytes: the client decides what may be
// kept and for how long. Several clients can share one, whatever their credentials.
//
// It must be safe for concurrent use and bound its own size, and may forget anything at any time.
// Keys are hexadecimal digests. Neither side changes a value once it has been passed.
type Cache interface {
	Get(ctx context.Context, key string) (value []byte, ok bool)
	Set(ctx context.Context, key string, value []byte)
	Delete(ctx context.Context, key string)
}

// NewCache returns a cache in memory that drops what was used least recently to stay within maxBytes.
func NewCache(maxBytes int) Cache {
	return &memoryCache{capacity: maxBytes, byKey: map[string]*list.Element{}}
}

type memoryCache struct {
	mu             sync.Mutex
	capacity, used int
	byKey          map[string]*list.Element
	byUse          list.List // of cached, the most recent first
}

type cached struct {
	key   string
	value []byte
}

func (c cached) size() int {
	const bookkeeping = 128
	return len(c.key) + cap(c.value) + bookkeeping
}

func (m *memoryCache) Get(_ context.Context, key string) ([]byte, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	element, ok := m.byKey[key]
	if !ok {
		return nil, false
	}
	m.byUse.MoveToFront(element)
	return element.Value.(cached).value, true
}

func (m *memoryCache) Set(_ context.Context, key string, value []byte) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.remove(m.byKey[key])
	item := cached{key, value}
	if item.size() > m.capacity {
		return
	}
	for item.size() > m.capacity-m.used {
		m.remove(m.byUse.Back())
	}
	m.byKey[key], m.used = m.byUse.PushFront(item), m.used+item.size()
}

func (m *memoryCache) Delete(_ context.Context, key string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.remove(m.byKey[key])
}

func (m *memoryCache) remove(element *list.Element) {
	if element != nil {
		item := m.byUse.Remove(element).(cached)
		delete(m.byKey, item.key)
		m.used -= item.size()
	}
}
