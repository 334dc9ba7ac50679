/** Described in docs/database.md. `key` is local to one database; `id` stays with a session wherever it is copied. */
export const SESSIONS_SCHEMA = `
CREATE TABLE products (
  sha256 TEXT PRIMARY KEY,
  json_gzip BLOB NOT NULL
) STRICT;

CREATE TABLE sessions (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  job_name TEXT,
  release TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  receiver TEXT NOT NULL,
  corrections TEXT NOT NULL,
  pacing TEXT NOT NULL,
  settings_json TEXT NOT NULL,
  products_sha256 TEXT NOT NULL REFERENCES products (sha256),
  started_unix_ms INTEGER NOT NULL,
  last_unix_ms INTEGER NOT NULL,
  outcome TEXT,
  raw_bytes INTEGER NOT NULL DEFAULT 0,
  epochs INTEGER NOT NULL DEFAULT 0,
  fixed_epochs INTEGER NOT NULL DEFAULT 0,
  first_gps_s REAL,
  first_fix_gps_s REAL,
  last_gps_s REAL
) STRICT;

CREATE TABLE raw_log (
  session INTEGER NOT NULL REFERENCES sessions (key),
  sequence INTEGER NOT NULL,
  link TEXT NOT NULL,
  kind TEXT NOT NULL,
  unix_ms INTEGER NOT NULL,
  elapsed_ms INTEGER NOT NULL,
  bytes BLOB,
  PRIMARY KEY (session, sequence)
) STRICT;

CREATE TABLE solutions (
  session INTEGER NOT NULL REFERENCES sessions (key),
  sequence INTEGER NOT NULL,
  gps_s REAL NOT NULL,
  status TEXT NOT NULL,
  reason TEXT,
  x_m REAL, y_m REAL, z_m REAL,
  sd_e_m REAL, sd_n_m REAL, sd_u_m REAL,
  cov_en_m2 REAL, cov_eu_m2 REAL, cov_nu_m2 REAL,
  satellites_used INTEGER NOT NULL,
  correction_age_s REAL,
  ratio REAL,
  PRIMARY KEY (session, sequence)
) STRICT, WITHOUT ROWID;

CREATE TABLE solution_satellites (
  session INTEGER NOT NULL,
  sequence INTEGER NOT NULL,
  satellites BLOB NOT NULL,
  PRIMARY KEY (session, sequence),
  FOREIGN KEY (session, sequence) REFERENCES solutions (session, sequence)
) STRICT;

CREATE TABLE events (
  session INTEGER NOT NULL REFERENCES sessions (key),
  sequence INTEGER NOT NULL,
  unix_ms INTEGER NOT NULL,
  gps_s REAL,
  level TEXT NOT NULL,
  link TEXT,
  link_state TEXT,
  text TEXT NOT NULL,
  PRIMARY KEY (session, sequence)
) STRICT;
`;
