// The frames that corrections come in, and the published transformations between them. Figures are from the EPSG
// dataset, with coordinate frame rotations turned to the position vector convention.
import type { Bounds } from '../job';
import type { Helmert } from './helmert';

/** From ITRF2014, in millimetres, milliarc-seconds and parts per billion, and the same each year. */
export interface FrameLink {
  readonly source: string;
  readonly accuracyM: number;
  readonly epoch: number;
  readonly values: readonly number[];
  readonly rates: readonly number[];
}

export interface Frame {
  readonly name: string;
  /** Geographic systems that are this frame, or a national realisation of it. */
  readonly datums: readonly string[];
  /** Set for a frame that moves with one plate, so that its coordinates hold for any epoch. */
  readonly region?: Bounds;
  /** 'itself' for ITRF2014 and what is aligned with it. */
  readonly link?: FrameLink | 'itself';
}

const link = (source: string, accuracyM: number, epoch: number, values: number[], rates: number[]): FrameLink => ({
  source,
  accuracyM,
  epoch,
  values,
  rates,
});
const region = (southDeg: number, northDeg: number, westDeg: number, eastDeg: number): Bounds => ({
  southDeg,
  northDeg,
  westDeg,
  eastDeg,
});

const AUSTRALIA = region(-61, -8, 93, 174);
const AUSTRALIAN_PLATE = [0, 0, 0, -1.50379, -1.18346, -1.20716, 0];
const NAD83_VALUES = [1005.3, -1909.2, -541.6, -26.7814, 0.4203, -10.9321, 0.37];
const NAD83_RATES = [0.8, -0.6, -1.4, -0.0667, 0.7574, 0.0513, -0.07];

export const WGS84_FRAME: Frame = { name: 'WGS 84', datums: ['WGS 84', 'GCS_WGS_1984'] };

/**
 * The accuracies of ETRS89 and NAD83 are not EPSG's, which are zero by definition. They allow for national
 * realisations and for the movement within a plate, which these transformations leave out.
 */
export const FRAMES: readonly Frame[] = [
  {
    name: 'ITRF2020',
    datums: ['ITRF2020', 'IGS20'],
    link: link('EPSG:9991', 0.001, 2015, [1.4, 0.9, -1.4, 0, 0, 0, 0.42], [0, 0.1, -0.2, 0, 0, 0, 0]),
  },
  { name: 'ITRF2014', datums: ['ITRF2014', 'IGS14', 'IGb14'], link: 'itself' },
  {
    name: 'ITRF2008',
    datums: ['ITRF2008', 'IGS08', 'IGb08'],
    link: link('EPSG:7790', 0.01, 2010, [1.6, 1.9, 2.4, 0, 0, 0, -0.02], [0, 0, -0.1, 0, 0, 0, 0.03]),
  },
  WGS84_FRAME,
  {
    name: 'ETRS89',
    datums: [
      ...['ETRS89', 'GCS_ETRS_1989', 'ETRF89', 'ETRF2000', 'ETRF2000-PL', 'BGS2005', 'CHTRS95', 'EST97', 'HTRS96'],
      ...['IGM95', 'IRENET95', 'LKS92', 'LKS94', 'MOLDREF99', 'RDN2008', 'RGF93', 'RGF93 v1', 'RGF93 v2', 'RGF93 v2b'],
      ...['GCS_RGF_1993', 'Slovenia 1996', 'SRB_ETRS89', 'SREF98', 'SWEREF99'],
    ],
    region: region(32, 85, -17, 41),
    link: link(
      'EPSG:8405, to ETRF2000',
      0.1,
      2010,
      [54.7, 52.2, -74.1, 1.701, 10.29, -16.632, 2.12],
      [0.1, 0.1, -1.9, 0.081, 0.49, -0.792, 0.11],
    ),
  },
  {
    name: 'NAD83(2011)',
    datums: ['NAD83(2011)', 'GCS_NAD_1983_2011'],
    region: region(14, 75, 167, -63),
    link: link('EPSG:8970', 0.1, 2010, NAD83_VALUES, NAD83_RATES),
  },
  {
    name: 'NAD83(CSRS)',
    datums: ['NAD83(CSRS)', 'NAD83(CSRS)v7'],
    region: region(38, 87, -142, -40),
    link: link('EPSG:8265', 0.1, 2010, NAD83_VALUES, NAD83_RATES),
  },
  {
    name: 'GDA2020',
    datums: ['GDA2020'],
    region: AUSTRALIA,
    link: link('EPSG:8049', 0.03, 2020, [0, 0, 0, 0, 0, 0, 0], AUSTRALIAN_PLATE),
  },
  {
    name: 'GDA94',
    datums: ['GDA94', 'GCS_GDA_1994'],
    region: AUSTRALIA,
    link: link('EPSG:9682', 0.035, 2020, [-61.55, 10.87, 40.19, -39.4924, -32.7221, -32.8979, 9.994], AUSTRALIAN_PLATE),
  },
  { name: 'JGD2011', datums: ['JGD2011'], region: region(17, 47, 122, 158) },
  { name: 'NZGD2000', datums: ['NZGD2000', 'GCS_NZGD_2000'], region: region(-56, -25, 160, -171) },
  { name: 'SIRGAS 2000', datums: ['SIRGAS 2000'], region: region(-60, 33, -123, -25) },
];

/** Spelling apart, as in "GCS_GDA2020", "RGF93_v1" and "OSGB 1936". The plus of "CH1903+" is part of its name. */
export const datumKey = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^gcs_|[^a-z\d+]/g, '')
    .replace('osgb1936', 'osgb36');

const BY_DATUM = new Map(FRAMES.flatMap((frame) => frame.datums.map((datum) => [datumKey(datum), frame])));

export const frameNamed = (name = ''): Frame | undefined => BY_DATUM.get(datumKey(name));

export const helmertAt = ({ epoch, values, rates }: FrameLink, year: number): Helmert =>
  values.map((value, index) => (value + rates[index] * (year - epoch)) / 1000);
