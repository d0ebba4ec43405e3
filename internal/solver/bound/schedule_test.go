package bound

import (
	"context"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// takeTurns runs one endless rule for each weight on one seat, and returns when each took its steps of a millisecond.
func takeTurns(t *testing.T, limit time.Duration, weights ...float64) (steps [][]time.Duration) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		defer cancel()
		s, began := &scheduler{seats: 1, free: 1}, time.Now()
		steps = make([][]time.Duration, len(weights))
		var running sync.WaitGroup
		for i, weight := range weights {
			ctx, own := s.newTask(ctx, &account{weight: func() float64 { return weight }})
			running.Go(func() {
				_ = own.run(func() error {
					for (turn{ctx, own, func() bool { return true }}).Err() == nil {
						steps[i] = append(steps[i], time.Since(began))
						time.Sleep(time.Millisecond)
					}
					return nil
				})
			})
		}
		s.mu.Lock()
		s.fill()
		s.mu.Unlock()
		running.Wait()
	})
	return steps
}

func TestRulesShareASeatByWeightWhateverTheLimit(t *testing.T) {
	short, long := takeTurns(t, time.Second, 1, 3), takeTurns(t, 20*time.Second, 1, 3)
	if light, heavy := len(long[0]), len(long[1]); light+heavy > 20_001 || light < 4800 || light > 5200 {
		t.Errorf("the rules had %d and %d ms", light, heavy)
	}
	for i := range short {
		if at := len(short[i]) - 2; short[i][0] > 2*time.Millisecond || short[i][at] != long[i][at] {
			t.Errorf("rule %d starts at %s, and is at %s in the short run when at %s in the long", i, short[i][0], short[i][at], long[i][at])
		}
	}
}

func TestACrashOfARuleIsAnError(t *testing.T) {
	own := aloneIn(t).task
	own.seated <- struct{}{}
	if err := own.run(func() error { panic("out of range") }); err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("got %v", err)
	}
}
