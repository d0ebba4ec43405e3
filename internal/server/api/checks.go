package api

import (
	"context"
	"time"

	"github.com/danielgtaylor/huma/v2"
)

func init() { routeGroups = append(routeGroups, (*service).addCheckRoutes) }

// LongCheck is a submitted certificate that takes too long to check on the spot.
type LongCheck struct {
	ID        int64     `json:"id"`
	Instance  string    `json:"instance"`
	Quantity  string    `json:"quantity" enum:"b_chromatic,chromatic"`
	Side      string    `json:"side" enum:"lower,upper"`
	Value     int       `json:"value" doc:"As the certificate states it."`
	State     string    `json:"state" enum:"waiting,passed,failed"`
	Ahead     *int      `json:"ahead" doc:"The checks that wait before it, while it waits."`
	Record    *int64    `json:"record" doc:"The record that it became by passing."`
	Reason    *string   `json:"reason" doc:"Why it failed."`
	Submitted time.Time `json:"submitted"`
}

type getCheckInput struct {
	ID int64 `path:"id" doc:"The check's number, from the verdict on the submission."`
}

func (s *service) addCheckRoutes() {
	route(s, huma.Operation{
		OperationID: "get-check", Path: "/checks/{id}", Tags: []string{"Records and runs"},
		Summary: "Watch the long check of a submitted certificate",
	}, s.getCheck)
}

func (s *service) getCheck(ctx context.Context, in *getCheckInput) (*answer[LongCheck], error) {
	c, err := s.Catalog.LongCheck(ctx, in.ID)
	check := LongCheck{
		ID: c.ID, Instance: c.Instance, Quantity: string(c.Quantity), Side: string(c.Side), Value: c.Value,
		State: "passed", Record: orNull(c.RecordID), Reason: orNull(c.Fault), Submitted: c.Submitted,
	}
	switch {
	case c.Waits():
		check.State, check.Ahead = "waiting", &c.Ahead
	case c.Fault != "":
		check.State = "failed"
	}
	return &answer[LongCheck]{check}, err
}
