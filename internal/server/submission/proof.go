package submission

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"bchromatic/internal/budget"
	"bchromatic/internal/catalog"
	"bchromatic/internal/format"
	"bchromatic/internal/solution"
	"bchromatic/internal/verify"
)

// readProof reads a file as what it is: a certificate, a solver's solution or a coloring.
func (s *session) readProof(ctx context.Context, result *Result, data []byte) (catalog.Proof, error) {
	options := s.options
	options.Name, options.Labels = result.File, result.Graph.Labels
	looking, looked := budget.Step(ctx)
	switch text, err := format.Unpack(looking, bytes.NewReader(data), forProofs(options)); {
	case budget.Refused(err), errors.Is(err, format.ErrLimit):
		return catalog.Proof{}, err
	case err != nil: // it comes again from the reader of colorings
	case verify.IsCertificate(text), verify.IsLowerCertificate(text):
		result.Certificate = true
		if err := budget.Reserve(ctx, int64(len(text))); err != nil {
			return catalog.Proof{}, err
		}
		certificate, err := compactCertificate(text, result.Graph.Graph.Vertices())
		return catalog.Proof{Certificate: certificate}, err
	case options.Form == "" && solution.Is(text):
		return readSolution(ctx, result, text)
	}
	looked()
	coloring, err := s.readColoring(ctx, result, data, options)
	if err != nil {
		return catalog.Proof{}, err
	}
	result.Coloring = coloring
	return catalog.Proof{Coloring: coloring.Coloring}, nil
}

// forProofs makes room for the files that are much longer than a coloring.
func forProofs(options format.ColoringOptions) format.ColoringOptions {
	options.Limits.Bytes = MaxProofBytes
	return options
}

// SolutionForm is the form of a coloring that was read from the solution file of a MIP or SAT solver.
const SolutionForm format.Form = "solution"

func readSolution(ctx context.Context, result *Result, text []byte) (catalog.Proof, error) {
	coloring, err := solution.Read(ctx, text, result.Graph.Graph)
	if err != nil {
		if ctx.Err() == nil && !budget.Refused(err) {
			err = &format.Error{File: result.File, Message: err.Error()}
		}
		return catalog.Proof{}, err
	}
	result.Coloring = &format.ColoringFile{Coloring: coloring, Reading: format.Reading{Form: SolutionForm}}
	for color := range coloring.Colors() {
		result.Coloring.Colors = append(result.Coloring.Colors, strconv.Itoa(color+1))
	}
	return catalog.Proof{Coloring: coloring}, nil
}

// readColoring takes the names of a stored instance's vertices first. Failing that it takes their numbers,
// as those are what the instance's download has.
func (s *session) readColoring(ctx context.Context, result *Result, data []byte, options format.ColoringOptions) (*format.ColoringFile, error) {
	g := result.Graph.Graph
	coloring, err := format.ReadColoring(ctx, bytes.NewReader(data), g, options)
	if StatusOf(err) != http.StatusBadRequest || s.brought != nil || !result.Entry.Named {
		return coloring, err
	}
	options.Labels = format.Labels{}
	numbered, again := format.ReadColoring(ctx, bytes.NewReader(data), g, options)
	if again != nil {
		return nil, err
	}
	result.Graph = &format.GraphFile{Graph: g}
	numbered.Notes = append(numbered.Notes, "took the vertices by their numbers, as in the graph's download, and not by their names")
	return numbered, nil
}

// compactCertificate makes layout no difference between certificates, and
// keeps the catalog from storing much more than a proof can need.
func compactCertificate(text []byte, vertices int) ([]byte, error) {
	var compact bytes.Buffer
	if err := json.Compact(&compact, text); err != nil {
		return nil, invalid("the certificate is not JSON: %v", err)
	}
	if limit := 4096 + 32*vertices; compact.Len() > limit {
		return nil, pastLimit("the certificate has %d bytes; the limit for this graph is %d", compact.Len(), limit)
	}
	return compact.Bytes(), nil
}
