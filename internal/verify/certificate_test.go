package verify_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bchromatic/internal/graph"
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
		{certificate("witness", 1, ""), verify.ErrUnproved, "may still be"},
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

// Whatever the data, an accepted bound is true.
func FuzzCertificate(f *testing.F) {
	for seed, rule := range []string{"m-degree", "stable-set", "clique", "witness", "singleton"} {
		f.Add(uint64(seed), certificate(rule, 4, `, "stable_set": [1, 2], "coloring": [1, 2, 3, 4, 5, 6, 7]`))
	}
	f.Fuzz(func(t *testing.T, seed uint64, data []byte) {
		g := testkit.Random(seed, 7, 0.6)
		if claim, err := verify.Certificate(t.Context(), g, data); err == nil && claim.Value < slices.Max(testkit.Spectrum(g)) {
			t.Errorf("accepted %s", data)
		}
	})
}
