package catalog

import (
	"context"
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
	entry, err := c.Entry(ctx, citation.Instance)
	if err != nil {
		return Record{}, err
	}
	if citation, err = citation.clean(entry.Instance); err != nil {
		return Record{}, err
	}
	err = c.update(ctx, entry.ID, func(l *ledger) error {
		if known := l.find(func(r Record) bool {
			return r.Claim == citation.Claim && r.Credit == citation.Credit && (r.Stands() || r.Retraction.RefutedBy != 0)
		}); known != nil {
			record = *known
			return nil
		}
		record, err = l.add(ctx, Record{Claim: citation.Claim, Evidence: Published, Credit: citation.Credit, Time: citation.Time}, Proof{})
		return err
	})
	return record, err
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

// Retract withdraws a record, which stays visible with the reason. The best
// falls back on the other records. Retracting it again is an [ErrConflict].
func (c *Catalog) Retract(ctx context.Context, recordID int64, reason string) (Record, error) {
	reason, err := requiredText("reason", reason, MaxReason)
	if err != nil {
		return Record{}, err
	}
	return c.amend(ctx, recordID, func(l *ledger, r *Record) error {
		switch {
		case !r.Stands():
			return Errorf(ErrConflict, "record %d is retracted already: %s", r.ID, r.Retraction.Reason)
		case r.IsMDegree():
			return Errorf(ErrConflict, "record %d is the bound m(G), which follows from the graph and cannot be retracted", r.ID)
		}
		return l.retract(ctx, r, Retraction{Reason: reason})
	})
}

// Hide blanks a record's contributor, method and reference wherever they are
// read. Its value still counts. The reason is optional and is never shown.
func (c *Catalog) Hide(ctx context.Context, recordID int64, reason string) (Record, error) {
	reason, err := cleanText("reason", reason, MaxReason)
	if err != nil {
		return Record{}, err
	}
	return c.amend(ctx, recordID, func(l *ledger, target *Record) error {
		// One submission for χ can make a second record, for the b-spectrum, with the same text.
		coloring, credit := target.ColoringDigest, target.Credit
		for i := range l.records {
			r := &l.records[i]
			sameSubmission := r == target || r.HasColoring() && r.ColoringDigest == coloring && r.Credit == credit
			if r.Hidden || !sameSubmission {
				continue
			}
			r.Hide()
			l.changed = true
			if err := l.tx.AddHiding(ctx, r.ID, reason); err != nil {
				return err
			}
		}
		return nil
	})
}

// Hide blanks the text that the record's contributor wrote.
func (r *Record) Hide() {
	r.Hidden, r.Credit = true, Credit{Contributor: HiddenCredit, Seconds: r.Seconds}
}

// amend runs change on one record under its instance's lock, and returns the record afterwards.
func (c *Catalog) amend(ctx context.Context, recordID int64, change func(*ledger, *Record) error) (Record, error) {
	record, err := c.Record(ctx, recordID)
	if err != nil {
		return Record{}, err
	}
	err = c.update(ctx, record.InstanceID, func(l *ledger) error {
		current := l.find(func(r Record) bool { return r.ID == recordID })
		if current == nil {
			return Errorf(ErrNotFound, "record %d does not exist", recordID)
		}
		err := change(l, current)
		record = *current
		return err
	})
	return record, err
}
