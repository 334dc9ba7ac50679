// Short stretches of real data in each binary format, which give a fix while they are whole.
import { concatenate } from '../../src/formats/bytes';
import { encodeEphemeris } from '../../src/formats/rtcm/ephemeris';
import { frameOf } from '../../src/formats/rtcm/frame';
import { RawxEncoder } from '../../src/formats/ubx/rawx-encoder';
import { EphemerisStore } from '../../src/gnss/ephemeris-store';
import { readEphemerides } from '../../src/links/files';
import { RunningNetwork } from '../../src/links/service/running-network';
import { readStations } from '../../src/formats/stations';
import { msmStream, positionFrame, SANTO_DOMINGO_ROVER, santoDomingo, solveBytes } from './base-and-rover';
import { dataBytes } from './bytes';
import { asRtcm, CLAS_TRUTH, clasFrames, clasProducts, clasRover } from './clas';
import { damagedFrames, PROTOCOLS } from './damage';
import { decodeGnss } from './decoded';
import { solveBytes as solveWith } from './engine';
import { dataPath } from './needs';
import { asMeasEpoch } from './receiver-logs';

const CLAS_SECONDS = 70;
const PARIS_ROVER = [4201577.209, 189859.856, 4779064.567];

function once(make) {
  let made;
  return () => (made ??= make());
}

/** Gives the bytes damaged by these dice, and whole without any. */
function damageable(protocol, bytes, wanted = () => true) {
  const frames = PROTOCOLS[protocol].split(bytes).filter(wanted);
  return (dice) => (dice ? damagedFrames(protocol, frames, dice) : concatenate(frames.map(PROTOCOLS[protocol].wrap)));
}

function ephemerisFrames(ephemerides, { time, satellites }) {
  const store = new EphemerisStore();
  for (const ephemeris of ephemerides) store.add(ephemeris);
  const current = satellites.flatMap(({ satellite }) => store.best(satellite, time) ?? []);
  return concatenate(current.map((ephemeris) => frameOf(encodeEphemeris(ephemeris))));
}

/** These RINEX files name some signals more loosely than the receivers' own formats do. */
const EXACT_CODES = { '1C': '1C', '1X': '1C', '2X': '2L', '7X': '7Q', '2I': '2I', '7I': '7I' };

const exactlyNamed = ({ time, satellites }) => ({
  time,
  satellites: satellites.map(({ satellite, signals }) => ({
    satellite,
    signals: signals.map((signal) => ({ ...signal, code: EXACT_CODES[signal.code] })).filter(({ code }) => code),
  })),
});

function asRawx(epochs) {
  const encoder = new RawxEncoder();
  return concatenate(epochs.map((epoch) => encoder.encode(exactlyNamed(epoch))));
}

/** Two F9P, with the base's ephemerides and position in its stream. */
const santo = once(() => {
  const { base, rover, baseEcef, ephemerides } = santoDomingo();
  const opening = concatenate([positionFrame(baseEcef), ephemerisFrames(ephemerides, base[0])]);
  return { base: msmStream(base.slice(0, 10), (k) => (k % 4 ? [] : opening)), rover: rover.slice(0, 10) };
});

function santoRover(protocol, encode) {
  const receiver = damageable(protocol, encode(santo().rover));
  return (dice) => ({ ...solveBytes(receiver(dice), santo().base), truth: SANTO_DOMINGO_ROVER });
}

/** A receiver's own log, ephemerides and all, against its last epochs as a base that stands at `truth`. */
function ownLog(path, truth, { from = 0, to, date, types } = {}) {
  const protocol = path.split(/\d?\//)[0];
  const receiver = damageable(protocol, dataBytes(`samples/${path}`).subarray(from, to), ({ type }) =>
    types ? types.includes(type) : true,
  );
  const { epochs, ephemerides } = decodeGnss(receiver(), date);
  const base = msmStream(epochs.slice(-10), () => positionFrame(truth));
  const dating = date ? ephemerides.slice(0, 1) : [];
  return (dice) => ({ ...solveBytes(receiver(dice), base, { ephemerides: dating }), truth });
}

const paris = once(() => {
  const stations = readStations(dataBytes('paris/stations.csv'), 'stations').map((entry) => ({
    ...entry,
    antennaHeightM: entry.name === 'SMNE' ? 0.139 : 0,
  }));
  const epochsOf = (name) =>
    decodeGnss(dataBytes(`paris/${name.toLowerCase()}021v.18o`))
      .epochs.slice(0, 12)
      .map(({ time, satellites }) => ({
        time,
        satellites: satellites.filter(({ satellite }) => satellite[0] === 'G'),
      }));
  const [rover, ...observed] = ['mlvl', ...stations.map(({ name }) => name)].map(epochsOf);
  const ephemerides = readEphemerides([dataPath('paris/mlvl021v.18n')], () => undefined);
  const links = [
    damageable('rtcm', concatenate([ephemerisFrames(ephemerides, rover[0]), msmStream(observed[0])])),
    damageable('ubx', asRawx(observed[1])),
    damageable('sbf', concatenate(observed[2].map(asMeasEpoch))),
  ];
  return { stations, links, date: rover[0].time, rover: msmStream(rover) };
});

/** What a live network makes of three stations in three formats, of which the dice damage one. */
function parisStream(dice) {
  const { stations, links, date } = paris();
  const plan = { stations, inputs: { kind: 'streams', sources: [] }, options: {}, date, waitS: 2 };
  const network = new RunningNetwork(plan, { run: 1, originUnixMs: 0 });
  const hit = dice?.below(links.length);
  const streams = links.map((link, station) => link(station === hit ? dice : undefined));
  const replies = [0, 1, 2, 3, 4, 5].map((round) => {
    const part = (bytes) => bytes.subarray((round * bytes.length) / 4, ((round + 1) * bytes.length) / 4);
    const chunks = streams.map((bytes, station) => ({ station, bytes: part(bytes), atMs: 1000 * round }));
    return network.answer({ chunks, nowMs: 1000 * round, wants: 'instants' });
  });
  const { report } = network.answer({ chunks: [], nowMs: 6000, wants: 'report' });
  const bytes = concatenate(replies.flatMap(({ instants }) => instants.map((instant) => instant.bytes)));
  return { bytes, said: [report, replies.map(({ notices }) => notices)] };
}

const solveParis = (stream) => ({
  ...solveBytes(paris().rover, stream, { settings: { antennaHeightM: 0.075 } }),
  truth: PARIS_ROVER,
});

function clasRoverWith(protocol, bytes) {
  const [corrections, receiver] = [damageable(protocol, bytes), clasRover(CLAS_SECONDS, 4)];
  return (dice) => ({ ...solveWith(receiver, corrections(dice), {}, clasProducts()), truth: CLAS_TRUTH });
}

/**
 * By what is damaged. Each prepares its data, and gives a function from dice, or none, to `{ solutions, notices, truth }`.
 * The bases of the receivers' own logs stand where RTKLIB's single-point solution has them.
 */
export const DAMAGED_ROVERS = {
  'a rover in RXM-RAWX': () => santoRover('ubx', asRawx),
  'a rover in MSM7': () => santoRover('rtcm', msmStream),
  'a rover in MeasEpoch': () => santoRover('sbf', (epochs) => concatenate(epochs.map(exactlyNamed).map(asMeasEpoch))),
  'a base in RTCM'() {
    const [receiver, base] = [asRawx(santo().rover), damageable('rtcm', santo().base)];
    return (dice) => ({ ...solveBytes(receiver, base(dice)), truth: SANTO_DOMINGO_ROVER });
  },
  "an F9P's log": () =>
    ownLog('ubx/f9p-rawx-sfrbx-hiroshima.ubx', [-3551891, 3887798, 3586960], { types: [0x213, 0x215] }),
  "an old u-blox's log": () =>
    ownLog('ubx/rxm-raw-2008.ubx', [-3869315, 3436566, 3717368], { to: 70_000, types: [0x210, 0x211] }),
  "a Septentrio's log": () =>
    ownLog('sbf/measepoch-nav.sbf', [4021447, 332892, 4923055], {
      types: [4002, 4004, 4017, 4023, 4026, 4027, 4047, 4081, 5891],
    }),
  'a log in legacy RTCM': () =>
    ownLog('rtcm3/legacy-1004-1012.rtcm3', [-3869303, 3436577, 3717376], { to: 32_000, date: '2009-12-18' }),
  'a station of a live network': () => (dice) => {
    const { bytes, said } = parisStream(dice);
    return { ...solveParis(bytes), said };
  },
  'the correction stream'() {
    const stream = damageable('rtcm', parisStream().bytes);
    return (dice) => solveParis(stream(dice));
  },
  'CLAS in L6 frames': () => clasRoverWith('l6', concatenate(clasFrames(CLAS_SECONDS))),
  'CLAS in RTCM': () => clasRoverWith('rtcm', asRtcm(clasFrames(CLAS_SECONDS))),
};
