package submission

import (
	"bytes"
	"context"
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
	s, err := j.openFiles(ctx, request)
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
	batch   catalog.Batch
	options format.ColoringOptions
	brought *format.GraphFile // nil if no graph came along
}

func (j Judge) openFiles(ctx context.Context, request Request) (*session, error) {
	if len(request.Files) == 0 {
		return nil, errNoFile
	}
	return j.open(ctx, request, graphLimits)
}

func (j Judge) open(ctx context.Context, request Request, limits format.Limits) (*session, error) {
	s := &session{Judge: j, request: request, batch: j.Catalog.Batch()}
	for _, file := range request.Files {
		if err := reserveDirectory(ctx, file.Data); err != nil {
			return nil, err
		}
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
	s.brought, err = ReadGraphWithin(ctx, *request.Graph, request.Fields.Get, limits)
	return s, err
}

var graphLimits = format.Limits{Bytes: MaxGraphBytes}

// ReadGraph reads an uploaded graph within the limits, under the settings that lookup gives.
func ReadGraph(ctx context.Context, file File, lookup func(setting string) string) (*format.GraphFile, error) {
	return ReadGraphWithin(ctx, file, lookup, graphLimits)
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
	if err := reserveDirectory(ctx, file.Data); err != nil {
		return nil, err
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
	case errors.Is(result.Witness, verify.ErrTooMuchWork): // which is no verdict
		result.Err = pastLimit("%v; `runner verify` checks it to the end, and one that is submitted to improve a verified bound is queued", result.Witness)
		result.Verdict = catalog.Verdict{}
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
	ballast, err := s.isBallast(ctx, result.Entry.Instance, proof.Certificate)
	if err != nil {
		return err
	}
	submission.CheckOnly = submission.CheckOnly || ballast
	verdict, err := s.batch.Submit(ctx, submission)
	if err != nil {
		return err
	}
	if result.Verdict = verdict; verdict.Outcome == catalog.Checked && !s.request.CheckOnly {
		result.Outcome, result.ballast = catalog.Surplus, true
	}
	return nil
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
	if err != nil {
		return err
	}
	labels, err := s.Catalog.Labels(ctx, entry.Instance)
	result.Graph = &format.GraphFile{Graph: g, Labels: labels}
	return err
}

// ShownName cuts a file's name to a length fit for messages.
func ShownName(name string) string { return fmt.Sprintf("%.200s", name) }
