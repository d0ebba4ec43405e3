package bound

import (
	"context"
	"time"

	"bchromatic/internal/solver/small"
)

// prospect is what a rule can hope for. Its value is its weight in the sharing of time. Prospects come from
// measurements on the benchmark graphs. They decide where time goes, and never whether a bound holds.
type prospect float64

const (
	unlikely   prospect = 0.2
	mayImprove prospect = 2
	mayClose   prospect = 6
)

// rule is one row of the table.
type rule struct {
	name       string
	run        func(context.Context, *prover) error // returns when it can do no more
	prospect   func(*prover) prospect
	certifies  bool
	needsChild bool
	delay      time.Duration // the head start of the others, at weight 1, for a rule that is costly to start
}

var rules = []rule{
	{name: ruleWitness, run: runWitness, prospect: always(mayImprove), certifies: true},
	{name: ruleSingleton, run: runSingleton, prospect: singletonProspect, certifies: true},
	{name: small.Rule, run: runExhaustive, prospect: exhaustiveProspect},
	{name: rulePairs, run: runPairs, prospect: always(mayImprove), certifies: true},
	{name: ruleSAT, run: runSAT, prospect: satProspect, certifies: true, needsChild: true, delay: time.Millisecond},
	{name: ruleChains, run: runChains, prospect: always(mayImprove), certifies: true, delay: 2 * time.Millisecond},
	{name: ruleMatching, run: runMatching, prospect: matchingProspect, certifies: true, delay: 5 * time.Millisecond},
	{name: ruleDirect, run: runDirect, prospect: directProspect, delay: 5 * time.Millisecond},
	{name: ruleLinear, run: runLinear, prospect: linearProspect,
		certifies: true, needsChild: true, delay: 20 * time.Millisecond},
}

// Rules lists the names that Params.Rules may hold.
func Rules() (names []string) {
	for _, r := range rules {
		names = append(names, r.name)
	}
	return names
}

func always(value prospect) func(*prover) prospect { return func(*prover) prospect { return value } }

// choose is the prospect of a rule, from whether it may close the gap and whether it may narrow it.
func choose(closes, improves bool) prospect {
	switch {
	case closes:
		return mayClose
	case improves:
		return mayImprove
	default:
		return unlikely
	}
}

const (
	smallVertices = 100  // up to here an exact model has a chance at any density
	sparseBelow   = 0.05 // below this density, SAT closes sooner than a linear program
	denseFrom     = 0.93 // from this density on, so few vertices can share a class that a model stays small
)

// isTight reports whether few more than k vertices are eligible for k colors.
func (p *prover) isTight(k int) bool { return p.g.Eligible(k)-k <= 8+k/4 }

func (p *prover) isDense() bool { return p.g.Density() >= denseFrom }

func (p *prover) nonEdges() int { return p.g.Vertices()*(p.g.Vertices()-1)/2 - p.g.Edges() }

// isNear reports whether the best coloring is within a few colors of k.
func (p *prover) isNear(k int) bool { return k-p.lower() <= 4+k/25 }

func singletonProspect(p *prover) prospect {
	k := p.certified()
	return choose(p.isNear(k) && 2*k > p.g.Vertices() && p.g.Vertices() <= 2*smallVertices, true)
}

func exhaustiveProspect(p *prover) prospect {
	return choose(p.g.Vertices() <= 32, p.g.Vertices() <= small.MaxVertices)
}

func matchingProspect(p *prover) prospect { return choose(false, p.nonEdges() <= 25_000) }

func directProspect(p *prover) prospect { return choose(false, p.g.Vertices() <= smallVertices) }

func satProspect(p *prover) prospect {
	k, n := p.certified(), p.g.Vertices()
	return choose(p.isNear(k) && (p.isTight(k) || n <= smallVertices/2),
		p.isTight(k) || n <= smallVertices || k <= 30)
}

func linearProspect(p *prover) prospect {
	k := p.certified()
	counts := p.isNear(k) && p.isTight(k) && p.g.Density() >= sparseBelow
	return choose(counts || p.isDense() && p.nonEdges() <= 10_000,
		p.isTight(k) || p.isDense() || p.g.Vertices() <= smallVertices)
}
