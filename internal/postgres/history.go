package postgres

import (
	"context"

	"bchromatic/internal/catalog"
)

const notWithdrawn = `instance_id NOT IN (SELECT id FROM instances WHERE withdrawn)`

func improvements(query catalog.HistoryQuery) *selection {
	var s selection
	s.when(true, `(improved OR implied_improved)`)
	s.when(query.InstanceID == 0, notWithdrawn)
	s.when(query.InstanceID != 0, `instance_id = ?`, query.InstanceID)
	s.when(query.Quantity != "", `CASE WHEN quantity = ? THEN improved ELSE implied_improved END`, query.Quantity)
	return &s
}

// History implements [catalog.Reader].
func (s queries) History(ctx context.Context, query catalog.HistoryQuery) ([]catalog.Record, error) {
	const newestFirst = ` ORDER BY s.obtained_at DESC, s.record_id DESC`
	selected := improvements(query)
	part := `SELECT * FROM steps s` + selected.where() + newestFirst + selected.window(query.Window)
	return all(ctx, s, scanRecord, `SELECT `+recordColumns+` FROM (`+part+`) s,
		LATERAL (SELECT * FROM records WHERE id = s.record_id LIMIT 1) r`+newestFirst, selected.args...)
}

// CountHistory implements [catalog.Reader].
func (s queries) CountHistory(ctx context.Context, query catalog.HistoryQuery) (n int, err error) {
	selected := improvements(query)
	err = s.q.QueryRow(ctx, `SELECT count(*) FROM steps`+selected.where(), selected.args...).Scan(&n)
	return n, s.classify(err)
}

// SetSteps implements [catalog.Tx].
func (t *transaction) SetSteps(ctx context.Context, r catalog.Record) error {
	return t.change(ctx, `
		INSERT INTO steps VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
		ON CONFLICT (record_id) DO UPDATE SET (improved, previous, implied_improved, implied_previous) = ($5, $6, $7, $8)`,
		r.ID, r.InstanceID, r.Quantity, r.Time, r.Improved, r.Previous, r.ImpliedStep.Improved, r.ImpliedStep.Previous)
}
