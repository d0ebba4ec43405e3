// Package report sets a campaign's stored runs out as the tables of Melo et al.,
// beside the published figures, and derives a performance profile from them.
package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bchromatic/instances"
	"bchromatic/internal/campaign"
	"bchromatic/internal/catalog"
)

// Input is what a report is made from.
type Input struct {
	Campaign  campaign.Summary
	Methods   []string           // in the order of the columns
	Instances []catalog.Instance // all that the campaign has jobs for
	Runs      []catalog.Run      // only the complete ones count
}

// A Report is a campaign's results.
type Report struct {
	Campaign campaign.Summary
	Facts    []Fact   // limit, hardware, solver and the like
	Tables   []Table  // in the paper's order, then the graphs that it does not have
	Notes    []string // how to read the tables, the gap's definition among them
	Profile  Profile
}

// A Fact is one line of a report's head.
type Fact struct{ Label, Text string }

// New makes the report. It may be called at any time: what has not run yet is left blank.
func New(in Input) Report {
	in.Runs = slices.DeleteFunc(slices.Clone(in.Runs), func(r catalog.Run) bool { return !r.Status.Complete() })
	results := collect(in)
	r := Report{Campaign: in.Campaign, Facts: facts(in), Profile: profileOf(results)}
	for _, section := range sections(results) {
		r.Tables = append(r.Tables, section.table(results))
	}
	r.Notes = []string{
		"best: the most colors, over all seeds. mean: over the iterations of msbcol, and over the seeds of any other method. " +
			"time: seconds, t.l. at the time limit. %best: percent below the best method of the line. n/a: no coloring.",
		"gap = (upper − lower) / upper, in percent, between the method's own coloring and its own bound, which is at worst m(G).",
		"A generated group shows means over its graphs: the time over those that ended within the limit, the gap over those left open.",
		"#best: lines on which no method has more colors (for the paper, none of its four). #opt: graphs proved optimal.",
	}
	if slices.ContainsFunc(r.Tables, Table.hasPublished) {
		r.Facts = append(r.Facts, Fact{"Paper", fmt.Sprintf("%s: %s, %s, %d s for each method",
			instances.Melo2021.Credit, instances.PaperSolver, instances.PaperMachine, instances.PaperLimitSeconds)})
		r.Notes = append(r.Notes,
			"vs. paper: lines with more / as many / fewer colors than the same method has in the paper, "+
				"where n/a counts as none. Part of a group is not compared.",
			"The paper's tables divide the gap by the lower value; it is converted here, and capped by m(G). "+
				"For a group that is approximate, and its graphs are other random draws than the paper's.")
	}
	return r
}

// At is the same report with the campaign's progress as it is now.
func (r Report) At(now campaign.Summary) Report {
	r.Campaign, r.Facts = now, slices.Concat([]Fact{jobsFact(now.Progress)}, r.Facts[1:])
	return r
}

func jobsFact(p campaign.Progress) Fact {
	jobs := fmt.Sprintf("%d of %d done", p.Done, p.Total())
	if p.Failed+p.Canceled > 0 {
		jobs += fmt.Sprintf(", %d failed, %d canceled", p.Failed, p.Canceled)
	}
	return Fact{"Jobs", jobs}
}

func facts(in Input) []Fact {
	c := in.Campaign
	distinct := func(of func(catalog.Run) string) string {
		seen := map[string]bool{}
		for _, run := range in.Runs {
			seen[of(run)] = true
		}
		delete(seen, "")
		return cmp.Or(strings.Join(slices.Sorted(maps.Keys(seen)), "; "), "none")
	}
	return []Fact{
		jobsFact(c.Progress),
		{"Limit", fmt.Sprintf("%g s for each method", c.Limit.Seconds())},
		{"Threads", fmt.Sprint(c.Threads)},
		{"Seeds", seeds(in.Runs)},
		{"Hardware", distinct(func(r catalog.Run) string { return r.CPUModel })},
		{"Solver", distinct(func(r catalog.Run) string { return r.Solver })},
		{"Version", distinct(func(r catalog.Run) string { return r.Version })},
	}
}

func seeds(runs []catalog.Run) string {
	seen := map[uint64]bool{}
	for _, run := range runs {
		seen[run.Seed] = true
	}
	all := slices.Sorted(maps.Keys(seen))
	switch n := len(all); {
	case n == 0:
		return "none"
	case n > 3 && all[n-1]-all[0] == uint64(n-1):
		return fmt.Sprintf("%d to %d", all[0], all[n-1])
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(all), "[]"), " ", ", ")
}
