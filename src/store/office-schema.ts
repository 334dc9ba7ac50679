/**
 * Described in docs/database.md. A change is one action of the user's, and is undone whole. A deleted point is also
 * marked as replaced, which is what takes a point out of its job. `revisions` is written by triggers: see revisions.ts.
 */
export const OFFICE_SCHEMA = `
CREATE TABLE changes (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  job INTEGER NOT NULL REFERENCES jobs (key),
  unix_ms INTEGER NOT NULL,
  summary TEXT NOT NULL,
  undoes TEXT REFERENCES changes (id)
) STRICT;
CREATE INDEX changes_by_job ON changes (job);
CREATE INDEX changes_by_undone ON changes (undoes);

ALTER TABLE points ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE occupations ADD COLUMN reprocessed_json TEXT;
ALTER TABLE point_edits ADD COLUMN change INTEGER REFERENCES changes (key);
CREATE INDEX point_edits_by_change ON point_edits (change);

CREATE TABLE revisions (
  row_id TEXT NOT NULL,
  column_name TEXT NOT NULL,
  unix_ms INTEGER NOT NULL,
  nonce INTEGER NOT NULL,
  before ANY,
  after ANY,
  PRIMARY KEY (row_id, column_name, unix_ms, nonce)
) STRICT, WITHOUT ROWID;
`;
