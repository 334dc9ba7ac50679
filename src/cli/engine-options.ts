import { InvalidArgumentError, Option, type Command } from 'commander';
import { isSystem, type System } from '../gnss/signals';
import { readAntennas, readClasGrid, readEphemerides, readOceanLoading } from '../links/files';
import { DEFAULT_SETTINGS, type RoverProducts, type RoverSettings } from '../rover/settings';
import { couldBe } from '../gnss/antenna-setup';
import { numberBetween, repeated } from './arguments';
import { warn } from './terminal';

export interface EngineFlags extends Pick<RoverSettings, 'mode' | 'motion' | 'bands' | 'systems'> {
  readonly antenna?: string;
  readonly antennaHeight?: number;
  readonly nav?: readonly string[];
  readonly antex?: string;
  readonly blq?: string;
  readonly clasGrid?: string;
}

export function parseSystems(text: string): System[] {
  const letters = [...new Set(text.toUpperCase().replace(/[\s,]/g, ''))];
  const systems = letters.filter(isSystem).filter((letter) => 'GRECJ'.includes(letter));
  if (systems.length === 0 || systems.length < letters.length) {
    throw new InvalidArgumentError('It must be letters out of GRECJ.');
  }
  return systems;
}

export function addEngineOptions(command: Command): Command {
  const choice = (flags: string, help: string, choices: string[], usual: string): Option =>
    new Option(flags, help).choices(choices).default(usual);
  const { mode, motion, bands } = DEFAULT_SETTINGS;
  return command
    .addOption(choice('--mode <mode>', 'ppp solves each epoch alone, without phase biases', ['ppp-rtk', 'ppp'], mode))
    .addOption(choice('--motion <motion>', 'whether the antenna may move', ['kinematic', 'static'], motion))
    .addOption(choice('--bands <bands>', 'L1 is the first band of each system', ['all', 'L1'], bands))
    .option('--systems <letters>', 'out of GRECJ (default: all that can be used)', parseSystems)
    .option('--antenna <type>', "the rover antenna's ANTEX type (default: from the RINEX header)")
    .option(
      '--antenna-height <metres>',
      'from the mark up to the antenna reference point (default: from the RINEX header, else 0)',
      numberBetween(-100, 100, 'a height in metres, such as 1.8'),
    )
    .option(
      '--nav <file>',
      'broadcast ephemerides, where neither the receiver nor the corrections have them; may be repeated',
      repeated,
    )
    .option('--antex <file>', 'antenna calibrations')
    .option('--blq <file>', 'ocean loading, used where the corrections say that it is applied')
    .option('--clas-grid <file>', 'for CLAS corrections: the grid definition, data/clas_grid.def in CLASLIB');
}

/**
 * `only` is for corrections that are known to be no base's, whose antenna could be any. It has what the receiver's
 * file says of its own, and saves reading every calibration.
 */
export function engineSetup(
  flags: EngineFlags,
  only?: { readonly antennaType?: string },
): { settings: RoverSettings; products: RoverProducts } {
  const { mode, motion, bands, systems, antenna: antennaType, antennaHeight: antennaHeightM, antex, blq } = flags;
  const type = only && (antennaType ?? only.antennaType);
  const wanted = (entry: string, satellite?: string): boolean =>
    !satellite && (type === undefined || couldBe(entry, type));
  return {
    settings: { mode, motion, bands, systems, antennaType, antennaHeightM },
    products: {
      ephemerides: readEphemerides(flags.nav ?? [], warn),
      antennas: antex === undefined ? [] : readAntennas(antex, { wanted, warn }),
      loading: blq === undefined ? undefined : readOceanLoading(blq, warn),
      clasGrid: flags.clasGrid === undefined ? undefined : readClasGrid(flags.clasGrid),
    },
  };
}
