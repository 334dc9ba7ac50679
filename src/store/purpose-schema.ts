/**
 * Described in docs/database.md. A check shot, an as-staked point and a re-occupation are each a point of their own,
 * with one occupation. Their purpose names other points by UUID, so the column can be copied to another database.
 */
export const PURPOSE_SCHEMA = `
ALTER TABLE points ADD COLUMN purpose_json TEXT;
CREATE INDEX points_by_combination ON points (purpose_json ->> '$.target.point.id') WHERE purpose_json ->> '$.combined';
`;
