import { describe, expect, it } from 'vitest';
import { RtcmDecoder } from '../../../src/formats/rtcm/decoder';
import { fromEnu, localFrame, toGeodetic } from '../../../src/gnss/geodesy';
import { add, distance } from '../../../src/gnss/vector';
import { VirtualStations } from '../../../src/links/service/virtual-stations';
import { VirtualNetwork, VirtualStream } from '../../../src/rover/virtual/virtual-stream';
import { instantsIn, simulate } from '../../support/engine';

const { epochs, corrections, truth } = simulate(6, { stationSpacingKm: 20 });
const instants = instantsIn(corrections);
const LATE = instants.length - 3;
const eastOf = (metres) => add(truth, fromEnu(localFrame(toGeodetic(truth)), { east: metres, north: 0, up: 0 }));
const decoder = () => new RtcmDecoder('VRS', { near: () => instants[0].time });

/** The last three epochs as a rover decodes them, after `change` has had its way with their instants. */
function lastEpochs(change = (instant) => instant, place = truth) {
  const [network, stream, rover] = [new VirtualNetwork(), new VirtualStream(place), decoder()];
  const decoded = instants.flatMap((instant, k) => {
    network.accept(k < LATE ? instant : change(instant));
    return rover.push(stream.encode(network, instant.time));
  });
  return decoded.flatMap(({ epoch }) => epoch ?? []).slice(-3);
}

const changing = (kind, change) => (instant) => ({
  ...instant,
  messages: instant.messages.map((each) =>
    each.kind === kind ? { ...each, satellites: each.satellites.map(change) } : each,
  ),
});
const withPhase = ({ satellites }) => satellites.filter(({ signals }) => signals[0].phaseCycles !== undefined);
const slipped = (epoch) => withPhase(epoch).flatMap(({ satellite, signals }) => (signals[0].lostLock ? satellite : []));

describe('a virtual station', () => {
  const plain = lastEpochs();

  it('takes out a step that is common to all satellites', () => {
    const stepped = lastEpochs(changing('clocks', (clock) => ({ ...clock, clockM: clock.clockM + 150 })));
    const geometryFreeM = ({ signals: [one, two] }) => one.phaseCycles * 0.190293673 - two.phaseCycles * 0.244210213;
    const drifted = lastEpochs(changing('clocks', (clock) => ({ ...clock, ionosphereM: clock.ionosphereM + 150 })));
    expect(withPhase(plain[0]).length).toBeGreaterThan(5);
    for (const [k, satellite] of withPhase(plain[0]).entries()) {
      const { pseudorangeM } = withPhase(stepped[0])[k].signals[0];
      expect(Math.abs(pseudorangeM - satellite.signals[0].pseudorangeM)).toBeLessThan(0.5);
      expect(Math.abs(geometryFreeM(withPhase(drifted[0])[k]) - geometryFreeM(satellite))).toBeLessThan(0.02);
    }
    expect([...stepped, ...drifted].flatMap(slipped)).toEqual([]);
  });

  it("loses lock where a satellite's counter changes", () => {
    const [{ satellite }] = withPhase(plain[0]);
    const bump = (signal) => ({ ...signal, discontinuity: signal.discontinuity + 1 });
    const change = changing('biases', (each) =>
      each.satellite === satellite ? { ...each, signals: each.signals.map(bump) } : each,
    );
    // The biases go out with the second of these epochs.
    expect(lastEpochs(change).slice(0, 2).map(slipped)).toEqual([[], [satellite]]);
  });

  it('sends code alone where the atmosphere is too poorly known', () => {
    const [far] = lastEpochs(
      changing('clocks', (clock) => ({ ...clock, ionosphereSdM: 0.02 })),
      eastOf(90_000),
    );
    expect([far.satellites.length > 5, withPhase(far)]).toEqual([true, []]);
  });

  it('stays put while its rover works, follows it when it leaves, and refuses one far away', () => {
    const stations = new VirtualStations(0);
    const replies = [0, 100, 8000, 8000].map((metres, k) => {
      const places = new Map([
        [1, eastOf(metres)],
        [2, eastOf(-260_000).map((each) => each * 0.9993)],
      ]);
      return stations.answer({ corrections: epochs[k].corrections, places });
    });
    const placeIn = (reply) =>
      decoder()
        .push(reply.get(1))
        .findLast(({ receiver }) => receiver?.markerEcef).receiver.markerEcef;
    expect(replies.map((reply) => Math.round(distance(placeIn(reply), truth)))).toEqual([0, 0, 8000, 8000]);
    expect(replies[0].get(2)).toMatch(/km from the nearest station/);
  });
});
