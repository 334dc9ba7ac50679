/**
 * Described in docs/database.md. A point is a name in a job, and an occupation is what was measured there. Of an
 * occupation only the pole height and the antenna can change, and every change to a point is kept in `point_edits`.
 */
export const SURVEY_SCHEMA = `
CREATE TABLE jobs (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  created_unix_ms INTEGER NOT NULL
) STRICT;

CREATE TABLE points (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  job INTEGER NOT NULL REFERENCES jobs (key),
  name TEXT NOT NULL COLLATE NOCASE,
  code TEXT NOT NULL,
  note TEXT NOT NULL,
  replaced INTEGER NOT NULL DEFAULT 0,
  created_unix_ms INTEGER NOT NULL
) STRICT;
CREATE INDEX points_by_job ON points (job);
CREATE UNIQUE INDEX points_by_name ON points (job, name) WHERE replaced = 0;

CREATE TABLE occupations (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  point INTEGER NOT NULL REFERENCES points (key),
  session_id TEXT NOT NULL REFERENCES sessions (id),
  corrections TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  status TEXT NOT NULL,
  epochs INTEGER NOT NULL,
  from_gps_s REAL NOT NULL,
  until_gps_s REAL NOT NULL,
  x_m REAL NOT NULL, y_m REAL NOT NULL, z_m REAL NOT NULL,
  sd_e_m REAL NOT NULL, sd_n_m REAL NOT NULL, sd_u_m REAL NOT NULL,
  cov_en_m2 REAL NOT NULL, cov_eu_m2 REAL NOT NULL, cov_nu_m2 REAL NOT NULL,
  applied_antenna_json TEXT,
  antenna_json TEXT,
  pole_height_m REAL NOT NULL
) STRICT;
CREATE INDEX occupations_by_point ON occupations (point);
CREATE INDEX occupations_by_session ON occupations (session_id);

CREATE TABLE point_edits (
  key INTEGER PRIMARY KEY,
  point INTEGER NOT NULL REFERENCES points (key),
  unix_ms INTEGER NOT NULL,
  field TEXT NOT NULL,
  before_json TEXT NOT NULL,
  after_json TEXT NOT NULL
) STRICT;
CREATE INDEX point_edits_by_point ON point_edits (point);

CREATE TABLE preferences (
  name TEXT PRIMARY KEY,
  value_json TEXT NOT NULL
) STRICT;
`;
