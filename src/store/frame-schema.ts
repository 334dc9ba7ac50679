/** Described in docs/database.md. */
export const FRAME_SCHEMA = 'ALTER TABLE sessions ADD COLUMN frame TEXT;';
