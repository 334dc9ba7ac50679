/** Described in docs/database.md. Neither table belongs to a job, so neither leaves this database. */
export const CONNECTIONS_SCHEMA = `
CREATE TABLE connections (
  name TEXT PRIMARY KEY COLLATE NOCASE,
  profile_json TEXT NOT NULL
) STRICT;

CREATE TABLE caster_passwords (
  login TEXT PRIMARY KEY,
  sealed BLOB NOT NULL
) STRICT;
`;
