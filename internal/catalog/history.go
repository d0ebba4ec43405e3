package catalog

import (
	"context"
	"slices"
)

// A Step is how a claim stood against the best value when it entered.
type Step struct {
	Improved bool // it bettered that value, and no later file of its batch went further
	Previous *int // the best value on its side before it, or before its batch
}

func sameStep(s, other Step) bool {
	return s.Improved == other.Improved && (s.Previous == nil) == (other.Previous == nil) && (s.Previous == nil || *s.Previous == *other.Previous)
}

// History lists improvements, newest first. A record that improved a quantity by implication comes restated, as
// [Record.About] gives it. Asked for both quantities, it lists each record once.
func (c *Catalog) History(ctx context.Context, query HistoryQuery) ([]Record, error) {
	records, err := c.store.History(ctx, query)
	for i, r := range records {
		if implied, _ := r.Implied(); r.ImpliedStep.Improved && (query.Quantity == implied.Quantity || !r.Improved) {
			records[i], _ = r.About(implied.Quantity)
		}
	}
	return records, err
}

func (r *Record) stepOn(f front) *Step {
	if r.Quantity == f.quantity {
		return &r.Step
	}
	return &r.ImpliedStep
}

// leaders has, for each front, the earliest record with the best value.
type leaders map[front]*Record

func leadersOf(records []Record, counts func(*Record) bool) leaders {
	lead := leaders{}
	for i := range records {
		if r := &records[i]; counts(r) {
			lead.admit(r)
		}
	}
	return lead
}

// value is nil if the front has no record.
func (lead leaders) value(f front) *int {
	if lead[f] == nil {
		return nil
	}
	claim, _ := lead[f].claimOn(f)
	return &claim.Value
}

func (lead leaders) admit(r *Record) {
	for _, f := range fronts {
		if claim, says := r.claimOn(f); says && (lead[f] == nil || !lead[f].shows(claim)) {
			lead[f] = r
		}
	}
}

// judge sets the steps of r, which enters after the leaders. It takes over the step of a leader from its own
// batch, and returns those leaders. A claim improves nothing unless it isNews.
func (lead leaders) judge(r *Record, isNews func(Claim) bool) (overtaken []*Record) {
	r.Step, r.ImpliedStep = Step{}, Step{}
	for _, f := range fronts {
		claim, says := r.claimOn(f)
		if !says {
			continue
		}
		leader, step := lead[f], r.stepOn(f)
		*step = Step{Previous: lead.value(f), Improved: (leader == nil || !leader.shows(claim)) && !r.IsMDegree() && isNews(claim)}
		if step.Improved && leader != nil && r.Batch != "" && leader.Batch == r.Batch && leader.stepOn(f).Improved {
			step.Previous, leader.stepOn(f).Improved = leader.stepOn(f).Previous, false
			overtaken = append(overtaken, leader)
		}
	}
	return overtaken
}

// replay derives the steps of all the records of an instance, and returns the places of those whose steps change.
func replay(records []Record) (changed []int) {
	before := slices.Clone(records)
	// Shipped figures enter in no historical order, so what one implies is no news if another states it outright.
	statedOutright := func(claim Claim) bool {
		return slices.ContainsFunc(records, func(r Record) bool { return r.ShipKey != "" && r.implies(claim) })
	}
	lead := leaders{}
	for i := range records {
		r := &records[i]
		stood := func(earlier *Record) bool { return earlier.Stands() || earlier.Retraction.After >= r.ID }
		if slices.ContainsFunc(fronts, func(f front) bool { return lead[f] != nil && !stood(lead[f]) }) {
			lead = leadersOf(records[:i], stood)
		}
		refutedAtOnce := !r.Stands() && r.Retraction.RefutedBy != 0 && r.Retraction.RefutedBy < r.ID
		lead.judge(r, func(claim Claim) bool {
			return !refutedAtOnce && (claim == r.Claim || r.ShipKey == "" || !statedOutright(claim))
		})
		lead.admit(r)
	}
	for i, r := range records {
		if !sameStep(r.Step, before[i].Step) || !sameStep(r.ImpliedStep, before[i].ImpliedStep) {
			changed = append(changed, i)
		}
	}
	return changed
}

// frontierOf lists the standing records that no verified record betters on every front on which they speak.
// Only those can hold or back a best value, or be contradicted, as records are added.
func frontierOf(records []Record) (ids []int64) {
	verified := leadersOf(records, (*Record).isVerified)
	for i := range records {
		r := &records[i]
		if r.Stands() && slices.ContainsFunc(fronts, func(f front) bool {
			claim, says := r.claimOn(f)
			best := verified.value(f)
			return says && (best == nil || !f.side.Better(*best, claim.Value))
		}) {
			ids = append(ids, r.ID)
		}
	}
	return ids
}
