package guard

import "sync"

// A pool counts bytes that requests hold, and never waits. It keeps a reserve for small requests, in all
// and for each client, so that large ones cannot shut them out.
type pool struct {
	most, mostEach int64 // for large requests
	reserve        int64 // small ones may take up to this much more, and one client a quarter of it
	small          int64 // a request is small while it holds no more than this

	mu     sync.Mutex
	byEach map[client]int64
	total  int64
}

// take adds bytes for a request that then holds the given amount, unless that would pass a limit.
func (p *pool) take(c client, bytes, thenHeld int64) bool {
	most, mostEach := p.most, p.mostEach
	if thenHeld <= p.small {
		// The smaller, the deeper it may go: requests that are on their way to being large stop first.
		reserve := p.reserve - p.reserve*thenHeld/(2*p.small+1)
		most, mostEach = most+reserve, mostEach+reserve/4
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.byEach[c]+bytes > mostEach || p.total+bytes > most {
		return false
	}
	p.add(c, bytes)
	return true
}

func (p *pool) give(c client, bytes int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.add(c, -bytes)
}

func (p *pool) add(c client, bytes int64) {
	if p.byEach == nil {
		p.byEach = map[client]int64{}
	}
	p.total += bytes
	if p.byEach[c] += bytes; p.byEach[c] == 0 {
		delete(p.byEach, c)
	}
}

// onReserve reports whether the pool has only its reserve left.
func (p *pool) onReserve() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.total > p.most
}
