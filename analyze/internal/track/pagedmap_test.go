package track

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPagedMapBehavesAsAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var paged pagedMap[int]
	plain := map[uint64]*int{}
	for i := range 20_000 {
		key := random.Uint64N(5) * random.Uint64N(3*pageSize)
		if random.IntN(3) == 0 {
			plain[key] = &i
			paged.set(key, &i)
		} else {
			delete(plain, key)
			paged.delete(key)
		}
		other := random.Uint64N(12 * pageSize)
		if paged.get(other) != plain[other] || paged.peek(key) != plain[key] || paged.count != len(plain) || len(slices.Collect(paged.all)) != len(plain) {
			t.Fatalf("differs after step %d", i)
		}
	}
}
