import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { BitReader } from '../../src/formats/bits';
import { RtcmFramer } from '../../src/formats/rtcm/frame';
import { secondOfWeek } from '../../src/gnss/time';
import { receiverRecording } from '../../src/links/recording';
import { GALWAY_ROVER } from './galway';
import { dataPath } from './needs';

/** The still rover's right fix against the M8P base, which states its own position 3.3 m off. From RTKLIB. */
export const AGAINST_M8P_ECEF = [3774088.998, -601661.828, 5089321.381];

/** For each second of the still rover's log: its bytes, and the RTCM frames that the M8P base sent for that second. */
export function galwaySeconds() {
  const seconds = new Map();
  for (const { time, bytes } of receiverRecording(dataPath(GALWAY_ROVER), () => undefined)) {
    if (time === undefined) continue;
    const second = Math.round(secondOfWeek(time));
    if (!seconds.has(second)) seconds.set(second, { rover: [], base: [] });
    seconds.get(second).rover.push(bytes);
  }
  let second;
  for (const { type, payload, bytes } of new RtcmFramer().push(
    gunzipSync(readFileSync(dataPath('galway/base-20181004-1236.ubx.gz'))),
  )) {
    // A GPS MSM has its type and station in 12 bits each, and then the millisecond of the week.
    if (Math.floor(type / 10) === 107) second = Math.round(new BitReader(payload.subarray(3)).unsigned(30) / 1000);
    seconds.get(second)?.base.push(bytes);
  }
  return [...seconds.values()].map(({ rover, base }) => ({ rover: Buffer.concat(rover), base: Buffer.concat(base) }));
}
