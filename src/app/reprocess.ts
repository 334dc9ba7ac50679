import { version } from '../../package.json';
import { InputError } from '../formats/input-error';
import { readAntennas, readEphemerides } from '../links/files';
import { joinedRecording } from '../links/joined-recording';
import type { LinkName } from '../links/link';
import { parseSource } from '../links/source';
import { RoverEngine, type EngineOutput } from '../rover/engine';
import type { RoverSettings } from '../rover/settings';
import type { ServiceFrame } from '../rover/sources/source';
import type { Database } from '../store/database';
import { JobStore } from '../store/jobs';
import { PointChanges, type Change } from '../store/point-changes';
import { PointStore } from '../store/points';
import { rawBytesOf } from '../store/session-timeline';
import { SessionStore, type SessionSummary } from '../store/sessions';
import { inTransaction } from '../store/transaction';
import type { Reprocessed } from '../survey/point';
import { moveOf, PointEpochs, type Move } from '../survey/reprocessing';
import { withNames, type NamedFile } from './held-files';

/** The rover's antenna is not among them: it belongs to each point, and is corrected there. */
export type ReprocessSettings = Partial<Omit<RoverSettings, 'antennaType' | 'antennaHeightM' | 'restartEveryS'>>;

export interface ReprocessRequest {
  readonly sessionId: string;
  /** What is not given stays as the session had it. */
  readonly settings: ReprocessSettings;
  /** Without one, the corrections that the session received. */
  readonly corrections?: NamedFile;
  readonly navigation: readonly NamedFile[];
  /** For the base's antenna. */
  readonly antex?: NamedFile;
}

type Share = Pick<SessionSummary, 'epochs' | 'fixedEpochs' | 'timeToFirstFixS'>;

export interface ReprocessResult {
  readonly before: Share;
  readonly after: Share;
  /** Such as where a base is taken to be, which every new position depends on. */
  readonly notices: readonly string[];
  /** In the order that the points were measured. */
  readonly moves: readonly (Move & { readonly job: string; readonly reprocessed?: Reprocessed })[];
}

const MOST_NOTICES = 50;

function* storedChunks(sessions: SessionStore, id: string, link: LinkName): Generator<Uint8Array> {
  for (const entry of sessions.rawLog(id)) if (entry.link === link && entry.kind === 'data') yield entry.bytes;
}

/** The stored link that the session's own corrections are in. */
const correctionsLinkOf = (sessions: SessionStore, id: string): LinkName =>
  parseSource(sessions.summary(id).corrections).kind === 'receiver' ? 'receiver' : 'corrections';

function engineFor(sessions: SessionStore, request: ReprocessRequest, warn: (text: string) => void): RoverEngine {
  const { settings, products } = sessions.setup(request.sessionId);
  const navigation = request.navigation.map(({ path }) => path);
  const wanted = (_: string, satellite?: string): boolean => satellite === undefined;
  const antennas = request.antex ? readAntennas(request.antex.path, { wanted, warn }) : [];
  // A new ANTEX file must not give the rover an antenna that its points do not know to have been applied.
  const antennaType = request.antex && products.antennas.length === 0 ? '' : settings.antennaType;
  return new RoverEngine({
    settings: { ...settings, ...request.settings, antennaType },
    products: {
      ...products,
      ephemerides: [...products.ephemerides, ...readEphemerides(navigation, warn)],
      antennas: [...products.antennas, ...antennas],
    },
    receiverName: 'The session',
    correctionsName: request.corrections?.name ?? "the session's own stream",
    onReceiverPort: !request.corrections && correctionsLinkOf(sessions, request.sessionId) === 'receiver',
    pacing: 'recorded',
  });
}

/** Gives the engine's outputs, and between them the share of the receiver's data that has been read. */
function* solveAgain(
  database: Database,
  request: ReprocessRequest,
  warn: (text: string) => void,
): Generator<EngineOutput | number> {
  const { sessionId, corrections } = request;
  const sessions = new SessionStore(database);
  const engine = engineFor(sessions, request, warn);
  const storedBytes = rawBytesOf(database, sessionId);
  if (!storedBytes.receiver) throw new InputError('Nothing arrived from the receiver in this session.');
  const ownLink = correctionsLinkOf(sessions, sessionId);
  if (!corrections && !storedBytes[ownLink]) {
    throw new InputError("No corrections arrived in this session. Give a corrections file, or a base's RINEX file.");
  }
  const inputs = {
    receiver: storedChunks(sessions, sessionId, 'receiver'),
    corrections: corrections
      ? joinedRecording([corrections.path], warn).chunks({ warn })
      : storedChunks(sessions, sessionId, ownLink),
  };
  try {
    for (let readBytes = 0; !engine.finished;) {
      const link = engine.wants;
      const { done, value: bytes } = inputs[link].next();
      yield* done ? engine.end(link) : engine.push(link, bytes);
      if (!done && link === 'receiver') readBytes += bytes.length;
      yield readBytes / storedBytes.receiver;
    }
  } finally {
    inputs.corrections.return(undefined);
  }
}

/** Only a service names its frame. Between two bases or networks, a change of frame shows in the shifts alone. */
function doubtAboutFrames(before: ServiceFrame | undefined, after: ServiceFrame | undefined): string | undefined {
  if (before === after) return undefined;
  const change = before
    ? `The session was in the frame of ${before}, and these corrections are not`
    : `These corrections are in the frame of ${after}, and the session was not`;
  return `${change}. Frames differ by up to metres: check that the job states the new one.`;
}

/**
 * Solves a stored session again and says how each of its points would move. Nothing is written. `proceed` is told the
 * share that is done; if it answers false, there is no result.
 */
export function reprocess(
  database: Database,
  request: ReprocessRequest,
  proceed: (share: number) => boolean,
): ReprocessResult | undefined {
  const { sessionId, corrections, navigation, antex } = request;
  const named = (text: string): string => withNames(text, [corrections ?? [], navigation, antex ?? []].flat());
  const [store, jobs] = [new PointStore(database), new JobStore(database)];
  const summary = new SessionStore(database).summary(sessionId);
  const points = store.list({ sessionId }).filter(({ deleted }) => !deleted);
  const epochs = new PointEpochs(points);
  const notices = new Set<string>();
  const warn = (text: string): void => void (notices.size < MOST_NOTICES && notices.add(named(text)));

  const after = { epochs: 0, fixedEpochs: 0, timeToFirstFixS: undefined as number | undefined };
  let [firstTime, wasCorrected] = [NaN, false];
  let frame: ServiceFrame | undefined;
  try {
    for (const output of solveAgain(database, request, warn)) {
      if (typeof output === 'number') {
        if (!proceed(output)) return undefined;
      } else if (output.kind === 'solution') {
        const { time, status } = output.solution;
        epochs.add(output.solution);
        if (after.epochs++ === 0) firstTime = time;
        if (status === 'fixed' && after.fixedEpochs++ === 0) after.timeToFirstFixS = time - firstTime;
        wasCorrected ||= status === 'fixed' || status === 'float';
      } else {
        frame = output.frame ?? frame;
        warn(output.text);
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!wasCorrected) throw new InputError(named(error.message));
    // What was solved before a file broke off is as good as it would have been.
    notices.add(named(error.message));
  }

  const { epochs: allEpochs, fixedEpochs, timeToFirstFixS, settings } = summary;
  const frameDoubt = corrections && doubtAboutFrames(summary.frame, frame);
  const moves = points.toReversed().map((point) => {
    const [job, average] = [store.jobOf(point.id), epochs.average(point)];
    const origin = {
      corrections: corrections ? `file:${corrections.name}` : (point.asMeasured ?? point.measurement).corrections,
      settings: { ...settings, ...request.settings },
      release: version,
    };
    const reprocessed = typeof average === 'string' ? undefined : { ...average, ...origin };
    const move = moveOf(point, average, jobs.settings(job).tolerances);
    return { ...move, ...(reprocessed && frameDoubt && { doubt: frameDoubt }), job, reprocessed };
  });
  return { before: { epochs: allEpochs, fixedEpochs, timeToFirstFixS }, after, notices: [...notices], moves };
}

/** All or none, as one change for each job that has any of these points. */
export function acceptMoves(database: Database, moves: ReprocessResult['moves'], unixMs: number): Change[] {
  const changes = new PointChanges(database);
  const summarise = (points: number): string => `Reprocessed ${points} point${points === 1 ? '' : 's'}`;
  return inTransaction(database, () =>
    [...Map.groupBy(moves, ({ job }) => job)].flatMap(([job, ofJob]) => {
      const updates = ofJob.flatMap(({ id, reprocessed }) => (reprocessed ? [[id, { reprocessed }] as const] : []));
      return changes.apply(job, updates, summarise, unixMs) ?? [];
    }),
  );
}
