import type { LiveView } from '../../app/live-view';

export interface LinkFault {
  readonly title: 'Receiver' | 'Corrections' | 'Engine';
  readonly text: string;
}

/** The engine's sentence serves the command line too, so it does not name the screen's own remedy. */
const withScreenRemedy = (text?: string): string | undefined =>
  text?.includes('only NMEA') ? `${text} Or connect with “Switch on its raw messages”.` : text;

/** What is wrong now, at most one thing for each part. A link that is down outranks what was wrong with its data. */
export function linkFaults({ links, faults }: LiveView): LinkFault[] {
  const ofLink = (link: keyof typeof links): string | undefined =>
    links[link].state === 'retrying' ? links[link].text : faults[link];
  const parts = [
    ['Receiver', withScreenRemedy(ofLink('receiver'))],
    ['Engine', faults.engine],
    ['Corrections', ofLink('corrections')],
  ] as const;
  return parts.flatMap(([title, text]) => (text === undefined ? [] : [{ title, text }]));
}
