import { EVERY_NETWORK, type CssrContent, type CssrMessage } from '../../../formats/cssr/messages';
import type { GpsTime } from '../../../gnss/time';

export type DatedMessage = CssrMessage & { readonly time: GpsTime };
/** A message that has this part. */
export type With<Part extends keyof CssrContent> = DatedMessage & Required<Pick<CssrContent, Part>>;

/** Longer than anything that corrections in force can be made of. */
const KEPT_S = 240;

/** The recent messages of one generator. */
export class History {
  private readonly byNetwork = new Map<number, DatedMessage[]>();

  /** One that is held already, as when two satellites send the same, is ignored. */
  add(message: DatedMessage): void {
    const kept = (this.byNetwork.get(message.network) ?? []).filter(({ time }) => time > message.time - KEPT_S);
    const isSame = (held: DatedMessage): boolean =>
      held.time === message.time && Object.keys(held).join() === Object.keys(message).join();
    if (!kept.some(isSame)) kept.splice(kept.findLastIndex(({ time }) => time <= message.time) + 1, 0, message);
    this.byNetwork.set(message.network, kept);
  }

  /** Oldest first. */
  all<Part extends keyof CssrContent>(part: Part, network: number): With<Part>[] {
    return (this.byNetwork.get(network) ?? []).filter((message): message is With<Part> => message[part] !== undefined);
  }

  /** What the newest message that has an answer gives. */
  newest<Answer>(network: number, answerOf: (message: DatedMessage) => Answer | undefined): Answer | undefined {
    const messages = this.byNetwork.get(network) ?? [];
    for (let k = messages.length - 1; k >= 0; k--) {
      const answer = answerOf(messages[k]);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  /** The message whose update interval, or so many of them, holds this time. */
  validAt<Part extends keyof CssrContent>(
    part: Part,
    network: number,
    time: GpsTime,
    intervals = 1,
  ): With<Part> | undefined {
    const latest = this.all(part, network).findLast((message) => message.time <= time);
    return latest && time < latest.time + intervals * latest.updateIntervalS ? latest : undefined;
  }

  /** A network that is far from the others has orbits and clocks of its own. */
  orbitScopeOf(network: number): number {
    return this.all('clocksM', network).length > 0 ? network : EVERY_NETWORK;
  }
}
