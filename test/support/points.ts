import { fromCalendar } from '../../src/gnss/time';

// On the equator at longitude 0, up is +x, east is +y and north is +z, so expected values need no geodesy.
export const EQUATOR_M = 6_378_137;
export const NOON = fromCalendar(2024, 3, 13, 12);

export const positionAt = ({ east = 0, north = 0, up = 0 } = {}, sdM = { east: 0.003, north: 0.004, up: 0.01 }) => ({
  ecef: [EQUATOR_M + up, east, north],
  sdM,
  covarianceM2: { eastNorth: 1e-6, eastUp: 2e-6, northUp: -3e-6 },
});

export const solutionAt = (second, status = 'fixed', position = positionAt()) => ({
  time: NOON + second,
  status,
  position,
  satellites: [],
  ...(status !== 'fixed' && { reason: 'converging' }),
});

export const antennaWith = (up, east = 0, north = 0) => ({ name: 'TEST NONE', offsetM: { east, north, up } });

export const pointWith = (changes = {}, measured = {}) => ({
  id: 'the-point',
  name: 'P1',
  code: '',
  note: '',
  poleHeightM: 0,
  replaced: false,
  ...changes,
  measurement: {
    position: positionAt({ up: 12 }),
    status: 'fixed',
    epochs: 5,
    from: NOON,
    until: NOON + 4,
    sessionId: 'the-session',
    corrections: 'ntrip://caster.example.org:2101/NET',
    simulated: false,
    ...measured,
  },
});
