// The flags that depend on more than a point itself: on its checks, its target or the site calibration.
import { derive } from '../survey/coordinates/derived';
import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { differences, type Place } from '../survey/plane';
import type { Point } from '../survey/point';
import { calibrationFlag, qualityFlags, verdictFlag, type Flag } from '../survey/point-flags';
import type { JobPlaces } from './field/job-places';
import type { Steps } from './time-slices';

/** Has an entry for every shot and every target, even with no flag: a combined mark may have moved. */
export function* shotFlags(
  places: JobPlaces,
  job: string,
  { settings }: JobCoordinates,
  shots: Iterable<Point>,
): Steps<Map<string, Flag[]>> {
  const flags = new Map<string, Flag[]>();
  const note = (id: string, flag: Flag | undefined): unknown => flags.set(id, (flags.get(id) ?? []).concat(flag ?? []));
  for (const shot of shots) {
    const { purpose } = shot;
    if (!purpose) continue;
    const verdict = shot.replaced ? undefined : places.verdict(job, shot);
    const flag = verdict && verdictFlag(shot.name, purpose, verdict, settings);
    note(shot.id, flag);
    if (purpose.kind !== 'stake' && purpose.target.kind === 'point') note(purpose.target.point.id, flag);
    yield;
  }
  const locate = (id: string): Place => places.locate(job, id);
  for (const pair of settings.calibration?.pairs ?? []) {
    const residual = derive(() => differences(locate(pair.pointId), locate(pair.controlId)));
    note(pair.pointId, calibrationFlag(pair, residual.ok ? residual : undefined));
    yield;
  }
  return flags;
}

/** All of a point's flags, in the order of the table and the exports. `refusal` is why it has no coordinates. */
export const flagsOf = (
  point: Point,
  { settings }: JobCoordinates,
  fromShots: readonly Flag[] = [],
  refusal?: string,
): Flag[] => [
  ...qualityFlags(point, settings),
  ...fromShots.toSorted((a, b) => a.word.localeCompare(b.word)),
  ...(refusal === undefined ? [] : [{ word: 'No coordinates', why: refusal }]),
];
