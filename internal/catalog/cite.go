package catalog

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"
)

// A Citation is a bound from the literature.
type Citation struct {
	Instance string
	Claim
	Credit           // the contributor and the reference are required
	Time   time.Time // the year or day of the publication; zero if that is unknown
}

// Cite stores a published bound, once however often it is cited. If verified
// evidence contradicts it, the record that comes back is already retracted.
func (c *Catalog) Cite(ctx context.Context, citation Citation) (record Record, err error) {
	id, err := c.prepare(ctx, &citation)
	if err != nil {
		return Record{}, err
	}
	err = c.update(ctx, id, func(l *ledger) error {
		record, _, err = l.cite(ctx, citation)
		return err
	})
	return record, err
}

// A CiteResult is what became of one citation of several, or would have.
type CiteResult struct {
	Record
	Known    bool  // it was cited already
	Disputed bool  // its quantity is disputed afterwards
	Err      error // an [ErrConflict] if verified evidence contradicts it
}

// CiteAll stores all the citations, or none of them if any has an error or it is a dry run.
func (c *Catalog) CiteAll(ctx context.Context, citations []Citation, dryRun bool) ([]CiteResult, error) {
	citations = slices.Clone(citations)
	results, byInstance := make([]CiteResult, len(citations)), map[int64][]int{}
	for i := range citations {
		switch id, err := c.prepare(ctx, &citations[i]); {
		case errors.Is(err, ErrNotFound), errors.Is(err, ErrInvalid):
			results[i].Err = err
		case err != nil:
			return nil, err
		default:
			byInstance[id] = append(byInstance[id], i)
		}
	}
	errUndo := errors.New("undo")
	err := c.store.Write(ctx, func(tx Tx) error {
		if err := tx.LockListing(ctx); err != nil { // as every transaction does that locks several instances
			return err
		}
		for _, id := range slices.Sorted(maps.Keys(byInstance)) {
			if err := updateIn(ctx, tx, id, func(l *ledger) (err error) {
				for _, i := range byInstance[id] {
					if results[i], err = l.citeOfTable(ctx, citations[i]); err != nil {
						break
					}
				}
				return err
			}); err != nil {
				return err
			}
		}
		if dryRun || slices.ContainsFunc(results, func(r CiteResult) bool { return r.Err != nil }) {
			return errUndo
		}
		return nil
	})
	if errors.Is(err, errUndo) {
		err = nil
	}
	return results, err
}

func (l *ledger) citeOfTable(ctx context.Context, citation Citation) (result CiteResult, err error) {
	result.Record, result.Known, err = l.cite(ctx, citation)
	if result.Disputed = l.entry().BestOf(citation.Quantity).State() == Disputed; !result.Known && !result.Stands() {
		result.Err = Errorf(ErrConflict, "%s: %s", l.instance.Name, result.Retraction.Reason)
	}
	return result, err
}

// prepare cleans a citation, and returns the number of its instance.
func (c *Catalog) prepare(ctx context.Context, citation *Citation) (int64, error) {
	entry, err := c.Entry(ctx, citation.Instance)
	if err == nil {
		*citation, err = citation.clean(entry.Instance)
	}
	return entry.ID, err
}

func (l *ledger) cite(ctx context.Context, citation Citation) (_ Record, known bool, err error) {
	if same := l.find(func(r Record) bool {
		return r.Claim == citation.Claim && r.Credit == citation.Credit && (r.Stands() || r.Retraction.RefutedBy != 0)
	}); same != nil {
		return *same, true, nil
	}
	record, err := l.add(ctx, Record{Claim: citation.Claim, Evidence: Published, Credit: citation.Credit, Time: citation.Time}, Proof{})
	return record, false, err
}

func (c Citation) clean(in Instance) (_ Citation, err error) {
	if c.Quantity, err = ParseQuantity(string(c.Quantity)); err != nil {
		return c, err
	}
	if c.Credit, err = c.Credit.clean(); err != nil {
		return c, err
	}
	switch {
	case c.Contributor == "" || c.Reference == "":
		return c, Errorf(ErrInvalid, "a cited bound needs a contributor and a reference")
	case c.Time.After(time.Now().AddDate(0, 0, 1)):
		return c, Errorf(ErrInvalid, "the date %s lies in the future", c.Time.Format(time.DateOnly))
	}
	c.Time = c.Time.Truncate(24 * time.Hour)
	return c, in.admits(c.Claim)
}

// admits refuses a claim that makes no sense for a graph of this size.
func (in Instance) admits(claim Claim) error {
	switch {
	case claim.Side != Lower && claim.Side != Upper:
		return Errorf(ErrInvalid, "unknown side %q; use %s or %s", claim.Side, Lower, Upper)
	case claim.Value < 1 || claim.Value > in.Vertices:
		return Errorf(ErrInvalid, "a bound for %s lies between 1 and its %d vertices; %d does not", in.Name, in.Vertices, claim.Value)
	}
	return nil
}
