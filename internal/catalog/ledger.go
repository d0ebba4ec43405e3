package catalog

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"
)

// MDegreeRule names the bound χ_b ≤ m(G), with which every instance starts.
const MDegreeRule = "m-degree"

// mDegreeYear is when Irving and Manlove published the bound.
const mDegreeYear = 1999

// IsMDegree reports whether the record is the bound m(G) with which its instance started.
func (r Record) IsMDegree() bool { return r.Rule == MDegreeRule && r.ShipKey == MDegreeRule }

// A ledger is one instance's records inside a transaction that holds the
// instance's lock. All changes to records go through it, which is why the
// derived best cannot drift and a race has exactly one winner.
//
// A failed statement dooms the whole transaction. So the ledger notes the first failure, as a bufio.Writer does, and
// [ledger.apply] returns it; its methods return only the errors that the catalog's rules give.
type ledger struct {
	ctx context.Context // of the transaction
	tx  Tx
	err error

	instance Instance
	records  []Record
	partial  bool // records holds only the frontier, and those with the values that are being added
	changed  bool
	passed   bool // the instance is new, and the runs and short proofs that come with it are checked already

	moment    time.Time      // the one time of all that the ledger does
	reordered bool           // a retraction, or a new record with an earlier date, can have moved older records
	moved     map[int64]bool // the records whose places are yet to be stored
}

// note keeps the first failure, and reports whether all is still well.
func (l *ledger) note(err error) bool {
	l.err = cmp.Or(l.err, err)
	return l.err == nil
}

// writeNames runs write in a transaction while no other adds or renames instances. So must any transaction run
// that locks several instances.
func (c *Catalog) writeNames(ctx context.Context, write func(Tx) error) error {
	return c.store.Write(ctx, func(tx Tx) error {
		if err := tx.LockNames(ctx); err != nil {
			return err
		}
		return write(tx)
	})
}

// update runs change on an instance's whole ledger in a transaction of its own.
func (c *Catalog) update(ctx context.Context, instanceID int64, change func(*ledger) error) error {
	return c.store.Write(ctx, func(tx Tx) error { return updateIn(ctx, tx, instanceID, change) })
}

func updateIn(ctx context.Context, tx Tx, instanceID int64, change func(*ledger) error) (err error) {
	var l ledger
	if l.instance, err = tx.LockInstance(ctx, instanceID); err != nil {
		return err
	}
	if l.records, err = tx.Records(ctx, instanceID); err != nil {
		return err
	}
	return l.apply(ctx, tx, change)
}

// extend is update for a change that only adds records with the given values. Its cost does not grow with the ledger,
// unless it leads to a retraction, or a record is dated after today.
func (c *Catalog) extend(ctx context.Context, instanceID int64, values []int, change func(*ledger) error) error {
	return c.store.Write(ctx, func(tx Tx) error {
		in, err := tx.LockInstance(ctx, instanceID)
		if err != nil {
			return err
		}
		l, err := ledgerAround(ctx, tx, in, values)
		if err != nil {
			return err
		}
		return l.apply(ctx, tx, change)
	})
}

// ledgerAround reads what it takes to judge new records with the given values.
func ledgerAround(ctx context.Context, reader Reader, in Instance, values []int) (*ledger, error) {
	frontier, err := reader.Frontier(ctx, in.ID)
	if err != nil {
		return nil, err
	}
	// Loading a graph checks every record that waited for it.
	l := &ledger{instance: in, partial: in.GraphLoaded && len(frontier) > 0}
	if l.partial {
		l.records, err = reader.SomeRecords(ctx, in.ID, frontier, values)
	} else {
		l.records, err = reader.Records(ctx, in.ID)
	}
	return l, err
}

// apply runs change in tx, and stores what derives from the records afterwards.
func (l *ledger) apply(ctx context.Context, tx Tx, change func(*ledger) error) error {
	l.ctx, l.tx, l.moment, l.moved = ctx, tx, now(), map[int64]bool{}
	if l.note(change(l)) && l.changed {
		l.derivePlaces()
		moved := slices.DeleteFunc(slices.Clone(l.records), func(r Record) bool { return !l.moved[r.ID] })
		l.note(tx.SetDerived(ctx, l.entry(), frontierOf(l.records), moved))
	}
	return l.err
}

// derivePlaces brings the records' places up to date. It reads the rest of a partial ledger if theirs can change too.
func (l *ledger) derivePlaces() {
	if l.partial && l.reordered {
		if all, err := l.tx.Records(l.ctx, l.instance.ID); l.note(err) {
			l.records, l.partial = all, false
		}
	}
	derive := placeAll
	if l.partial {
		derive = placeNew
	}
	for _, i := range changedBy(derive, l.records) {
		l.moved[l.records[i].ID] = true
	}
}

// addInstance lists a new instance with its bound m(G), and then runs change on its ledger.
func addInstance(ctx context.Context, tx Tx, in Instance, change func(*ledger) error) (err error) {
	in.Added = now()
	if in.ID, err = tx.AddInstance(ctx, in); err != nil {
		return err
	}
	return (&ledger{instance: in}).apply(ctx, tx, func(l *ledger) error {
		l.add(mDegreeRecord(in.MDegree), Proof{})
		return change(l)
	})
}

func mDegreeRecord(m int) Record {
	const reason = "A b-coloring with k colors needs k vertices of degree at least k − 1, and this graph has them for no k above %d."
	return Record{
		Claim: Claim{BChromatic, Upper, m}, Evidence: Published, ShipKey: MDegreeRule, Time: Year(mDegreeYear),
		Credit:   Credit{Contributor: MDegreeCredit, Reference: "https://doi.org/10.1016/S0166-218X(98)00146-2"},
		Argument: Argument{Rule: MDegreeRule, Reason: fmt.Sprintf(reason, m)},
	}
}

func (l *ledger) entry() Entry { return entryOf(l.instance, l.records) }

// find returns the first record that passes the test, or nil.
func (l *ledger) find(test func(Record) bool) *Record {
	if i := slices.IndexFunc(l.records, test); i >= 0 {
		return &l.records[i]
	}
	return nil
}

// covers reports whether a standing record says as much as other, with evidence as good.
func (l *ledger) covers(other Record) bool {
	return slices.ContainsFunc(l.records, func(r Record) bool {
		return r.Stands() && r.shows(other.Claim) && r.weight() >= other.weight()
	})
}

// holding returns the standing record that holds this very proof and shows its claim, or nil.
func (l *ledger) holding(proved checked) *Record {
	coloring, certificate := proved.digests()
	return l.find(func(r Record) bool {
		return r.Stands() && r.shows(proved.Claim) && r.ColoringDigest == coloring && r.CertificateDigest == certificate
	})
}

// kept counts the standing colorings or certificates for exactly this claim.
func (l *ledger) kept(claim Claim) (n int) {
	for _, r := range l.records {
		n += OneIf(r.Stands() && r.Claim == claim && r.HasProof())
	}
	return n
}

// add appends a record, and settles the clashes that it brings.
func (l *ledger) add(r Record, proof Proof) Record {
	r.InstanceID, r.Instance = l.instance.ID, l.instance.Name
	r.ColoringDigest, r.CertificateDigest = proof.digests()
	r.Key = r.KeyOn(l.instance.Fingerprint, l.instance.Vertices)
	if r.Entered = l.moment; r.Time.IsZero() {
		r.Time = r.Entered
	}
	r.Time = storable(r.Time)
	var err error
	if r.ID, err = l.tx.AddRecord(l.ctx, r, proof); !l.note(err) {
		return r
	}
	l.reordered = l.reordered || l.find(func(old Record) bool { return byDate(&old, &r) > 0 }) != nil
	l.records, l.changed = append(l.records, r), true
	l.settle()
	l.derivePlaces()
	return l.records[len(l.records)-1]
}

// addChecked appends the record of a checked proof, with the credit of origin.
func (l *ledger) addChecked(origin Record, proved checked) Record {
	origin.Claim, origin.Argument, origin.Evidence = proved.Claim, proved.Argument, Verified
	return l.add(origin, proved.Proof)
}

// fillSpectrum keeps a b-coloring if it is the first with its number of colors.
func (l *ledger) fillSpectrum(origin Record, proved checked) {
	if proved.Claim = (Claim{BChromatic, Lower, proved.Value}); proved.isBColoring && l.kept(proved.Claim) == 0 {
		l.addChecked(origin, proved)
	}
}
