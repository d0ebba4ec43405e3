-- +goose Up

-- A run that comes with the program is listed before its graph is loaded, and its coloring is checked then.
ALTER TABLE runs
    ADD shipped boolean NOT NULL DEFAULT false,
    DROP CONSTRAINT runs_instance_id_fkey,
    ADD FOREIGN KEY (instance_id) REFERENCES instances;

-- +goose Down

DELETE FROM runs WHERE shipped;
ALTER TABLE runs
    DROP shipped,
    DROP CONSTRAINT runs_instance_id_fkey,
    ADD FOREIGN KEY (instance_id) REFERENCES graphs;
