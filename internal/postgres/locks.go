package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Keys of advisory locks.
const (
	migrationLock = 0x62636f6c_01
	listingLock   = 0x62636f6c_02
	loadingLock   = 0x62636f6c_04
)

// holdLock takes an advisory lock on a connection of its own, so that it ends on release or with this program.
func (db *DB) holdLock(ctx context.Context, take string, key int64) (release func(), err error) {
	holder, err := pgx.ConnectConfig(ctx, db.pool.Config().ConnConfig)
	if err != nil {
		return nil, db.classify(err)
	}
	release = func() { _ = holder.Close(context.WithoutCancel(ctx)) } // a broken connection has released it too
	if _, err := holder.Exec(ctx, take, key); err != nil {
		release()
		return nil, db.classify(err)
	}
	return release, nil
}

// AnnounceLoading tells other programs that graphs are on their way, until done is called.
func (db *DB) AnnounceLoading(ctx context.Context) (done func(), err error) {
	return db.holdLock(ctx, `SELECT pg_advisory_lock_shared($1)`, loadingLock)
}

// Loading reports whether any program has announced graphs that are on their way.
func (db *DB) Loading(ctx context.Context) (loading bool, err error) {
	err = db.q.QueryRow(ctx, `SELECT NOT pg_try_advisory_xact_lock($1)`, loadingLock).Scan(&loading)
	return loading, db.classify(err)
}
