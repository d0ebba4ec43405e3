package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"

	"bchromatic/internal/catalog"
)

const proposalColumns = `name, source, contributor, method, seconds, reference, vertices, edges, m_degree, fingerprint,
	quantity, proposed_at, coloring`

// scanProposal reads proposalColumns, and any further columns into more.
func scanProposal(row pgx.CollectableRow, more ...any) (p catalog.HeldProposal, err error) {
	var coloring []int32
	err = row.Scan(append([]any{&p.Name, &p.Source, &p.Contributor, &p.Method, &p.Seconds, &p.Reference,
		&p.Vertices, &p.Edges, &p.MDegree, &p.Fingerprint, &p.Quantity, &p.Time, &coloring}, more...)...)
	p.Time, p.Coloring = p.Time.UTC(), convert[int](coloring)
	return p, err
}

// Proposals implements [catalog.Reader].
func (s queries) Proposals(ctx context.Context) ([]catalog.HeldProposal, error) {
	scan := func(row pgx.CollectableRow) (catalog.HeldProposal, error) { return scanProposal(row) }
	return all(ctx, s, scan, `SELECT `+proposalColumns+` FROM proposals ORDER BY id`)
}

// Proposal implements [catalog.Reader].
func (s queries) Proposal(ctx context.Context, name string) (catalog.HeldProposal, error) {
	scan := func(row pgx.CollectableRow) (catalog.HeldProposal, error) {
		var encoded []byte
		var names []string
		p, err := scanProposal(row, &encoded, &names)
		if p.VertexNames = names; err == nil {
			p.Graph, err = decodeGraph(encoded)
		}
		return p, err
	}
	return one(ctx, s, scan, `SELECT `+proposalColumns+`, encoded, names::json FROM proposals WHERE name_key = $1`, catalog.NameKey(name), noProposal)
}

const noProposal = "no proposal is named %q; `catalog proposals` lists them"

// AddProposal implements [catalog.Tx]. Proposals are not public, so the revision stays.
func (t *transaction) AddProposal(ctx context.Context, p catalog.HeldProposal) error {
	encoded, err := encodeGraph(p.Graph)
	if err != nil {
		return err
	}
	return t.exec(ctx, `
		INSERT INTO proposals (`+proposalColumns+`, name_key, encoded, names)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16::json)`,
		p.Name, p.Source, p.Contributor, p.Method, p.Seconds, p.Reference, p.Vertices, p.Edges, p.MDegree, p.Fingerprint,
		p.Quantity, p.Time, convert[int32](p.Coloring), catalog.NameKey(p.Name), encoded, p.VertexNames)
}

// DeleteProposal implements [catalog.Tx].
func (t *transaction) DeleteProposal(ctx context.Context, name string) error {
	_, err := one(ctx, t.queries, pgx.RowTo[int64], `DELETE FROM proposals WHERE name_key = $1 RETURNING id`, catalog.NameKey(name), noProposal)
	return err
}
