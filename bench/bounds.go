package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"maps"
	"slices"

	"bchromatic/instances"
	"bchromatic/internal/graph/generate"
	"bchromatic/internal/verify"
)

// standing is what is known of χ_b of one graph.
type standing struct {
	instances.Entry
	colors, bound          int // ours; the bound is m(G) at worst
	certified              int // the least bound with a certificate
	rule                   string
	citedLower, citedUpper int
}

func standingOf(results instances.Results, cited []instances.Figure, entry instances.Entry) standing {
	m := entry.MDegree
	s := standing{Entry: entry, bound: m, certified: m, rule: "m-degree"}
	s.colors = coloringIn(results, entry.Name).Colors()
	lower, upper := published(cited, entry.Name, instances.BChromatic)
	s.citedLower, s.citedUpper = lower, min(cmp.Or(upper, m), m)
	for _, b := range must(results.Bounds(entry.Name)) {
		if s.bound, s.rule = b.Value, b.Rule; b.Certificate != nil {
			s.certified = b.Value
		}
	}
	return s
}

func (s standing) lower() int { return max(s.colors, s.citedLower) }

// upper leaves out a cited bound that our coloring contradicts, as the catalog does.
func (s standing) upper() int {
	if s.passesCitedBound() {
		return s.bound
	}
	return min(s.bound, s.citedUpper)
}

func (s standing) String() string            { return s.Name }
func (s standing) inPaper() bool             { return s.Collection == instances.CollectionPaper }
func (s standing) passesCitedBound() bool    { return s.colors > s.citedUpper }
func (s standing) closed() bool              { return s.lower() == s.upper() }
func (s standing) newlyClosed() bool         { return s.closed() && s.citedLower < s.citedUpper }
func (s standing) provedByUs() bool          { return s.colors == s.bound }
func (s standing) provedByCertificate() bool { return s.colors == s.certified }

func meanGap(all []standing, bounds func(standing) (lower, upper int)) string {
	total := 0.0
	for _, s := range all {
		lower, upper := bounds(s)
		total += 100 * float64(upper-lower) / float64(upper)
	}
	return fmt.Sprintf("%.1f%%", total/float64(len(all)))
}

func shippedBounds(b *bench) {
	results, cited := instances.Shipped(), slices.Concat(instances.Figures(), instances.Theorems())
	var papers, others []standing
	byRule := map[string][]standing{}
	for _, entry := range instances.Manifest() {
		if s := standingOf(results, cited, entry); s.inPaper() {
			papers, byRule[s.rule] = append(papers, s), append(byRule[s.rule], s)
		} else {
			others = append(others, s)
		}
	}
	b.header(fmt.Sprintf("on the paper's %d graphs", len(papers)), "value")
	b.line("our bound is below the paper's", count(papers, func(s standing) bool { return s.bound < s.citedUpper }))
	b.line("mean gap of the published figures",
		meanGap(papers, func(s standing) (int, int) { return s.citedLower, s.citedUpper }))
	b.line("mean gap in the catalog", meanGap(papers, func(s standing) (int, int) { return s.lower(), s.upper() }))
	b.line("mean gap by certificates alone",
		meanGap(papers, func(s standing) (int, int) { return s.lower(), s.certified }))
	b.line("proved optimal by our own evidence", count(papers, standing.provedByUs))
	b.line("of these, with a certificate", count(papers, standing.provedByCertificate))
	b.line("closed, where the paper left them open", count(papers, standing.newlyClosed))

	b.header(fmt.Sprintf("on the %d other graphs", len(others)), "value")
	b.line("closed in the catalog", count(others, standing.closed))
	b.line("proved optimal by our own evidence", count(others, standing.provedByUs))
	b.line("of these, with a certificate", count(others, standing.provedByCertificate))

	b.header("shipped certificates", "all", "long", "checked by a second search", "MB, gzipped", "most steps")
	b.countCertificates(instances.BChromatic)
	b.countCertificates(instances.Chromatic)

	b.header("rule of our best bound", "graphs", "verified")
	for _, rule := range slices.Sorted(maps.Keys(byRule)) {
		b.line(rule, len(byRule[rule]), count(byRule[rule], func(s standing) bool { return s.bound == s.certified }))
	}

	list(b, "Closed without a certificate", papers,
		func(s standing) bool { return s.closed() && s.lower() < s.certified })
	list(b, "Newly closed", papers, standing.newlyClosed)
	list(b, "Closed in the paper, but not by our own evidence", papers,
		func(s standing) bool { return s.citedLower == s.citedUpper && !s.provedByUs() })
	list(b, "Our coloring passes the paper's bound", papers, standing.passesCitedBound)
}

// shippedRecords prints the figures by which the shipped results are judged.
func shippedRecords(b *bench) {
	results, cited := instances.Shipped(), slices.Concat(instances.Figures(), instances.Theorems())
	var papers, small []standing
	var chromatic []finding
	for _, entry := range instances.Listed() {
		if s := standingOf(results, cited, entry); s.inPaper() {
			papers = append(papers, s)
		} else if recipe, _ := generate.Lookup(entry.Name); recipe.Group != "" && !recipe.Large {
			small = append(small, s)
		}
		if lower, upper := published(cited, entry.Name, instances.Chromatic); upper > 0 {
			colors := coloringIn(results.Of(instances.Chromatic), entry.Name).Colors()
			chromatic = append(chromatic, finding{subject: subject{entry, lower, upper}, score: score{Colors: colors}})
		}
	}
	papersIsBetter := func(s standing) bool { return s.upper() < s.bound }
	b.header("figure", "value", "of")
	b.line("mean gap on the paper's graphs",
		meanGap(papers, func(s standing) (int, int) { return s.lower(), s.upper() }), len(papers))
	b.line("of those, closed", count(papers, standing.closed), len(papers))
	b.line("graphs where the paper's bound is better than any of ours", count(papers, papersIsBetter), len(papers))
	b.line("small generated graphs closed", count(small, standing.closed), len(small))
	b.line("graphs whose shipped coloring has as few colors as the best known for χ",
		count(chromatic, finding.asFewAsPublished), len(chromatic))
	list(b, "The paper's bound is better", papers, papersIsBetter)
	list(b, "One color from closed", slices.Concat(papers, small),
		func(s standing) bool { return s.upper() == s.lower()+1 })
}

func hasCertificate(b instances.Bound) bool { return b.Certificate != nil }
func hasLongCheck(b instances.Bound) bool   { return b.Steps > verify.ShortSteps }

func isSearchedAgain(b instances.Bound) bool {
	return slices.Contains([]string{"singleton", "pairs", "matching", "exhaustive", "fractional"}, b.Rule)
}

// countCertificates counts over all listed graphs, the generated ones too.
func (b *bench) countCertificates(quantity instances.Quantity) {
	results, size := instances.Shipped().Of(quantity), 0
	var all []instances.Bound
	for _, entry := range instances.Listed() {
		for _, bound := range where(must(results.Bounds(entry.Name)), hasCertificate) {
			all, size = append(all, bound), size+len(gzipped(bound.Certificate))
		}
	}
	longest := slices.MaxFunc(all, func(x, y instances.Bound) int { return cmp.Compare(x.Steps, y.Steps) })
	b.line(quantity, len(all), count(all, hasLongCheck), count(all, isSearchedAgain),
		fmt.Sprintf("%.1f", float64(size)/1e6), fmt.Sprintf("%.2g (%s)", float64(longest.Steps), longest.Instance))
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write(data))
	check(w.Close())
	return packed.Bytes()
}
