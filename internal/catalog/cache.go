package catalog

import (
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"bchromatic/internal/graph"
)

const (
	graphCacheBytes = 128 << 20
	maxAnswers      = 512
)

// A graphCache keeps the most recently used graphs. Its key is the shape, which
// determines the graph, so that no entry can go stale.
type graphCache struct {
	mutex   sync.Mutex
	room    int // bytes still free
	graphs  map[Shape]*graph.Graph
	recency []Shape // least recently used first
}

func newGraphCache(bytes int) *graphCache {
	return &graphCache{room: bytes, graphs: map[Shape]*graph.Graph{}}
}

// cacheCost is the size of the neighbor lists, with a floor that keeps the recency list short.
func cacheCost(s Shape) int { return max(8*s.Edges+8*s.Vertices, 256<<10) }

func (c *graphCache) get(shape Shape) *graph.Graph {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if i := slices.Index(c.recency, shape); i >= 0 {
		c.recency = append(slices.Delete(c.recency, i, i+1), shape)
	}
	return c.graphs[shape]
}

// put always keeps the newest graph, even one that is larger than the cache.
func (c *graphCache) put(shape Shape, g *graph.Graph) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.graphs[shape] != nil {
		return
	}
	c.room -= cacheCost(shape)
	for c.room < 0 && len(c.recency) > 0 {
		c.room += cacheCost(c.recency[0])
		delete(c.graphs, c.recency[0])
		c.recency = c.recency[1:]
	}
	c.graphs[shape] = g
	c.recency = append(c.recency, shape)
}

// An answerCache keeps the answers that take a pass over the whole catalog,
// until the catalog changes.
type answerCache struct {
	mutex   sync.Mutex
	answers map[any]*answer
}

type answer struct {
	turn     *semaphore.Weighted // guards the rest; after a change, one asker computes and the others wait
	revision int64
	value    any
}

func (c *answerCache) to(question any) *answer {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.answers[question] == nil {
		if c.answers == nil || len(c.answers) >= maxAnswers {
			c.answers = map[any]*answer{}
		}
		c.answers[question] = &answer{turn: semaphore.NewWeighted(1)}
	}
	return c.answers[question]
}

// Remember returns a copy of the answer to a question, computing it once for each revision.
// The revision is read first, so an answer is never older than the revision it is kept under.
func Remember[T any](ctx context.Context, c *Catalog, question any, compute func() ([]T, error)) ([]T, error) {
	revision, err := c.Revision(ctx)
	if err != nil {
		return nil, err
	}
	a := c.answers.to(question)
	if err := a.turn.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer a.turn.Release(1)
	value, known := a.value.([]T)
	if !known || a.revision != revision {
		if value, err = compute(); err != nil {
			return nil, err
		}
		a.revision, a.value = revision, value
	}
	return slices.Clone(value), nil
}
