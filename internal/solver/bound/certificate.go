package bound

import (
	"context"

	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/verify"
)

// The names of the rules, as records show them.
const (
	ruleMDegree   = "m-degree"
	ruleStableSet = "stable-set"
	ruleClique    = "clique"
	ruleKneser    = "kneser"
	ruleSquares   = "squares"
	ruleWitness   = "witness"
	ruleSingleton = "singleton"
	rulePairs     = "pairs"
	ruleMatching  = "matching"
	ruleChains    = "chains"
	ruleLinear    = "linear"
	ruleSAT       = "sat"
	ruleDirect    = "direct-search"
)

type certificate = verify.BoundCertificate

func fromOne(vertices ...int) []int32 {
	numbers := make([]int32, len(vertices))
	for i, v := range vertices {
		numbers[i] = int32(v + 1)
	}
	return numbers
}

// certify has the checker confirm c in that many steps, and returns the bound in the checker's words.
func certify(ctx context.Context, g *graph.Graph, c certificate, steps int64) (solver.Bound, error) {
	data := c.Encode()
	claim, err := verify.CertificateWithin(ctx, g, data, verify.Check{Steps: steps})
	if err != nil {
		return solver.Bound{}, err
	}
	return solver.Bound{Value: claim.Value, Rule: claim.Rule, Reason: claim.Reason, Certificate: data}, nil
}
