package api

import (
	"context"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"bchromatic/internal/catalog"
)

func init() { routeGroups = append(routeGroups, (*service).addUpkeepRoutes) }

// Renaming gives an instance another name.
type Renaming struct {
	Name   string `json:"name"`
	Reason string `json:"reason,omitempty" doc:"Shown on the instance's page."`
}

// Move puts an instance in another collection or family.
type Move struct {
	Collection *string `json:"collection,omitempty" doc:"By default it stays."`
	Family     *string `json:"family,omitempty" doc:"By default it stays; empty for none."`
	Reason     string  `json:"reason,omitempty" doc:"Shown on the instance's page."`
}

// Withdrawal says why an instance leaves the lists.
type Withdrawal struct {
	Reason string `json:"reason" doc:"Shown on its page, and on those of its records."`
}

// Reinstatement undoes a withdrawal.
type Reinstatement struct {
	Name   string `json:"name,omitempty" doc:"By default the name that it had."`
	Reason string `json:"reason,omitempty" doc:"Shown on the instance's page."`
}

// Change is something that the maintainer did to an instance.
type Change struct {
	Action string    `json:"action" enum:"renamed,moved,withdrawn,reinstated"`
	Before string    `json:"before" doc:"The name; for a move, the collection and family."`
	After  string    `json:"after"`
	Reason *string   `json:"reason"`
	Time   time.Time `json:"time"`
}

// ChangeList is all the changes to an instance.
type ChangeList struct {
	Changes []Change `json:"changes"`
}

type alterInput[Body any] struct {
	Named
	Body Body
}

// alter registers an action on an instance, which answers with the instance afterwards.
func alter[Body any](s *service, op huma.Operation, do func(ctx context.Context, name string, body Body) (catalog.Entry, error)) {
	op.Method = http.MethodPost
	route(s, s.guarded(op), func(ctx context.Context, in *alterInput[Body]) (*answer[Instance], error) {
		entry, err := do(ctx, in.Name, in.Body)
		return &answer[Instance]{instanceOf(entry)}, err
	})
}

func (s *service) addUpkeepRoutes() {
	const ownOnly = " 409 for an instance that comes with the program."
	alter(s, huma.Operation{
		OperationID: "rename-instance", Path: "/instances/{name}/renaming",
		Summary: "Rename an instance", Description: "The old name keeps leading to it." + ownOnly,
	}, func(ctx context.Context, name string, to Renaming) (catalog.Entry, error) {
		return s.Catalog.Rename(ctx, name, to.Name, to.Reason)
	})
	alter(s, huma.Operation{
		OperationID: "move-instance", Path: "/instances/{name}/move",
		Summary: "Move an instance", Description: "It joins another collection or family." + ownOnly,
	}, func(ctx context.Context, name string, to Move) (catalog.Entry, error) {
		return s.Catalog.Move(ctx, name, to.Collection, to.Family, to.Reason)
	})
	alter(s, huma.Operation{
		OperationID: "withdraw-instance", Path: "/instances/{name}/withdrawal",
		Summary: "Withdraw an instance", Description: "It leaves the lists and frees its name; its records keep their links." + ownOnly,
	}, func(ctx context.Context, name string, why Withdrawal) (catalog.Entry, error) {
		return s.Catalog.Withdraw(ctx, name, why.Reason)
	})
	alter(s, huma.Operation{
		OperationID: "reinstate-instance", Path: "/instances/{name}/reinstatement", Summary: "Undo a withdrawal",
	}, func(ctx context.Context, name string, as *Reinstatement) (catalog.Entry, error) {
		if as == nil {
			as = &Reinstatement{}
		}
		return s.Catalog.Reinstate(ctx, name, as.Name, as.Reason)
	})
	route(s, huma.Operation{
		OperationID: "list-changes", Path: "/instances/{name}/changes", Tags: []string{"Instances"},
		Summary: "List an instance's renamings, moves and withdrawals", Description: "Oldest first.",
	}, s.listChanges)
}

func (s *service) listChanges(ctx context.Context, in *Named) (*answer[ChangeList], error) {
	entry, err := s.Catalog.Find(ctx, in.Name)
	if err != nil {
		return nil, err
	}
	changes, err := s.Catalog.Changes(ctx, entry.ID)
	return &answer[ChangeList]{ChangeList{mapAll(changes, func(c catalog.Change) Change {
		return Change{Action: string(c.Action), Before: c.Before, After: c.After, Reason: orNull(c.Reason), Time: c.Time.UTC()}
	})}}, err
}
