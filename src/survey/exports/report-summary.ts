import { markup, type Markup } from '../../formats/markup';
import type { Entry, Listing } from './listing';
import { toleranceWords } from './words';

/** The warnings and facts at the head of the report, gathered as the entries pass. */
export class Summary {
  private readonly counts = { measured: 0, flagged: 0, known: 0 };
  private readonly corrections = new Set<string>();
  private readonly antennas = new Set<string>();
  private readonly refusals = new Set<string>();
  private isSimulated = false;
  private firstOnGrid?: Entry;

  constructor(private readonly listing: Listing) {}

  add(entry: Entry): void {
    const { review, grid, marks } = entry;
    this.counts[review ? 'measured' : 'known']++;
    if (!review) return;
    if (review.flags.length > 0) this.counts.flagged++;
    this.corrections.add(review.point.measurement.corrections);
    this.antennas.add(review.point.antenna?.name ?? 'none, so heights include its offset');
    this.isSimulated ||= marks.includes('SIMULATED');
    if (grid.ok) this.firstOnGrid ??= entry;
    else if (this.listing.coordinates.settings.system)
      this.refusals.add(`Some points have no coordinates. ${grid.why}`);
  }

  markup(): Markup {
    const { counts, firstOnGrid } = this;
    const { coordinates, statement } = this.listing;
    const { settings, systemName, unit, heightKind } = coordinates;
    const factors = firstOnGrid?.place.ok ? coordinates.factorsAt(firstOnGrid.place.ecef) : undefined;
    const facts = {
      'Coordinate system': systemName,
      Unit: unit.name,
      Heights: `${heightKind}. ${statement.heights}`,
      'Frame of the corrections': statement.frame,
      Transformation: statement.transformation.join(' '),
      'Combined scale factor': factors?.ok && `${factors.combinedScale.toFixed(8)} at ${firstOnGrid?.name}`,
      Corrections: [...this.corrections].join('; '),
      Antenna: [...this.antennas].join('; '),
      Tolerances: toleranceWords(settings.tolerances, unit),
      Points: `${counts.measured} measured, ${counts.flagged} of them flagged; ${counts.known} control or design`,
    };
    const simulated = this.isSimulated ? ['SIMULATED DATA. Points marked so were not measured on the ground.'] : [];
    const warnings = new Set([...simulated, ...this.refusals, ...statement.warnings]);
    return markup`${[...warnings].map((text) => markup`<p class="warning">${text}</p>`)}
<dl>${Object.entries(facts).map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
  }
}
