package judge

// maxRemembered bounds a Memory.
const maxRemembered = 1 << 12

// A Memory is a map for what a rule keeps across sessions. When it is full it
// starts afresh, so only what accuses nobody by its absence belongs in one.
type Memory[K comparable, V any] struct {
	values map[K]V
}

// Get returns the value under a key.
func (m *Memory[K, V]) Get(key K) (value V, found bool) {
	value, found = m.values[key]
	return value, found
}

// Set stores one.
func (m *Memory[K, V]) Set(key K, value V) {
	if m.values == nil || len(m.values) >= maxRemembered {
		m.values = map[K]V{}
	}
	m.values[key] = value
}
