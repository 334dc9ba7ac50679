import { fromEnu, localFrame, RAD_PER_DEG, toEcef, toGeodetic, type Geodetic } from '../gnss/geodesy';
import { fromCalendar, type GpsTime } from '../gnss/time';
import { add, type Vector3 } from '../gnss/vector';
import { Atmosphere, type IonosphereLevel } from './atmosphere';
import { constellation } from './constellation';
import { GRADES, SimulatedReceiver } from './receiver';
import type { GpsBand, SimulatedSystem } from './systems';

/** A place as seen from the rover. */
export interface Offset {
  readonly eastKm: number;
  readonly northKm: number;
}

export interface SceneOptions {
  readonly seed: number;
  /** When the rover is switched on. */
  readonly startTime: GpsTime;
  readonly ionosphere: IonosphereLevel;
  readonly systems: readonly SimulatedSystem[];
  /** How many stations to set on a square grid round the rover, or where each one is. */
  readonly stations: number | readonly Offset[];
  readonly stationSpacingKm: number;
  readonly stationBands: readonly GpsBand[];
  readonly roverBands: readonly GpsBand[];
  readonly roverGrade: keyof typeof GRADES;
}

/** After the experiment of Odijk, Teunissen and Zhang, section 4, and on its day, at a time with ten satellites up. */
export const DEFAULT_SCENE: SceneOptions = {
  seed: 2,
  startTime: fromCalendar(2010, 10, 23, 22, 15),
  ionosphere: 'quiet',
  systems: ['G'],
  stations: 4,
  stationSpacingKm: 60,
  stationBands: ['1', '2'],
  roverBands: ['1'],
  roverGrade: 'lowCost',
};

/** Bentley, in Perth. */
const ROVER_PLACE: Geodetic = { latitudeRad: -32.004 * RAD_PER_DEG, longitudeRad: 115.895 * RAD_PER_DEG, heightM: 24 };
/** The grid's middle, in spacings from the rover: inland, since the coast is near. */
const GRID_CENTRE = { east: 0.3, north: 0.15 } as const;

export interface Scene {
  readonly stations: readonly SimulatedReceiver[];
  readonly rover: SimulatedReceiver;
}

function grid(count: number, spacingKm: number): Offset[] {
  const columns = Math.ceil(Math.sqrt(count));
  const rows = Math.ceil(count / columns);
  return Array.from({ length: count }, (_, index) => ({
    eastKm: spacingKm * (GRID_CENTRE.east + (index % columns) - (columns - 1) / 2),
    northKm: spacingKm * (GRID_CENTRE.north + Math.floor(index / columns) - (rows - 1) / 2),
  }));
}

function onGround({ eastKm, northKm }: Offset, heightM: number): Vector3 {
  const levelEcef = fromEnu(localFrame(ROVER_PLACE), { east: eastKm * 1000, north: northKm * 1000, up: 0 });
  return toEcef({ ...toGeodetic(add(toEcef(ROVER_PLACE), levelEcef)), heightM });
}

/** Reference stations and a rover under one simulated sky. The same options give the same bytes. */
export function createScene(choices: Partial<SceneOptions> = {}): Scene {
  const options = { ...DEFAULT_SCENE, ...choices };
  const { seed, stations } = options;
  const offsets = typeof stations === 'number' ? grid(stations, options.stationSpacingKm) : stations;
  const satellites = constellation(seed, options.startTime, options.systems);
  const world = { seed, satellites, atmosphere: new Atmosphere(options.ionosphere, ROVER_PLACE, seed) };
  return {
    stations: offsets.map((offset, index) => {
      const markerEcef = onGround(offset, 20 + 70 * (index % 4));
      return new SimulatedReceiver(`SIM${index + 1}`, markerEcef, options.stationBands, GRADES.geodetic, world);
    }),
    rover: new SimulatedReceiver('ROVER', toEcef(ROVER_PLACE), options.roverBands, GRADES[options.roverGrade], world),
  };
}
