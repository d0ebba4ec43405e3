package verify

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bchromatic/internal/graph"
)

// CertificateFormat is the "format" of a bound certificate. docs/bounds.md describes it and proves each rule.
const CertificateFormat = "bchromatic-bound/1"

// ShortSteps caps the work of Certificate. A step is about one word or one list entry read, and takes a
// nanosecond or two. The cap may rise in a later version but never fall, since accepted certificates must stay valid.
const ShortSteps = 300_000_000

// The ways in which a check refuses. Any other error is the context's, or that of its memory budget.
var (
	ErrMalformed = errors.New("not a bound certificate")
	ErrUnproved  = errors.New("the certificate does not prove its bound")
	// ErrTooMuchWork is no verdict: the certificate is a long one, and may pass under a higher limit.
	ErrTooMuchWork = errors.New("the certificate takes more work to check than is allowed")
)

// Claim is a checked bound.
type Claim struct {
	Value  int
	Rule   string
	Reason string // worded by the checker, never by the certificate's author
	Steps  int64  // that the check of an upper bound took, the same on every machine
}

// Check adjusts CertificateWithin.
type Check struct {
	Steps    int64          // the limit; 0 for none
	Progress func(Progress) // if set, called every few milliseconds, on the caller's goroutine
}

// Progress tells how far a check is.
type Progress struct {
	Steps int64
	Done  float64 // a rough estimate, from 0 to 1
}

// A rule refutes k colors or more, and gives the reason, or else halts the check.
type rule func(work *effort, g *graph.Graph, k int, c *BoundCertificate) string

var rules = map[string]rule{
	"m-degree":   checkMDegree,
	"stable-set": checkStableSet,
	"clique":     checkClique,
	"kneser":     checkKneser,
	"squares":    checkSquares,
	"witness":    checkWitness,
	"singleton":  checkSingleton,
	"pairs":      checkPairs,
	"matching":   checkMatching,
	"chains":     checkChains,
	"linear":     checkLinear,
	"sat":        checkSAT,
	"exhaustive": checkExhaustive,
}

// IsCertificate reports whether data is meant as a bound certificate, rather than as a coloring: it is a
// JSON object whose format says so, or that has a rule and an upper bound and names no format.
func IsCertificate(data []byte) bool {
	o := outlineOf(data)
	return o.means("bchromatic-bound/", o.UpperBound)
}

// Claimed reads the value and the rule that a certificate of either kind claims, and checks nothing but their form.
func Claimed(data []byte) (Claim, error) {
	if IsLowerCertificate(data) {
		c, err := parseLowerCertificate(context.Background(), data)
		return Claim{Value: c.LowerBound, Rule: c.Rule}, err
	}
	var head struct { // the long lists are passed over
		Format     string `json:"format"`
		Rule       string `json:"rule"`
		UpperBound int    `json:"upper_bound"`
	}
	if err := decode(context.Background(), data, &head); err != nil {
		return Claim{}, err
	}
	c := BoundCertificate{Format: head.Format, Rule: head.Rule, UpperBound: head.UpperBound}
	return Claim{Value: c.UpperBound, Rule: c.Rule}, c.validate()
}

func (c BoundCertificate) validate() error {
	switch {
	case c.Format != CertificateFormat:
		return malformed(`"format" must be %q`, CertificateFormat)
	case c.UpperBound < 1:
		return malformed(`"upper_bound" must be a whole number, 1 or more`)
	case rules[c.Rule] == nil:
		return malformed("its rule must be one of %s", strings.Join(slices.Sorted(maps.Keys(rules)), ", "))
	}
	return nil
}

// Certificate is the short check that data proves an upper bound on χ_b(g). Its work is capped at ShortSteps,
// so the verdict is the same on every machine, and data may come from anyone.
func Certificate(ctx context.Context, g *graph.Graph, data []byte) (Claim, error) {
	return CertificateWithin(ctx, g, data, Check{Steps: ShortSteps})
}

// CertificateWithin is Certificate under another limit.
func CertificateWithin(ctx context.Context, g *graph.Graph, data []byte, check Check) (Claim, error) {
	return run(ctx, check, func(work *effort) Claim { return checkUpper(work, g, data) })
}

// Certificate checks a certificate of either kind, as what it says it is.
func (check Check) Certificate(ctx context.Context, g *graph.Graph, data []byte) (Claim, error) {
	if IsLowerCertificate(data) {
		return run(ctx, check, func(work *effort) Claim { return checkLower(work, g, data) })
	}
	return CertificateWithin(ctx, g, data, check)
}

func checkUpper(work *effort, g *graph.Graph, data []byte) Claim {
	c := parseCertificate(work, data)
	checkFingerprint(g, c.Fingerprint)
	if c.UpperBound > g.Vertices() {
		refuse("%d is more than the graph's %d vertices", c.UpperBound, g.Vertices())
	}
	work.reserve(product(64, g.Vertices())) // the lists that any rule keeps by vertex
	reason := ""
	if c.Core != 0 {
		g = coreOf(work, g, c.UpperBound+1, c.Core)
		reason = fmt.Sprintf("Only the %d vertices that have degree %d or more, or such a neighbor, matter. ",
			g.Vertices(), c.Core-1)
	}
	reason += rules[c.Rule](work, g, c.UpperBound+1, c)
	return Claim{Value: c.UpperBound, Rule: c.Rule, Reason: reason, Steps: work.steps}
}

func checkFingerprint(g *graph.Graph, stated string) {
	if stated != "" && stated != g.Fingerprint() {
		refuse("its fingerprint is that of another graph")
	}
}

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrMalformed, fmt.Sprintf(format, args...))
}

func unproved(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrUnproved, fmt.Sprintf(format, args...))
}
