import type { SettingsChanges } from '../../app/api/job-fields';
import type { CoordinateSystem, GridFile, HeightModel, JobSettings, Tolerances } from '../../survey/job';
import { api } from '../api';
import { withUploaded } from '../transfer';

export const OWN_DATUM = 'system';

/** A job's settings while they are being chosen. */
export class JobDraft {
  system = $state.raw<CoordinateSystem>();
  unit = $state<JobSettings['unit']>('m');
  heightKind = $state<HeightModel['kind']>('ellipsoidal');
  geoid = $state.raw<GridFile>();
  frame = $state(OWN_DATUM);
  epoch = $state<number>();
  isEpochInvalid = $state<boolean>();
  shiftGrid = $state.raw<GridFile>();
  /** Each is undefined while its field is not a fitting number. */
  tolerances = $state<Partial<Record<keyof Tolerances, number>>>({});
  removesCalibration = $state(false);
  /** As the user gave it, if the system was changed. */
  private systemText = $state<string>();

  /** `job` is absent for a new one. */
  constructor(
    { system, unit, heights, frame, shiftGrid, tolerances }: JobSettings,
    readonly job?: string,
  ) {
    [this.system, this.unit, this.heightKind, this.shiftGrid] = [system, unit, heights.kind, shiftGrid];
    [this.frame, this.epoch, this.geoid] = [
      frame.name,
      frame.epoch,
      heights.kind === 'geoid' ? heights.file : undefined,
    ];
    this.tolerances = { ...tolerances };
  }

  /** Without the tolerances. Undefined while a geoid is wanted but not chosen. */
  get coordinates(): SettingsChanges | undefined {
    const { heightKind: kind, geoid } = this;
    const heights = kind === 'geoid' ? geoid && { kind, file: geoid } : { kind };
    const frame = { name: this.frame, epoch: this.epoch };
    const calibration = this.removesCalibration ? null : undefined;
    return (
      heights && {
        system: this.systemText,
        unit: this.unit,
        heights,
        frame,
        shiftGrid: this.shiftGrid ?? null,
        calibration,
      }
    );
  }

  /** Throws a sentence about what is missing. */
  complete(): SettingsChanges {
    const { horizontalM, verticalM, epochs, checkHorizontalM, checkVerticalM } = this.tolerances;
    if (!this.coordinates) throw new Error('Choose the geoid file, or another kind of height.');
    if (this.isEpochInvalid) throw new Error('The epoch has to be a year from 1980 to 2100, such as 2010.0.');
    if (!(horizontalM && verticalM && epochs && checkHorizontalM && checkVerticalM)) {
      const lengths =
        this.unit === 'm' ? 'whole millimetres from 1 to 10000' : 'feet from 0.004 to 32.808, to three decimals';
      throw new Error(`Tolerances have to be in ${lengths}, and the epochs a whole number from 1 to 3600.`);
    }
    const tolerances = { horizontalM, verticalM, epochs, checkHorizontalM, checkVerticalM };
    return { ...this.coordinates, tolerances };
  }

  readonly chooseSystem = async (text: string): Promise<void> => {
    const { system, unit, frame } = await api.findSystem({ text, job: this.job });
    [this.system, this.systemText, this.unit, this.frame] = [system, text, unit, frame.name];
  };

  async addGrid(kind: 'geoid' | 'shift', file: File): Promise<void> {
    const stored = await withUploaded([file], ([fileId]) => api.addGridFile({ fileId, kind }));
    if (kind === 'geoid') this.geoid = stored;
    else this.shiftGrid = stored;
  }
}
