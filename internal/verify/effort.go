package verify

import (
	"context"

	"bchromatic/internal/budget"
)

// pollSteps is how often a check looks at its context and tells its progress.
const pollSteps = 1 << 21

// effort counts the steps and the memory of a check.
type effort struct {
	ctx   context.Context
	check Check

	steps, nextPoll, reserved int64
	done                      float64 // set by the rule
	err                       error
}

func newEffort(ctx context.Context, check Check) *effort { return &effort{ctx: ctx, check: check} }

// spend is called before the steps are taken. Once it or reserve has failed, both always fail.
func (e *effort) spend(steps int) error {
	e.steps += int64(steps)
	switch {
	case e.err != nil:
	case e.check.Steps > 0 && e.steps > e.check.Steps:
		e.err = ErrTooMuchWork
	case e.steps >= e.nextPoll:
		e.nextPoll, e.err = e.steps+pollSteps, e.ctx.Err()
		if e.check.Progress != nil {
			e.check.Progress(Progress{Steps: e.steps, Done: e.done})
		}
	}
	return e.err
}

// maxCheckBytes caps the memory of any check, also where the context has no budget.
const maxCheckBytes = 4 << 30

// reserve is called before the memory is taken, which then stays reserved until the check ends.
func (e *effort) reserve(bytes int) error {
	if e.err == nil && e.reserved+int64(bytes) > maxCheckBytes {
		e.err = unproved("checking it would take over %d GB of memory", maxCheckBytes>>30)
	}
	if e.err == nil {
		if e.err = budget.Reserve(e.ctx, int64(bytes)); e.err == nil {
			e.reserved += int64(bytes)
		}
	}
	return e.err
}

// take is spend and reserve.
func (e *effort) take(steps, bytes int) error {
	if err := e.spend(steps); err != nil {
		return err
	}
	return e.reserve(bytes)
}

func (e *effort) release() { budget.Release(e.ctx, e.reserved) }
