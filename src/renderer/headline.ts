import type { JobPosition } from '../app/field/guidance';
import type { LiveView } from '../app/live-view';
import type { FixStatus, Reason } from '../rover/solution';
import { linkFaults } from './connect/link-faults';

/** The answer to "can I measure now, and if not, what do I do?" */
export interface Headline {
  readonly word: string;
  readonly tone: 'good' | 'caution' | 'bad' | 'idle';
  readonly reason: string;
  readonly remedy: string;
  /** The figures on the screen are of this moment. */
  readonly isPresent: boolean;
  /** There is a present position, though perhaps not one to measure. */
  readonly hasPosition: boolean;
  /** It is fixed, and within the job's tolerances. */
  readonly canMeasure: boolean;
  /** What the session has lately warned of, such as an antenna that moved. */
  readonly warning?: string;
}

type Advice = readonly [reason: string, remedy: string];

const STATUSES: Record<FixStatus, readonly [Headline['word'], Headline['tone']]> = {
  none: ['NO POSITION', 'bad'],
  single: ['SINGLE', 'bad'],
  float: ['FLOAT', 'caution'],
  fixed: ['FIXED', 'good'],
};

const REASONS: Record<Reason, Advice> = {
  'no-ephemerides': ["The satellites' orbits have not arrived yet.", 'Wait up to a minute under open sky.'],
  'too-few-satellites': [
    'Too few satellites can be used.',
    'Move away from buildings and trees, and check the antenna cable.',
  ],
  'no-corrections': ['There are no corrections for this time.', 'Check the internet connection and the mountpoint.'],
  'corrections-old': [
    'The corrections have stopped coming.',
    'Check the internet connection, or the radio and the base.',
  ],
  'outside-network': ['You are too far from the reference stations.', 'Choose a mountpoint that covers this place.'],
  converging: ['The position is converging.', 'Keep the sky above the antenna clear, and wait.'],
  'validation-failed': ['No fix can be trusted yet.', 'Wait, or move away from walls, vehicles and trees.'],
  'ppp-mode': ['Regional PPP does not fix.', 'Connect in PPP-RTK mode to measure.'],
};

const REPLAYED: Advice = ['This is a replay.', 'Nothing can be measured from it.'];
const READY: Advice = ['Ready to measure.', 'Level the pole on the mark.'];
const IMPRECISE: Advice = ["The precision is outside the job's tolerance.", 'Wait, or move to where more sky is open.'];
const WARNING_SHOWN_MS = 30_000;

const notPresent = (word: string, tone: Headline['tone'], [reason, remedy]: Advice): Headline => ({
  word,
  tone,
  reason,
  remedy,
  isPresent: false,
  hasPosition: false,
  canMeasure: false,
});

/** What the link has to say. Of corrections that stopped on an open link it says only when, which is no remedy. */
function correctionsRemedy(live: LiveView): string | undefined {
  const { state, text } = live.links.corrections;
  if (state === 'closed') return text;
  if (state === 'connected' && live.epoch?.reason === 'corrections-old') return undefined;
  return linkFaults(live).find(({ title }) => title === 'Corrections')?.text;
}

/** `lost` says why the back end cannot be reached. Only a fresh position of a running session is ever FIXED. */
export function headlineOf(
  live: LiveView | undefined,
  position: JobPosition | undefined,
  fresh: boolean,
  lost: string | undefined,
  unixMs: number,
): Headline {
  if (lost) return notPresent('OFFLINE', 'bad', ['This page has lost Trigpoint.', 'Saved points are safe.']);
  if (!live) return notPresent('NOT CONNECTED', 'idle', ['No session is running.', 'Connect, or try the demo.']);
  if (live.replay && live.end) return notPresent('STOPPED', 'idle', ['The replay has ended.', live.end.error ?? '']);
  if (live.end?.error) return notPresent('STOPPED', 'bad', [live.end.error, 'Put it right, then connect again.']);
  if (live.end) return notPresent('STOPPED', 'idle', ['The session has ended and is stored.', 'Connect to go on.']);

  const { epoch } = live;
  if (!epoch || !fresh) {
    const fault = linkFaults(live).find(({ title }) => title !== 'Corrections');
    const remedy = fault?.text ?? 'Check the cable, the baud rate, and that the receiver sends raw observations.';
    return epoch
      ? notPresent('STALE', 'bad', ['The position has stopped updating.', remedy])
      : notPresent('WAITING', fault ? 'bad' : 'idle', ['No observations yet.', remedy]);
  }

  const [word, tone] = STATUSES[epoch.status];
  const isFixed = epoch.status === 'fixed';
  const canMeasure = isFixed && !live.replay && position !== undefined && position.horizontalOk && position.verticalOk;
  const whenFixed = live.replay ? REPLAYED : canMeasure ? READY : IMPRECISE;
  const [reason, remedy] = isFixed ? whenFixed : REASONS[epoch.reason ?? 'converging'];
  const linkRemedy = correctionsRemedy(live);
  const warning = live.notices.find(
    (notice) => notice.level !== 'info' && !notice.isFault && unixMs - notice.unixMs < WARNING_SHOWN_MS,
  );
  return {
    word,
    tone: isFixed && !canMeasure && !live.replay ? 'caution' : tone,
    reason,
    remedy: (epoch.reason?.includes('corrections') && linkRemedy) || remedy,
    isPresent: true,
    hasPosition: epoch.mark !== undefined,
    canMeasure,
    warning: warning?.text,
  };
}
