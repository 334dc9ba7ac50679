import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ArcRecorder } from '../analysis/arcs';
import { testBiasStability } from '../analysis/bias-stability';
import { networkReportPage } from '../analysis/network-report';
import { stabilityCsv } from '../analysis/stability-csv';
import { InputError } from '../formats/input-error';
import { refuseIfInput, writeWhole } from '../links/output-file';
import type { NetworkEpoch } from '../network/network';
import type { Station } from '../network/station';
import { say } from './terminal';

/** The folder of `network --report`. It is made before the run, so that a bad one is refused at once. */
export class ReportFolder {
  private readonly recorder = new ArcRecorder();
  private readonly warnings = new Set<string>();
  private readonly pagePath: string;
  private readonly csvPath: string;

  constructor(folder: string, inputs: readonly (string | undefined)[], correctionsPath: string) {
    this.pagePath = join(folder, 'index.html');
    this.csvPath = join(folder, 'bias-stability.csv');
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === 'EEXIST' || code === 'ENOTDIR' ? 'a file is in its place' : message;
      throw new InputError(`The folder ${folder} cannot be made for the report: ${cause}.`);
    }
    for (const path of [this.pagePath, this.csvPath]) {
      refuseIfInput(path, inputs);
      if (resolve(path) !== resolve(correctionsPath)) continue;
      throw new InputError(`${path} is a file of the report. Choose another name for --out.`);
    }
  }

  add(epoch: NetworkEpoch): void {
    this.recorder.add(epoch);
    for (const text of epoch.warnings) this.warnings.add(text);
  }

  write(stations: readonly Station[], closingWarnings: readonly string[]): void {
    const warnings = [...this.warnings, ...closingWarnings];
    const results = testBiasStability(this.recorder.arcs);
    writeWhole(this.csvPath, [stabilityCsv(results)]);
    writeWhole(this.pagePath, [networkReportPage({ stations, results, warnings })]);
    say(`Wrote ${this.pagePath} and ${this.csvPath}.`);
  }
}
