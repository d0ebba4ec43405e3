package bound

import (
	"context"
	"encoding/json"

	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/verify"
)

// The names of the rules, as records show them.
const (
	ruleMDegree   = "m-degree"
	ruleStableSet = "stable-set"
	ruleClique    = "clique"
	ruleWitness   = "witness"
	ruleSingleton = "singleton"
	rulePairs     = "pairs"
	ruleChains    = "chains"
	ruleLinear    = "linear"
	ruleSAT       = "sat"
	ruleDirect    = "direct-search"
	ruleDecision  = "decision-model"
)

// certificate is the form that package verify reads, and docs/bounds.md describes. Vertices and colors count from 1.
type certificate struct {
	Format     string `json:"format"`
	Rule       string `json:"rule"`
	UpperBound int    `json:"upper_bound"`
	Core       int    `json:"core,omitempty"`

	StableSet []int `json:"stable_set,omitempty"`
	Coloring  []int `json:"coloring,omitempty"`

	Level      int         `json:"level,omitempty"`
	Singletons int         `json:"singletons,omitempty"`
	Groups     []pairGroup `json:"groups,omitempty"`

	Unit    int       `json:"unit,omitempty"`
	Weights []int32   `json:"weights,omitempty"`
	Chains  [][]int32 `json:"chains,omitempty"`

	Struck    []int32    `json:"struck,omitempty"`
	Rows      []rowName  `json:"rows,omitempty"`
	Tree      []treeNode `json:"tree,omitempty"`
	Lemmas    []int32    `json:"lemmas,omitempty"`
	Deletions []int32    `json:"deletions,omitempty"`
}

type pairGroup struct {
	Owners []int32 `json:"owners"`
	Most   int     `json:"most"`
}

type rowName struct {
	Kind string  `json:"kind"`
	Of   []int32 `json:"of"`
}

type treeNode struct {
	Branch      []int32 `json:"branch,omitempty"`
	Count       int32   `json:"count,omitempty"`
	Rows        []int32 `json:"rows,omitempty"`
	Multipliers []int32 `json:"multipliers,omitempty"`
}

func (c certificate) encode() []byte {
	c.Format = verify.CertificateFormat
	data, _ := json.Marshal(c) // of strings and integers, so it cannot fail
	return data
}

func fromOne(vertices ...int) []int32 {
	numbers := make([]int32, len(vertices))
	for i, v := range vertices {
		numbers[i] = int32(v + 1)
	}
	return numbers
}

// certify has the checker confirm c, and returns the bound in the checker's words.
func certify(ctx context.Context, g *graph.Graph, c certificate) (solver.Bound, error) {
	data := c.encode()
	claim, err := verify.Certificate(ctx, g, data)
	if err != nil {
		return solver.Bound{}, err
	}
	return solver.Bound{Value: claim.Value, Rule: claim.Rule, Reason: claim.Reason, Certificate: data}, nil
}
