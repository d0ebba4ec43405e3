package catalog

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"

	"bchromatic/internal/graph"
	"bchromatic/internal/verify"
)

// A checked proof has passed the checker, and proves its claim.
type checked struct {
	Claim
	Argument
	Proof
	isBColoring bool // true also of a coloring for χ that happens to be one
}

// check is the only caller of the checker. Its error is the witness against the
// proof, unless ctx has ended.
func check(ctx context.Context, g *graph.Graph, q Quantity, proof Proof) (checked, error) {
	if proof.Certificate != nil {
		return checkCertificate(ctx, g, q, proof.Certificate)
	}
	_, err := verify.BColoring(g, proof.Coloring)
	if err != nil && (q == BChromatic || !onlyProper(err)) {
		return checked{}, err
	}
	return checked{
		Claim:       Claim{q, q.ColoringSide(), proof.Coloring.Colors()},
		Proof:       Proof{Coloring: proof.Coloring.Canonical()},
		isBColoring: err == nil,
	}, nil
}

// checkCertificate takes a certificate for χ as what it says it is, whichever quantity was asked for.
func checkCertificate(ctx context.Context, g *graph.Graph, q Quantity, certificate []byte) (checked, error) {
	proved, verifier := checked{Claim: Claim{Quantity: BChromatic, Side: Upper}}, verify.Certificate
	switch {
	case verify.IsLowerCertificate(certificate):
		proved.Claim, verifier = Claim{Quantity: Chromatic, Side: Lower}, verify.LowerCertificate
	case q != BChromatic:
		return checked{}, errors.New("this certificate bounds χ_b, not χ")
	}
	claim, err := verifier(ctx, g, certificate)
	proved.Value, proved.Argument, proved.Certificate = claim.Value, Argument{Rule: claim.Rule, Reason: claim.Reason}, certificate
	return proved, err
}

// onlyProper reports whether a witness is against a coloring that is proper but no b-coloring.
func onlyProper(witness error) bool {
	_, is := errors.AsType[*verify.NoBVertexError](witness)
	return is
}

// checkClaim returns the reason why proof does not back claim, or nil.
func checkClaim(ctx context.Context, g *graph.Graph, claim Claim, proof Proof) error {
	proved, err := check(ctx, g, claim.Quantity, proof)
	if err == nil && (!proved.implies(claim) || proof.Coloring != nil && proved.Value != claim.Value) {
		return fmt.Errorf("it shows %s, not %s", proved.Claim, claim)
	}
	return err
}

// digests identify the partition, whatever its colors are called, and the certificate.
func (p Proof) digests() (coloring, certificate string) {
	if p.Coloring != nil {
		var colors []byte
		for _, color := range p.Coloring.Canonical() {
			colors = binary.AppendUvarint(colors, uint64(color))
		}
		coloring = digest(colors)
	}
	if p.Certificate != nil {
		// No white space in a certificate has a meaning.
		certificate = digest(bytes.Join(bytes.Fields(p.Certificate), nil))
	}
	return coloring, certificate
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
