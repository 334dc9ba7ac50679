import type { UnitDetails } from '../../survey/coordinates/units';

const SHORTEST_PX = 70;

/** The shortest round length that can be read. It is in the job's own unit, where OpenLayers' bar turns to inches. */
export function scaleBar(metresPerPx: number, { metres, symbol }: UnitDetails): { label: string; widthPx: number } {
  const shortest = (SHORTEST_PX * metresPerPx) / metres;
  const power = 10 ** Math.floor(Math.log10(shortest));
  const length = power * ([1, 2, 5].find((digit) => digit * power >= shortest) ?? 10);
  return { label: `${Number(length.toPrecision(1))} ${symbol}`, widthPx: (length * metres) / metresPerPx };
}
