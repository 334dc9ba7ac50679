import type { Command } from 'commander';
import { LINEAR_UNITS } from '../survey/coordinates/units';
import { choice, numberBetween, parseJobName } from './arguments';
import type { ImportFlags } from './import-points';

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('add control or design points to a job, from a list in its system and unit')
    .argument('<points>', 'the list: name, northing and easting in either order, height, description')
    .requiredOption('--db <file>', 'the database')
    .requiredOption('--job <name>', 'the job', parseJobName)
    .addOption(
      choice('--format <order>', 'the order of the columns, unless a header names them', [
        'pnezd',
        'penzd',
      ]).makeOptionMandatory(),
    )
    .option('--crs <system>', 'create the job in this system: an EPSG code, a name, WKT, a PROJ string or a .prj file')
    .addOption(choice('--unit <unit>', "the new job's unit, if not its system's", LINEAR_UNITS))
    .option('--heights <model>', "the new job's heights: ellipsoidal (the default), egm96, or a GTX or GeoTIFF geoid")
    .option('--frame <name>', "the frame of the new job's corrections, such as ITRF2020 or ETRS89")
    .option('--epoch <year>', 'the epoch of that frame', numberBetween(1980, 2100, 'a year such as 2010.0'))
    .option('--shift-grid <file>', "an NTv2 grid between that frame and the system's datum")
    .addOption(choice('--kind <kind>', 'what the points are', ['control', 'design']).default('control'))
    .option('--replace', 'let points take the place of different ones of the same names')
    .option('--encoding <name>', 'of a list that is not Unicode, such as windows-1250')
    .addOption(
      choice('--separator <name>', 'where the list does not show it', ['comma', 'semicolon', 'tab', 'bar', 'space']),
    )
    .addOption(choice('--decimal <mark>', 'where the list does not show it', ['point', 'comma']))
    .action(async (path: string, flags: ImportFlags) => (await import('./import-points')).importPoints(path, flags));
}
