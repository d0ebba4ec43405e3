package verify_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bchromatic/internal/graph"
	"bchromatic/internal/sys/budget"
	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

func certificate(rule string, bound int, more string) []byte {
	return fmt.Appendf(nil, `{"format": %q, "rule": %q, "upper_bound": %d%s}`, verify.CertificateFormat, rule, bound, more)
}

// completeBipartite is K(3, 3) on {1, 2, 3} and {4, 5, 6}. It has m(G) = 4 and χ_b = 2.
func completeBipartite() *graph.Graph {
	builder := graph.NewBuilder(6)
	for i := range 9 {
		builder.AddEdge(i/3, 3+i%3)
	}
	return builder.Build()
}

func TestCertificateVerdicts(t *testing.T) {
	const twoChains = `, "rows": [{"kind": "chain", "of": [1, 2, 3]}, {"kind": "chain", "of": [4, 5, 6]}], "tree": `
	g := completeBipartite()
	for _, c := range []struct {
		data []byte
		want error
		says string
	}{
		{certificate("m-degree", 4, ""), nil, "5 vertices of degree 4"},
		{certificate("m-degree", 3, ""), verify.ErrUnproved, "6 vertices have degree 3"},
		{certificate("m-degree", 7, ""), verify.ErrUnproved, "6 vertices"},
		{append([]byte("\xef\xbb\xbf"), certificate("m-degree", 4, `, "reason": "trust me"`)...), nil, "degree"},
		{certificate("m-degree", 4, `, "fingerprint": "`+g.Fingerprint()+`"`), nil, "degree"},
		{certificate("m-degree", 4, `, "fingerprint": "00"`), verify.ErrUnproved, "another graph"},
		{certificate("stable-set", 4, `, "stable_set": [1, 2, 3]`), nil, "stable set of 3"},
		{certificate("stable-set", 3, `, "stable_set": [1, 2, 3]`), verify.ErrUnproved, "gives 4"},
		{certificate("stable-set", 3, `, "stable_set": [1, 2, 3, 4]`), verify.ErrUnproved, "1 and 4"},
		{certificate("stable-set", 3, `, "stable_set": [1, 2, 3, 3]`), verify.ErrUnproved, "twice"},
		{certificate("stable-set", 3, `, "stable_set": [0, 1, 2, 3]`), verify.ErrUnproved, "does not exist"},
		{certificate("stable-set", 3, ""), verify.ErrMalformed, "stable_set"},
		{certificate("clique", 4, `, "coloring": [7, 7, 7, 0, 0, 0]`), nil, "more than 2"},
		{certificate("clique", 3, `, "coloring": [1, 1, 1, 2, 2, 2]`), verify.ErrUnproved, "gives 4"},
		{certificate("clique", 3, `, "coloring": [1, 1, 1, 1, 1, 1]`), verify.ErrUnproved, "both have color 1"},
		{certificate("clique", 3, `, "coloring": [1]`), verify.ErrUnproved, "1 entries"},
		{certificate("singleton", 3, ""), nil, "2 or more classes of one vertex"},
		{certificate("singleton", 2, ""), verify.ErrUnproved, "need no class"},
		{certificate("matching", 2, `, "level": 3, "singletons": 2`), verify.ErrUnproved, "may leave 6"},
		{certificate("matching", 2, `, "level": 4`), verify.ErrMalformed, "level"},
		{certificate("matching", 1, `, "level": 2`), verify.ErrUnproved, "a clique of 1"},
		{certificate("witness", 1, ""), verify.ErrUnproved, "may still be"},
		{certificate("m-degree", 4, `, "core": 6`), verify.ErrMalformed, "core"},
		{certificate("chains", 2, `, "unit": 1, "weights": [0, 0, 0, 0, 0, 0], "chains": [[1, 2, 3], [4, 5, 6]]`), nil, "2 chains"},
		{certificate("chains", 2, `, "unit": 1, "weights": [0, 0, 0, 0, 0, 0], "chains": [[1, 2, 3], [4, 5]]`), verify.ErrUnproved, "[6"},
		{certificate("chains", 1, `, "unit": 2, "weights": [0, 0, 0, 0, 0, 0], "chains": [[1, 2, 3, 1, 2, 3]]`), verify.ErrUnproved, "twice"},
		{certificate("linear", 2, twoChains+`[{"count": 1, "rows": [1, 2], "multipliers": [1, 1]}]`), nil, "A sum"},
		{certificate("linear", 1, twoChains+`[{"count": 1, "rows": [1, 2], "multipliers": [1, 1]}]`), verify.ErrUnproved, "can hold"},
		{certificate("linear", 2, twoChains+`[{"branch": [1, 1]}, {"count": 1, "rows": [1, 2], "multipliers": [1, 1]}]`), verify.ErrUnproved, "open"},
		{certificate("linear", 2, twoChains+`[{"rows": [1], "multipliers": [-1]}]`), verify.ErrMalformed, "negative"},
		{certificate("linear", 1, `, "rows": [{"kind": "chain", "of": [1, 4]}]`), verify.ErrUnproved, "row 1"},
		{certificate("linear", 1, `, "rows": [{"kind": "clique", "of": [1, 2, 3]}]`), verify.ErrUnproved, "row 1"},
		{certificate("sat", 1, `, "struck": [1]`), verify.ErrUnproved, "struck vertex 1"},
		{certificate("sat", 1, `, "lemmas": [0]`), verify.ErrUnproved, "lemma 1"},
		{certificate("sat", 1, `, "lemmas": [1.5]`), verify.ErrMalformed, "1.5"},
		{certificate("luck", 3, ""), verify.ErrMalformed, "rule must be"},
		{certificate("m-degree", 0, ""), verify.ErrMalformed, "upper_bound"},
		{append(certificate("m-degree", 4, ""), "{}"...), verify.ErrMalformed, "more follows"},
		{[]byte(`{"rule": "m-degree", "upper_bound": 4}`), verify.ErrMalformed, "format"},
		{[]byte("1 2 3"), verify.ErrMalformed, ""},
	} {
		claim, err := verify.Certificate(t.Context(), g, c.data)
		if said := claim.Reason + fmt.Sprint(err); !errors.Is(err, c.want) || !strings.Contains(said, c.says) {
			t.Errorf("%s: got %q; want %v and %q", c.data, said, c.want, c.says)
		}
	}
}

func TestIsCertificate(t *testing.T) {
	for data, want := range map[string]bool{
		string(certificate("clique", 2, `, "coloring": [1]`)):    true,
		`{"format": "bchromatic-bound/2"}`:                       true,
		`{"rule": "witness", "upper_bound": 3}`:                  true,
		`{"rule": "witness", "upper_bound": 3, "coloring": [1]}`: false,
		"[1, 2, 1]": false,
		"1\n2\n":    false,
	} {
		if got := verify.IsCertificate([]byte(data)); got != want {
			t.Errorf("%s: got %t", data, got)
		}
	}
}

func TestCertificateWorkIsCapped(t *testing.T) {
	g, data := testkit.Random(1, 250, 0.9), certificate("singleton", 130, "")
	if _, err := verify.Certificate(t.Context(), g, data); !errors.Is(err, verify.ErrTooMuchWork) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := verify.Certificate(ctx, g, data); !errors.Is(err, context.Canceled) {
		t.Errorf("canceled: got %v", err)
	}
}

func TestALongCheckEndsAndTellsItsProgress(t *testing.T) {
	g, data := testkit.Random(1, 120, 0.9), certificate("singleton", 70, "")
	var told []verify.Progress
	claim, err := verify.CertificateWithin(t.Context(), g, data, verify.Check{Progress: func(p verify.Progress) { told = append(told, p) }})
	if err != nil || len(told) < 2 || told[len(told)-1].Done <= 0 || told[len(told)-1].Steps > claim.Steps {
		t.Fatalf("%+v after %d reports, %v", claim, len(told), err)
	}
	for limit, want := range map[int64]error{claim.Steps: nil, claim.Steps - 1: verify.ErrTooMuchWork} {
		if _, err := verify.CertificateWithin(t.Context(), g, data, verify.Check{Steps: limit}); !errors.Is(err, want) {
			t.Errorf("within %d steps: %v", limit, err)
		}
	}
	if claimed, err := verify.Claimed(data); err != nil || claimed.Value != 70 || claimed.Rule != "singleton" {
		t.Errorf("it claims %+v, %v", claimed, err)
	}
}

// tally grants memory up to a limit.
type tally struct{ held, limit int64 }

func (a *tally) Release(bytes int64) { a.held -= bytes }

func (a *tally) Reserve(_ context.Context, bytes int64) error {
	if a.held+bytes > a.limit {
		return budget.ErrExceeded
	}
	a.held += bytes
	return nil
}

func TestACheckKeepsToItsMemoryBudget(t *testing.T) {
	g, account := testkit.Random(1, 200, 0.5), &tally{limit: 1 << 20}
	if _, err := verify.Certificate(budget.With(t.Context(), account), g, certificate("sat", 60, "")); !errors.Is(err, budget.ErrExceeded) || account.held != 0 {
		t.Errorf("got %v, with %d bytes still held", err, account.held)
	}
}

// Whatever the data, an accepted bound is true.
func FuzzCertificate(f *testing.F) {
	for rule, more := range map[string]string{
		"m-degree":   `"core": 3`,
		"stable-set": `"stable_set": [1, 2]`,
		"clique":     `"coloring": [1, 2, 3, 4, 5, 6, 7]`,
		"witness":    `"core": 2`,
		"singleton":  `"core": 0`,
		"pairs":      `"level": 1, "singletons": 1, "groups": [{"owners": [1, 2, 3], "most": 1}, {"owners": [4, 5, 6, 7], "most": 1}]`,
		"matching":   `"level": 4, "singletons": 1`,
		"chains":     `"unit": 3, "weights": [1, 1, 1, 1, 1, 1, 1], "chains": [[1, 2], [3, 4, 5], [6, 7]]`,
		"linear": `"struck": [], "rows": [{"kind": "once", "of": [1]}, {"kind": "cover", "of": [2]}, {"kind": "clique", "of": [1, 2]},
			{"kind": "chain", "of": [3, 4]}], "tree": [{"branch": [1, 1]}, {"count": 1, "rows": [1, 4], "multipliers": [1, 2]}, {"count": 1}]`,
		"sat": `"struck": [], "lemmas": [-1, 0, -2, 3, 0, 99, -2, 0, -3, 0, 0], "deletions": [0, 1, 2, 0]`,
	} {
		for seed := range uint64(8) {
			f.Add(seed, certificate(rule, 3+int(seed%2), ", "+more))
		}
	}
	f.Fuzz(func(t *testing.T, seed uint64, data []byte) {
		g := testkit.Random(seed, 7, 0.6)
		if claim, err := verify.Certificate(t.Context(), g, data); err == nil && claim.Value < slices.Max(testkit.Spectrum(g)) {
			t.Errorf("accepted %s", data)
		}
	})
}
