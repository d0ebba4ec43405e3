package catalog_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"bchromatic/internal/catalog"
	"bchromatic/internal/graph"
	"bchromatic/internal/testkit"
)

// The singleton rule proves longBound on dense in 400 million steps, which is just past a short check.
const longBound = 85

func dense() *graph.Graph { return testkit.Random(1, 150, 0.9) }

func singleton(bound int) []byte {
	return fmt.Appendf(nil, `{"format":"bchromatic-bound/1","rule":"singleton","upper_bound":%d}`, bound)
}

func withDense(t *testing.T) fixture {
	if testing.Short() {
		t.Skip("makes long checks")
	}
	f := newFixture(t)
	f.Add(t, "dense", dense())
	return f
}

func (f fixture) submitLong() catalog.Verdict {
	return f.submit(catalog.Submission{Instance: "dense", Proof: catalog.Proof{Certificate: singleton(longBound)}, Credit: catalog.Credit{Contributor: "ada"}})
}

func (f fixture) checkSubmitted() catalog.LongCheck {
	f.t.Helper()
	check, found, err := f.CheckSubmitted(f.t.Context())
	if !found || err != nil {
		f.t.Fatalf("found %t, %v", found, err)
	}
	return check
}

func TestALongCertificateCountsOnlyOnceItHasPassed(t *testing.T) {
	f := withDense(t)
	v := f.submitLong()
	if v.Outcome != catalog.Queued || v.Valid() || v.Value != longBound {
		t.Fatalf("the verdict is %+v", v)
	}
	want(t, "the check of the same certificate again", f.submitLong().CheckID, v.CheckID)
	want(t, "records while it waits", len(f.records("dense")), 1)

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, _, err := f.CheckSubmitted(stopped)
	wantError(t, err, context.Canceled, "")

	want(t, "the record of the check", f.checkSubmitted().RecordID, f.entry("dense").Best.Upper.RecordID)
	f.wantBest("dense", catalog.BChromatic, "-, 85 verified ada")
	want(t, "the outcome afterwards", f.submitLong().Outcome, catalog.Known)
	want(t, "long certificates that the audit passes over", must(f.Audit(t.Context())).Long, 1)
}

func TestALongCertificateThatFailsLeavesNoRecord(t *testing.T) {
	f := withDense(t)
	f.submitLong()
	must(f.DB.Pool().Exec(t.Context(), `UPDATE long_checks SET certificate = $1`, singleton(3)))
	if check := f.checkSubmitted(); check.Waits() || !strings.Contains(check.Fault, "does not prove") || len(f.records("dense")) != 1 {
		t.Errorf("the check ended as %+v", check)
	}
}

func TestARunsLongCertificateIsTheSolversWordUntilItIsChecked(t *testing.T) {
	f := withDense(t)
	f.finish(f.start(catalog.RunSpec{Instance: "dense"}), catalog.Finding{Bound: &catalog.Bound{Value: longBound, Certificate: singleton(longBound)}})
	f.wantBest("dense", catalog.BChromatic, "-, 85 solver bchromatic runner")
	want(t, "unchecked", f.entry("dense").Best.Upper.Unchecked, true)
	for _, due := range []bool{true, false} {
		if _, found, err := f.CheckStored(t.Context()); found != due || err != nil {
			t.Fatalf("found %t, %v", found, err)
		}
	}
	f.wantBest("dense", catalog.BChromatic, "-, 85 verified bchromatic runner")
}

func TestShippedLongCertificatesWaitForADeepAudit(t *testing.T) {
	f := newFixture(t)
	long := func(value int, certificate []byte) catalog.Result {
		result := figure(catalog.Upper, value)
		result.Certificate, result.Solved, result.LongCheck = certificate, true, true
		return result
	}
	f.merge(catalog.Listing{Name: "party", Build: party, Results: []catalog.Result{long(9, certified.Certificate), long(5, singleton(5))}})
	f.wantBest("party", catalog.BChromatic, "-, 5 solver paper")

	announced := 0
	report := must(f.DeepAudit(t.Context(), func(catalog.Record, int, int) { announced++ }))
	if announced != 2 || len(report.Problems) != 1 || report.Long != 0 {
		t.Errorf("after %d announcements the report is %+v", announced, report)
	}
	f.wantBest("party", catalog.BChromatic, "-, 9 verified paper")
}
