package verify_test

import (
	"errors"
	"testing"

	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

func TestExhaustiveProvesExactlyTheTrueBounds(t *testing.T) {
	for _, oracle := range testkit.Oracles(t) {
		if oracle.Graph.Vertices() > 12 {
			continue
		}
		for bound := 1; bound <= oracle.BChromatic; bound++ { // a hole in the spectrum is no bound
			_, err := verify.Certificate(t.Context(), oracle.Graph, certificate("exhaustive", bound, ""))
			if bound == oracle.BChromatic && err != nil || bound < oracle.BChromatic && !errors.Is(err, verify.ErrUnproved) {
				t.Fatalf("%+v at %d: %v", oracle, bound, err)
			}
		}
	}
}

func TestExhaustiveKeepsItsLimits(t *testing.T) {
	claim := certificate("exhaustive", 27, "")
	if _, err := verify.CertificateWithin(t.Context(), testkit.Random(1, 64, 0.5), claim, verify.Check{Steps: 100_000}); !errors.Is(err, verify.ErrTooMuchWork) {
		t.Errorf("on 64 vertices: %v", err)
	}
	if _, err := verify.Certificate(t.Context(), testkit.Random(1, 65, 0.5), claim); !errors.Is(err, verify.ErrUnproved) {
		t.Errorf("on 65 vertices: %v", err)
	}
}
