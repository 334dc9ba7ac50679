import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { parseGpsTime } from '../../src/gnss/time';
import { decodeAll } from './bytes';

export const at = (text) => parseGpsTime(text);

export function sorted(messages) {
  const all = (kind, field = kind) => messages.filter((each) => each.kind === kind).map((each) => each[field]);
  return {
    epochs: all('epoch'),
    ephemerides: all('ephemeris'),
    receivers: all('receiver'),
    warnings: all('warning', 'text'),
  };
}

/** All that a log holds, by kind. `near` is a date, for RTCM. */
export const decodeGnss = (bytes, near, cuts = []) =>
  sorted(decodeAll(new GnssDecoder('log', { near: () => near && at(near) }), bytes, cuts));

/** An epoch's values by name, such as `G05 L1C`. */
export function valuesOf({ satellites }) {
  const values = new Map();
  for (const { satellite, signals } of satellites) {
    for (const { code, pseudorangeM: C, phaseCycles: L, dopplerHz: D, strengthDbHz: S } of signals) {
      for (const [kind, value] of Object.entries({ C, L, D, S })) {
        if (value !== undefined) values.set(`${satellite} ${kind}${code}`, value);
      }
    }
  }
  return values;
}

/** Compares epochs with RINEX records, to the three decimals that those have. `extra` is what only the epochs have. */
export function differences(epochs, records) {
  const byTime = new Map(epochs.map((epoch) => [Math.round(epoch.time * 1000), epoch]));
  const result = { compared: 0, differing: [], extra: [] };
  records.forEach(({ time, values }, index) => {
    const ours = valuesOf(byTime.get(Math.round(time * 1000)) ?? { satellites: [] });
    for (const [name, { value }] of values) {
      // convbin rounds strengths to quarters, and holds Doppler shifts in single precision.
      const tolerance = { S: 0.126, D: 0.0011 }[name[4]] ?? 0.00051;
      result.compared++;
      if (!(Math.abs(ours.get(name) - value) <= tolerance)) {
        result.differing.push(`${index} ${name} ${ours.has(name) ? 'is' : 'missing'} ${ours.get(name)}, not ${value}`);
      }
    }
    for (const name of ours.keys()) if (!values.has(name)) result.extra.push(`${index} ${name} extra`);
  });
  return result;
}
