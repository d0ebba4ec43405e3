package submission

import (
	"context"
	"strings"

	"bchromatic/internal/catalog"
	"bchromatic/internal/format"
)

// Propose has the catalog hold the request's graph for the maintainer, under the fields name and source, with
// the request's coloring if it has one. The result's verdict is on that coloring. The graph is held unless
// the result has an error or is rejected.
func (j Judge) Propose(ctx context.Context, request Request) Result {
	result := Result{Instance: strings.TrimSpace(request.Fields.Get("name"))}
	result.Err = j.propose(ctx, request, &result)
	return result
}

func (j Judge) propose(ctx context.Context, request Request, result *Result) error {
	switch {
	case result.Instance == "":
		return invalid("a proposal needs a name for its graph")
	case request.Graph == nil:
		return errNoGraph
	case len(request.Files) > 1:
		return invalid("%d colorings were given; a proposal takes one", len(request.Files))
	case request.CheckOnly:
		return invalid("a proposal cannot be checked only; check the coloring against the graph first, and then propose them")
	}
	// A file may list each edge in both directions.
	limits := format.Limits{Vertices: catalog.MaxProposedVertices, Edges: 2 * catalog.MaxProposedEdges, Bytes: MaxGraphBytes}
	s, err := j.open(ctx, request, limits)
	if err != nil {
		return err
	}
	result.Graph = s.brought
	proposal := catalog.Proposal{
		Name: result.Instance, Source: request.Fields.Get("source"), Credit: request.Credit,
		Graph: s.brought.Graph, VertexNames: s.brought.Labels.Names(), Quantity: request.Quantity,
	}
	if len(request.Files) == 1 {
		result.File = ShownName(request.Files[0].Name)
		proof, err := s.readProof(ctx, result, request.Files[0].Data)
		if err != nil {
			return err
		}
		if proposal.Coloring = proof.Coloring; result.Certificate {
			return invalid("a proposal takes a coloring; submit the certificate once the graph is accepted")
		}
	}
	result.Verdict, err = j.Catalog.Propose(ctx, proposal)
	return err
}
