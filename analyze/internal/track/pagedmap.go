package track

// pageSize is how many neighbouring keys share a page of a pagedMap.
const pageSize = 16

// A pagedMap holds pointers under integer keys that mostly come in runs, as
// PLSP-IDs and association IDs do. A large Go map misses the processor's cache on
// every access; this misses once for a page. The zero value is empty.
type pagedMap[T any] struct {
	pages map[uint64]*page[T]
	count int
	// recent is the page of the latest access, which may be absent.
	recent    *page[T]
	recentKey uint64
	spare     *page[T] // the last to be emptied
}

type page[T any] [pageSize]*T

func (m *pagedMap[T]) page(key uint64) *page[T] {
	if key /= pageSize; key != m.recentKey || m.recent == nil {
		m.recent, m.recentKey = m.pages[key], key
	}
	return m.recent
}

// get returns the value under key, or nil.
func (m *pagedMap[T]) get(key uint64) *T {
	if p := m.page(key); p != nil {
		return p[key%pageSize]
	}
	return nil
}

// peek is get for a reader, which must not write.
func (m *pagedMap[T]) peek(key uint64) *T {
	if p := m.pages[key/pageSize]; p != nil {
		return p[key%pageSize]
	}
	return nil
}

// set stores a value that is not nil.
func (m *pagedMap[T]) set(key uint64, value *T) {
	p := m.page(key)
	if p == nil {
		if m.pages == nil {
			m.pages = map[uint64]*page[T]{}
		}
		if p, m.spare = m.spare, nil; p == nil {
			p = new(page[T])
		}
		m.pages[key/pageSize], m.recent = p, p
	}
	if p[key%pageSize] == nil {
		m.count++
	}
	p[key%pageSize] = value
}

func (m *pagedMap[T]) delete(key uint64) {
	p := m.page(key)
	if p == nil || p[key%pageSize] == nil {
		return
	}
	p[key%pageSize] = nil
	m.count--
	if *p == (page[T]{}) {
		delete(m.pages, key/pageSize)
		m.recent, m.spare = nil, p
	}
}

// all yields the values in no particular order.
func (m *pagedMap[T]) all(yield func(*T) bool) {
	for _, p := range m.pages {
		for _, value := range p {
			if value != nil && !yield(value) {
				return
			}
		}
	}
}
