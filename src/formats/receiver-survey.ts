import { ByteQueue } from './byte-queue';
import { kindOf, NMEA_KIND } from './file-kind';
import { RtcmFramer } from './rtcm/frame';
import { isObservationType } from './rtcm/message-types';
import { MEAS_EPOCH, SBF_REMEDY } from './sbf/decoder';
import { SbfFramer } from './sbf/frame';
import { protocolsIn } from './sniff';
import { isUbxMeasurement, UBX_REMEDY } from './ubx/decoder';
import { UbxFramer } from './ubx/frame';

export type ReceiverProtocol = 'ubx' | 'sbf' | 'rtcm';

export const NMEA_REMEDY =
  "Turn on the receiver's raw output: RXM-RAWX and RXM-SFRBX on a u-blox, MeasEpoch and the navigation blocks on a " +
  'Septentrio, or RTCM 3 MSM on any other.';

/** A receiver that sends its own measurements and RTCM too shows its own within this many epochs, and they say more. */
const RTCM_EPOCHS = 4;
/** On a link that is too slow, the long frames with the measurements are the first to break. */
const BROKEN_FRAMES = 5;
const PATIENCE = { bytes: 2 ** 14, nmeaSeconds: 6 } as const;
const NMEA_SECOND = /^\$G[A-Z](?:GGA|RMC|GNS|ZDA),(\d{6})/;
const [DOLLAR, NMEA_SECOND_BYTES] = [0x24, 13];

/** Watches a receiver's first bytes for the protocol that has its measurements, and for why there is none. */
export class ReceiverSurvey {
  private readonly framers = { ubx: new UbxFramer(), sbf: new SbfFramer(), rtcm: new RtcmFramer() };
  private readonly rtcmTimes = new Map<number, Set<string>>();
  private readonly nmeaSeconds = new Set<string>();
  private readonly sentence = new ByteQueue();
  private byteCount = 0;

  /** Whether someone at a live receiver has waited long enough to be told what is wrong. */
  get isOverdue(): boolean {
    if (this.rtcmTimes.size > 0) return false;
    return this.byteCount >= PATIENCE.bytes || this.nmeaSeconds.size >= PATIENCE.nmeaSeconds;
  }

  push(bytes: Uint8Array): ReceiverProtocol | undefined {
    const { ubx, sbf, rtcm } = this.framers;
    if (!this.isOverdue) this.countNmeaSeconds(bytes);
    this.byteCount += bytes.length;
    if (ubx.push(bytes).some(({ type }) => isUbxMeasurement(type))) return 'ubx';
    if (sbf.push(bytes).some(({ type }) => type === MEAS_EPOCH)) return 'sbf';
    for (const { type, payload } of rtcm.push(bytes)) {
      if (!isObservationType(type)) continue;
      const times = this.rtcmTimes.get(type) ?? new Set();
      this.rtcmTimes.set(type, times.add(payload.subarray(3, 7).join()));
      if (times.size >= RTCM_EPOCHS) return 'rtcm';
    }
    return (['ubx', 'sbf'] as const).find((name) => {
      const { goodFrames, damagedFrames } = this.framers[name];
      return this.rtcmTimes.size === 0 && goodFrames > 0 && damagedFrames >= Math.max(BROKEN_FRAMES, goodFrames / 20);
    });
  }

  /** At the end of the input: the protocol that has any frames. Its decoder knows best what they lack. */
  end(): ReceiverProtocol | undefined {
    for (const framer of Object.values(this.framers)) framer.end();
    return this.protocolWithFrames();
  }

  /** What the receiver lacks, and what to do. `head` is what it has sent. */
  advice(sourceName: string, head: Uint8Array): string {
    const protocol = this.protocolWithFrames();
    const none = `${sourceName} has given no raw measurements so far`;
    if (protocol === 'ubx') return `${none}: ${UBX_REMEDY}.`;
    if (protocol === 'sbf') return `${none}: ${SBF_REMEDY}.`;
    if (protocol === 'rtcm') return `${none}: set the receiver to send RTCM 3 MSM4 to MSM7.`;
    if (kindOf(head) === NMEA_KIND || protocolsIn(head).has('nmea'))
      return `${sourceName} has given only NMEA so far, which has no raw measurements. ${NMEA_REMEDY}`;
    return `${sourceName} has given nothing recognisable so far: if it is a serial port, check the baud rate.`;
  }

  protocolWithFrames(): ReceiverProtocol | undefined {
    if (this.rtcmTimes.size > 0) return 'rtcm';
    return (['ubx', 'sbf', 'rtcm'] as const).find((name) => this.framers[name].goodFrames > 0);
  }

  private countNmeaSeconds(bytes: Uint8Array): void {
    bytes.forEach((byte, at) => {
      if (byte === DOLLAR) this.sentence.take();
      else if (this.sentence.length === 0) return;
      this.sentence.append(bytes.subarray(at, at + 1));
      if (this.sentence.length < NMEA_SECOND_BYTES) return;
      const second = NMEA_SECOND.exec(String.fromCharCode(...this.sentence.take()))?.[1];
      if (second) this.nmeaSeconds.add(second);
    });
  }
}
