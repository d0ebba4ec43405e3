package main

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	heavyClients   = 16
	ordinaryClient = 100
)

type measures struct {
	checked, deferred    atomic.Int64    // answers to the heavy clients
	ordinary, maintainer []time.Duration // sorted
	peak                 int64
	idleAfter            time.Duration // from the heavy clients' leaving to the end of their work
}

func measure(ctx context.Context, s *server, uploads []request, usual ordinary, span time.Duration) (*measures, error) {
	for _, graph := range usual.graphs {
		if _, err := s.succeed(ctx, maintainer, graph); err != nil {
			return nil, err
		}
	}
	m := &measures{}
	group, going := errgroup.WithContext(ctx)
	flooding, leave := context.WithTimeout(going, span)
	defer leave()
	for i := range heavyClients {
		group.Go(func() error { return m.flood(flooding, s, 1+i, uploads[i%len(uploads)]) })
	}
	// A request that is under way when the flood ends is timed to its end.
	timeEach := func(times *[]time.Duration, client int, requests ...request) error {
		for i := 0; pause(flooding, 200*time.Millisecond); i++ {
			start := time.Now()
			if _, err := s.succeed(going, client, requests[i%len(requests)]); err != nil {
				return err
			}
			*times = append(*times, time.Since(start))
		}
		slices.Sort(*times)
		return nil
	}
	group.Go(func() error { return timeEach(&m.ordinary, ordinaryClient, usual.submissions...) })
	group.Go(func() error { return timeEach(&m.maintainer, maintainer, usual.change) })
	<-flooding.Done()
	left := time.Now()
	err := group.Wait()
	for metrics := ""; err == nil && !strings.Contains(metrics, "\nbchromatic_checks_running 0\n"); time.Sleep(10 * time.Millisecond) {
		metrics, err = s.succeed(ctx, ordinaryClient, request{method: http.MethodGet, path: "/metrics"})
		m.idleAfter = time.Since(left)
	}
	if err == nil {
		m.peak, err = s.peakMemory()
	}
	return m, err
}

// flood sends an upload again and again. An answer that refuses it for good is an error: it was to be allowed.
func (m *measures) flood(ctx context.Context, s *server, client int, upload request) error {
	for ctx.Err() == nil {
		switch status, answer, err := s.send(ctx, client, upload); {
		case ctx.Err() != nil:
		case err != nil:
			return err
		case status == http.StatusOK && (strings.Contains(answer, `"valid":true`) || strings.Contains(answer, `"spectrum":`)):
			m.checked.Add(1)
		case status == http.StatusTooManyRequests:
			m.deferred.Add(1)
			pause(ctx, 2*time.Second) // less than it is told to
		default:
			return fmt.Errorf("%s answered %d: %.300s", upload.path, status, answer)
		}
	}
	return nil
}

// pause reports whether the time has passed before ctx has ended.
func pause(ctx context.Context, span time.Duration) bool {
	select {
	case <-time.After(span):
		return true
	case <-ctx.Done():
		return false
	}
}
