import { buffer, createEmpty, extendCoordinate } from 'ol/extent';
import Feature from 'ol/Feature';
import { Circle, LineString, Point, type Geometry } from 'ol/geom';
import { defaults as defaultInteractions } from 'ol/interaction/defaults';
import VectorLayer from 'ol/layer/Vector';
import OlMap from 'ol/Map';
import Projection from 'ol/proj/Projection';
import VectorSource from 'ol/source/Vector';
import type Style from 'ol/style/Style';
import View from 'ol/View';
import type { NamedPlace } from '../../app/field/job-places';
import type { Place } from '../../survey/plane';
import { PlanStyles } from './plan-styles';
import { thinned } from './thinning';

/** What is drawn over the points. */
export interface Overlay {
  readonly rover?: { readonly place: Place; readonly tone: string; readonly isPresent: boolean };
  readonly chosen?: readonly Place[];
  /** Joins the chosen places. */
  readonly joined?: boolean;
  readonly goal?: { readonly place: Place; readonly toleranceM: number };
}

export interface PlanOptions {
  readonly southOriented: boolean;
  readonly onHidden: (count: number) => void;
  readonly onScale: (metresPerPx: number) => void;
  readonly onPick: (place: NamedPlace) => void;
  /** The user has moved the plan. */
  readonly onDrag: () => void;
}

const SQUARE_PX = 24;
const MARGIN_PX = 70;
const METRES_PER_PX = { finest: 0.001, first: 0.05, following: 0.5, coarsest: 50_000 } as const;

const xy = ({ eastingM, northingM }: Place): number[] => [eastingM, northingM];

function drawn(geometry: Geometry, style: Style | Style[], properties = {}): Feature {
  const feature = new Feature({ geometry, ...properties });
  feature.setStyle(style);
  return feature;
}

/** A job's grid in OpenLayers, in metres and with no background, so it needs no internet. */
export class PlanMap {
  private readonly styles = new PlanStyles();
  private readonly points = new VectorSource();
  private readonly overlay = new VectorSource();
  private readonly view: View;
  private readonly map: OlMap;
  private places: readonly NamedPlace[] = [];

  constructor(
    target: HTMLElement,
    private readonly options: PlanOptions,
  ) {
    this.view = new View({
      projection: new Projection({ code: 'job', units: 'm' }),
      center: [0, 0],
      resolution: METRES_PER_PX.first,
      minResolution: METRES_PER_PX.finest,
      maxResolution: METRES_PER_PX.coarsest,
      rotation: options.southOriented ? Math.PI : 0,
    });
    this.map = new OlMap({
      target,
      view: this.view,
      layers: [new VectorLayer({ source: this.points, declutter: true }), new VectorLayer({ source: this.overlay })],
      controls: [],
      interactions: defaultInteractions({ altShiftDragRotate: false, pinchRotate: false, doubleClickZoom: false }),
    });
    this.map.on('moveend', () => this.drawPoints());
    this.map.on('postrender', () => options.onScale(this.view.getResolution() ?? METRES_PER_PX.first));
    this.map.on('pointerdrag', options.onDrag);
    this.map.on('click', ({ pixel }) => {
      const found = this.map.forEachFeatureAtPixel(pixel, (feature) => feature.get('place'), { hitTolerance: 10 });
      if (found) options.onPick(found);
    });
  }

  /** Where several lie together, the first is drawn. */
  show(places: readonly NamedPlace[]): void {
    this.places = places;
    this.drawPoints();
  }

  draw({ rover, chosen = [], joined, goal }: Overlay): void {
    const { styles } = this;
    const features = chosen.map((place) => drawn(new Point(xy(place)), styles.chosen));
    if (joined && chosen.length > 1) features.push(drawn(new LineString(chosen.map(xy)), styles.line));
    if (goal) features.push(drawn(new Circle(xy(goal.place), goal.toleranceM), styles.tolerance));
    if (goal && rover) features.push(drawn(new LineString([xy(rover.place), xy(goal.place)]), styles.way));
    if (rover) features.push(drawn(new Point(xy(rover.place)), styles.rover(rover.tone, rover.isPresent)));
    this.overlay.clear(true);
    this.overlay.addFeatures(features);
  }

  fit(places: readonly Place[]): void {
    if (places.length === 0) return;
    const extent = createEmpty();
    for (const place of places) extendCoordinate(extent, xy(place));
    this.view.fit(buffer(extent, 1), { padding: [MARGIN_PX, 1.5 * MARGIN_PX, MARGIN_PX, MARGIN_PX] });
  }

  /** A job can be far wider than the ground that the surveyor wants to see around the rover. */
  zoomToFollow(): void {
    this.view.setResolution(Math.min(this.view.getResolution() ?? Infinity, METRES_PER_PX.following));
  }

  /** Moves only when the place nears an edge, so that the plan stands still while the surveyor reads it. */
  keepInView(place: Place): void {
    const [eastingM, northingM] = this.view.getCenter() ?? [];
    const reachM = this.reachPx * (this.view.getResolution() ?? 0);
    if (Math.hypot(place.eastingM - eastingM, place.northingM - northingM) > reachM) this.view.setCenter(xy(place));
  }

  /** Centres the goal, and zooms in by halves as the rover nears it. */
  closeIn(goal: Place, rover: Place, toleranceM: number): void {
    const awayM = Math.max(
      Math.hypot(goal.eastingM - rover.eastingM, goal.northingM - rover.northingM),
      4 * toleranceM,
    );
    this.view.setCenter(xy(goal));
    this.view.setResolution(2 ** Math.ceil(Math.log2(awayM / this.reachPx)));
  }

  zoom(steps: number): void {
    this.view.adjustZoom(steps);
  }

  close(): void {
    this.map.dispose();
  }

  private get reachPx(): number {
    return Math.max(40, Math.min(...(this.map.getSize() ?? [0])) / 2 - 30);
  }

  private drawPoints(): void {
    const squareM = SQUARE_PX * (this.view.getResolution() ?? 1);
    const { shown, hidden } = thinned(this.places, this.view.calculateExtent(this.map.getSize()), squareM);
    this.points.clear(true);
    this.points.addFeatures(shown.map((place) => drawn(new Point(xy(place)), this.styles.place(place), { place })));
    this.options.onHidden(hidden);
  }
}
