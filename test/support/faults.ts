// Faults to inject into a rover's epochs. Each is seeded, and leaves the epochs that it is given as they were.

function random(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const withSignals = (epoch, change) => ({
  ...epoch,
  satellites: epoch.satellites.map(({ satellite, signals }) => ({
    satellite,
    signals: signals.map((signal) => change(satellite, signal)),
  })),
});
const isGps = ({ satellite }) => satellite.startsWith('G');

/** About every `everyS`, the phases of `count` satellites step by these cycles on their first band or all, unflagged. */
export const slips =
  ({ cycles, everyS, count = 1, lastingS = Infinity, seed = 1 }) =>
  (epochs) => {
    const next = random(seed);
    let steps = [];
    return epochs.map((epoch, k) => {
      const tracked = epoch.satellites.filter(isGps);
      if (k > 0 && next() < (epoch.time - epochs[k - 1].time) / everyS) {
        for (let n = 0; n < count; n++) {
          const { satellite } = tracked[Math.floor(next() * tracked.length)];
          steps.push({ satellite, size: next() < 0.5 ? cycles : -cycles, allBands: next() < 0.5, time: epoch.time });
        }
      }
      steps = steps.filter(({ time }) => epoch.time - time < lastingS);
      return withSignals(epoch, (satellite, signal) => {
        const own = steps.filter((step) => step.satellite === satellite && (step.allBands || signal.code[0] === '1'));
        const phaseCycles = signal.phaseCycles && own.reduce((sum, { size }) => sum + size, signal.phaseCycles);
        return { ...signal, phaseCycles };
      });
    });
  };

/** At this share of the epochs, one satellite's code is off by between 3 m and 300 km. */
export const codeBlunders =
  ({ share, seed = 2 }) =>
  (epochs) => {
    const next = random(seed);
    return epochs.map((epoch) => {
      if (next() > share) return epoch;
      const victim = epoch.satellites[Math.floor(next() * epoch.satellites.length)].satellite;
      const errorM = (next() < 0.5 ? 3 : -3) * 10 ** (5 * next() ** 2);
      return withSignals(epoch, (satellite, signal) =>
        satellite === victim && signal.pseudorangeM
          ? { ...signal, pseudorangeM: signal.pseudorangeM + errorM }
          : signal,
      );
    });
  };

/** Leaves out `lastingS` of every `everyS`. It serves for corrections too. */
export const gaps =
  ({ everyS, lastingS }) =>
  (epochs) =>
    epochs.filter(({ time }) => (time + 0.5) % everyS < everyS - lastingS);

/** For `lastingS` of every `everyS`, only five GPS satellites are left, chosen anew each time. */
export const fiveSatellites =
  ({ everyS, lastingS, seed = 3 }) =>
  (epochs) => {
    const next = random(seed);
    let kept;
    return epochs.map((epoch) => {
      if ((epoch.time + 0.5) % everyS < everyS - lastingS) {
        kept = undefined;
        return epoch;
      }
      const tracked = epoch.satellites.filter(isGps).map(({ satellite }) => ({ satellite, order: next() }));
      kept ??= tracked.sort((a, b) => a.order - b.order).slice(0, 5);
      return {
        ...epoch,
        satellites: epoch.satellites.filter((each) => kept.some((k) => k.satellite === each.satellite)),
      };
    });
  };
