/** Described in docs/database.md. Settings that a job does not state have their defaults. */
export const JOBS_SCHEMA = `
ALTER TABLE jobs ADD COLUMN settings_json TEXT NOT NULL DEFAULT '{}';

CREATE TABLE job_edits (
  key INTEGER PRIMARY KEY,
  job INTEGER NOT NULL REFERENCES jobs (key),
  unix_ms INTEGER NOT NULL,
  setting TEXT NOT NULL,
  before_json TEXT NOT NULL,
  after_json TEXT NOT NULL
) STRICT;
CREATE INDEX job_edits_by_job ON job_edits (job);

CREATE TABLE grid_files (
  sha256 TEXT PRIMARY KEY,
  bytes_gzip BLOB NOT NULL
) STRICT;

CREATE TABLE known_points (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  job INTEGER NOT NULL REFERENCES jobs (key),
  kind TEXT NOT NULL,
  name TEXT NOT NULL COLLATE NOCASE,
  code TEXT NOT NULL,
  note TEXT NOT NULL,
  northing_m REAL NOT NULL,
  easting_m REAL NOT NULL,
  height_m REAL,
  deleted INTEGER NOT NULL DEFAULT 0,
  created_unix_ms INTEGER NOT NULL
) STRICT;
CREATE INDEX known_points_by_job ON known_points (job);
CREATE UNIQUE INDEX known_points_by_name ON known_points (job, name) WHERE deleted = 0;
`;
