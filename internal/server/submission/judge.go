package submission

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"bchromatic/internal/budget"
	"bchromatic/internal/catalog"
	"bchromatic/internal/format"
	"bchromatic/internal/verify"
)

// Judge turns requests into verdicts.
type Judge struct {
	Catalog *catalog.Catalog
	// Count, if set, is told the outcome of each file, for the metrics.
	Count func(outcome string)
}

// One judges a request of exactly one file, which may be gzipped or alone in a
// zip, against the request's instance or own graph.
func (j Judge) One(ctx context.Context, request Request) Result {
	s, err := j.open(ctx, request)
	switch {
	case err != nil:
	case len(request.Files) > 1:
		err = invalid("%d files were given where one is expected; send them as a batch", len(request.Files))
	default:
		return s.judge(ctx, request.Instance, request.Files[0])
	}
	return j.counted(Result{Instance: request.Instance, Err: err})
}

func (j Judge) counted(result Result) Result {
	if j.Count != nil {
		j.Count(result.Label())
	}
	return result
}

// session is a request with the parts read that all of its files share.
type session struct {
	Judge
	request Request
	options format.ColoringOptions
	brought *format.GraphFile // nil if no graph came along
}

func (j Judge) open(ctx context.Context, request Request) (*session, error) {
	s := &session{Judge: j, request: request}
	if len(request.Files) == 0 {
		return nil, errNoFile
	}
	if _, err := request.Submittable(); err != nil {
		return nil, err
	}
	s.options.Limits.Bytes = MaxFileBytes
	if err := format.Apply(s.options.Settings(), request.Fields.Get); err != nil {
		return nil, invalid("%v", err)
	}
	if request.Graph == nil {
		return s, nil
	}
	var err error
	s.brought, err = ReadGraph(ctx, *request.Graph, request.Fields.Get)
	return s, err
}

// ReadGraph reads an uploaded graph within the limits, under the settings that lookup gives.
func ReadGraph(ctx context.Context, file File, lookup func(setting string) string) (*format.GraphFile, error) {
	return ReadGraphWithin(ctx, file, lookup, format.Limits{Bytes: MaxGraphBytes})
}

// ReadGraphWithin is ReadGraph with other limits.
func ReadGraphWithin(ctx context.Context, file File, lookup func(setting string) string, limits format.Limits) (*format.GraphFile, error) {
	options := format.GraphOptions{Name: ShownName(file.Name), Limits: limits}
	if options.Name == "" {
		options.Name = "graph"
	}
	if err := format.Apply(options.Settings(), lookup); err != nil {
		return nil, invalid("%v", err)
	}
	return format.ReadGraph(ctx, bytes.NewReader(file.Data), options)
}

// judge checks one file against an instance, or against the brought graph alone if instance is empty.
func (s *session) judge(ctx context.Context, instance string, file File) Result {
	result := Result{File: ShownName(file.Name), Instance: instance}
	result.Err = s.fill(ctx, &result, file.Data)
	switch {
	case errors.Is(result.Witness, verify.ErrMalformed):
		result.Err, result.Verdict = invalid("%v", result.Witness), catalog.Verdict{}
	case budget.Refused(result.Witness):
		result.Err, result.Verdict = result.Witness, catalog.Verdict{}
	}
	return s.counted(result)
}

func (s *session) fill(ctx context.Context, result *Result, data []byte) error {
	if err := s.findGraph(ctx, result); err != nil {
		return err
	}
	proof, err := s.readProof(ctx, result, data)
	if err != nil {
		return err
	}
	if result.Instance == "" {
		result.Verdict, err = catalog.Check(ctx, result.Graph.Graph, s.request.Quantity, proof)
		return err
	}
	submission := catalog.Submission{
		Instance: result.Instance, Quantity: s.request.Quantity, Proof: proof,
		Credit: s.request.Credit, CheckOnly: s.request.CheckOnly,
	}
	if s.brought != nil {
		submission.Graph = s.brought.Graph
	}
	verdict, err := s.Catalog.Submit(ctx, submission)
	if err == nil {
		result.Verdict = verdict
	}
	return err
}

// findGraph sets the result's graph, and its instance's proper name.
func (s *session) findGraph(ctx context.Context, result *Result) error {
	if result.Instance == "" {
		if result.Graph = s.brought; s.brought == nil {
			return invalid("name the instance, or bring a graph to check against")
		}
		return nil
	}
	entry, err := s.Catalog.Entry(ctx, result.Instance)
	if err != nil {
		return err
	}
	result.Instance, result.Entry = entry.Name, entry
	if s.brought != nil {
		result.Graph = s.brought
		return entry.Match(s.brought.Graph)
	}
	g, err := s.Catalog.Graph(ctx, entry.Instance)
	if err == nil {
		result.Graph = &format.GraphFile{Graph: g}
	}
	return err
}

func (s *session) readProof(ctx context.Context, result *Result, data []byte) (catalog.Proof, error) {
	options := s.options
	options.Name, options.Labels = result.File, result.Graph.Labels
	// An error in unpacking comes again from the reader of colorings.
	looking, looked := budget.Step(ctx)
	text, err := format.Unpack(looking, bytes.NewReader(data), options)
	if errors.Is(err, budget.ErrBusy) {
		return catalog.Proof{}, err
	}
	if err == nil && verify.IsCertificate(text) {
		result.Certificate = true
		certificate, err := compactCertificate(text, result.Graph.Graph.Vertices())
		return catalog.Proof{Certificate: certificate}, err
	}
	looked()
	coloring, err := format.ReadColoring(ctx, bytes.NewReader(data), result.Graph.Graph, options)
	if err != nil {
		return catalog.Proof{}, err
	}
	result.Coloring = coloring
	return catalog.Proof{Coloring: coloring.Coloring}, nil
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

// ShownName cuts a file's name to a length fit for messages.
func ShownName(name string) string { return fmt.Sprintf("%.200s", name) }
