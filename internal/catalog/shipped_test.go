package catalog_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"bchromatic/internal/catalog"
	"bchromatic/internal/graph"
)

func shippedCrown(results ...catalog.Result) catalog.ShippedInstance {
	return catalog.ShippedInstance{
		Name: "Crown", Description: catalog.Description{Collection: "paper", PaperBest: 2},
		Shape: catalog.ShapeOf(crown()), Results: results,
	}
}

func figure(side catalog.Side, value int) catalog.Result {
	return catalog.Result{Claim: catalog.Claim{Side: side, Value: value},
		Credit: catalog.Credit{Contributor: "paper"}, Time: catalog.Year(2021)}
}

func shipped(c graph.Coloring) catalog.Result {
	return catalog.Result{
		Claim: catalog.Claim{Side: catalog.Lower, Value: c.Colors()}, Proof: catalog.Proof{Coloring: c},
		Credit: catalog.Credit{Contributor: catalog.RunnerCredit}, Time: catalog.Year(2025),
	}
}

func (f fixture) merge(listings ...catalog.ShippedInstance) catalog.MergeReport {
	return must(f.Merge(f.t.Context(), listings))
}

func (f fixture) load(g *graph.Graph) { f.Add(f.t, "any name", g) }

func TestAShippedColoringIsPublishedUntilItsGraphIsLoaded(t *testing.T) {
	f := newFixture(t)
	release := shippedCrown(figure(catalog.Lower, 2), figure(catalog.Upper, 4), shipped(fiveColors(0)))
	want(t, "changed", f.merge(release).Changed, 1)
	f.wantBest("Crown", catalog.BChromatic, "5 published bchromatic runner, 4 published paper")
	want(t, "gain", *f.entry("Crown").Gain(), 3)

	revision := must(f.Revision(t.Context()))
	want(t, "changed by a second merge", f.merge(release).Changed, 0)
	want(t, "revision", must(f.Revision(t.Context())), revision)

	f.load(crown())
	f.wantBest("Crown", catalog.BChromatic, "5 verified bchromatic runner, "+mDegree)
	want(t, "records", len(f.records("Crown")), 4)
	want(t, "outcome of claiming it", f.submit(submission("ada", fiveColors(0))).Outcome, catalog.Known)
}

func TestAWrongShippedProofIsRetractedWhenItsGraphIsLoaded(t *testing.T) {
	f := newFixture(t)
	inflated := shipped(twoColors(0))
	inflated.Value = 4
	foreign := figure(catalog.Upper, 4)
	foreign.Certificate = certified.Certificate
	f.merge(shippedCrown(figure(catalog.Lower, 2), shipped(threeColors), inflated, foreign))
	f.load(crown())
	f.wantBest("Crown", catalog.BChromatic, "2 published paper, "+mDegree)
	for i, reason := range []string{"no b-vertex", "it shows χ_b ≥ 2, not χ_b ≥ 4", "does not prove"} {
		if r := f.records("Crown")[2+i]; r.Stands() || !strings.Contains(r.Retraction.Reason, reason) {
			t.Errorf("%s has the retraction %+v, want one about %q", r.Claim, r.Retraction, reason)
		}
	}
}

func TestWhatComesWithABuiltGraphIsCheckedAtOnce(t *testing.T) {
	for wrong, wanted := range map[string]string{"nothing": "true finished", "record": "false finished", "run": "true failed"} {
		t.Run(wrong, func(t *testing.T) {
			f, result, colors := newFixture(t), shipped(fiveColors(0)), 5
			run := catalog.ShippedRun{Coloring: fiveColors(0)}
			run.Key, run.Campaign, run.Method, run.Quantity = "key", "trial", "search", catalog.BChromatic
			run.Status, run.Colors, run.Threads, run.Limit = "finished", &colors, 1, time.Second
			switch wrong {
			case "record":
				result = shipped(threeColors)
			case "run":
				run.Coloring = twoColors(0)
			}
			built := shippedCrown()
			built.Build, built.Own = crown, func() ([]catalog.Result, []catalog.ShippedRun, error) {
				return []catalog.Result{result}, []catalog.ShippedRun{run}, nil
			}
			f.merge(built)
			record, stored := f.records("Crown")[1], must(f.Runs(t.Context(), catalog.RunQuery{}))[0]
			verified := record.Stands() && record.Evidence == catalog.Verified
			want(t, "verified, and the run's status", fmt.Sprint(verified, " ", stored.Status), wanted)
		})
	}
}

func TestAnUpgradeBringsNewValuesAndCorrections(t *testing.T) {
	f := newFixture(t)
	old := shippedCrown(figure(catalog.Lower, 4), shipped(twoColors(0)))
	f.merge(old)
	f.load(crown())

	corrected := shippedCrown(figure(catalog.Lower, 3), shipped(twoColors(0)))
	f.merge(corrected)
	f.wantBest("Crown", catalog.BChromatic, "3 published paper, "+mDegree)
	want(t, "reason", f.records("Crown")[1].Retraction.Reason, "A later release corrected this figure to 3.")

	f.merge(shippedCrown(figure(catalog.Lower, 3), shipped(fiveColors(0))))
	f.wantBest("Crown", catalog.BChromatic, "5 verified bchromatic runner, "+mDegree)
	want(t, "spectrum", fmt.Sprint(catalog.Spectrum(f.records("Crown"))), "[2 5]")

	before := fmt.Sprint(standing(f.records("Crown")))
	f.merge(old)
	want(t, "records after the old release starts again", fmt.Sprint(standing(f.records("Crown"))), before)
}

func standing(records []catalog.Record) (ids []int64) {
	for _, r := range records {
		if r.Stands() {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

func TestAWithdrawnOrRetractedResultDoesNotComeBack(t *testing.T) {
	f := newFixture(t)
	bound := catalog.Result{Claim: catalog.Claim{Quantity: catalog.BChromatic, Side: catalog.Upper, Value: 4},
		Solved: true, Time: catalog.Year(2024)}
	bound.Contributor = catalog.RunnerCredit
	f.merge(shippedCrown(figure(catalog.Lower, 2), bound))
	f.wantBest("Crown", catalog.BChromatic, "2 published paper, 4 solver bchromatic runner")
	must(f.Retract(t.Context(), f.entry("Crown").Best.Lower.RecordID, "misread"))

	next := shippedCrown(figure(catalog.Lower, 2))
	next.Withdrawn = []catalog.Withdrawal{{Claim: bound.Claim, Contributor: catalog.RunnerCredit,
		Reason: "a faulty rule", Time: catalog.Year(2025)}}
	f.merge(next)
	f.wantBest("Crown", catalog.BChromatic, "-, 5 published "+catalog.MDegreeCredit)
	want(t, "reason", f.records("Crown")[2].Retraction.Reason, "a faulty rule")
}

func TestAListingLeavesAnotherGraphOfItsNameAlone(t *testing.T) {
	f := newFixture(t)
	f.Add(t, "crown", party())
	report := f.merge(shippedCrown(shipped(fiveColors(0))), catalog.ShippedInstance{Name: "built", Build: crown})
	if report.Changed != 1 || len(report.Skipped) != 1 {
		t.Errorf("the report is %+v, want one changed and one skipped", report)
	}
	want(t, "records", len(f.records("crown")), 1)
	f.wantBest("built", catalog.BChromatic, "-, "+mDegree)
}
