package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"

	"bchromatic/internal/catalog"
)

// EntryFormerlyNamed implements [catalog.Reader].
func (s queries) EntryFormerlyNamed(ctx context.Context, name string) (catalog.Entry, error) {
	return one(ctx, s, scanEntry, selectEntries+`
		WHERE i.id = (SELECT instance_id FROM instance_changes WHERE former_key = $1 ORDER BY id DESC LIMIT 1)`,
		catalog.NameKey(name), "no instance was named %q")
}

// Changes implements [catalog.Reader].
func (s queries) Changes(ctx context.Context, instanceID int64) ([]catalog.Change, error) {
	return all(ctx, s, pgx.RowToStructByPos[catalog.Change], `
		SELECT action, before, after, reason, changed_at FROM instance_changes WHERE instance_id = $1 ORDER BY id`, instanceID)
}

// ChangeInstance implements [catalog.Tx].
func (t *transaction) ChangeInstance(ctx context.Context, in catalog.Instance, c catalog.Change) error {
	return t.change(ctx, `
		WITH noted AS (
			INSERT INTO instance_changes (instance_id, action, before, after, former_key, reason, changed_at)
			SELECT id, $8::text, $9, $10, CASE WHEN $8 <> 'moved' THEN name_key END, $11, $12 FROM instances WHERE id = $1
		)
		UPDATE instances SET (name, name_key, sort_key, collection, family, withdrawn) = ($2, $3, $4, $5, $6, $7) WHERE id = $1`,
		in.ID, in.Name, catalog.NameKey(in.Name), catalog.SortKey(in.Name), in.Collection, in.Family, in.Withdrawn,
		c.Action, c.Before, c.After, c.Reason, c.Time)
}
