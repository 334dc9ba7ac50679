import { markup, type Markup } from '../../formats/markup';
import type { LinearUnit } from '../coordinates/units';
import { gridOf, lengthText, type Entry, type Listing } from './listing';
import type { Passages } from './passage';

const imperial = (foot: string): Markup =>
  markup`<Imperial linearUnit="${foot}" areaUnit="squareFoot" volumeUnit="cubicYard" temperatureUnit="fahrenheit" pressureUnit="inHG"/>`;

const UNITS: Record<LinearUnit, Markup> = {
  m: markup`<Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="milliBars"/>`,
  ft: imperial('foot'),
  'us-ft': imperial('USSurveyFoot'),
};

function cgPoint(entry: Entry): Markup {
  const { northing, easting } = gridOf(entry);
  const values = [northing, easting, entry.height].filter((value) => value !== undefined).map(lengthText);
  const description = [entry.note, ...entry.marks].filter(Boolean).join(' ');
  return markup`
    <CgPoint name="${entry.name}" code="${entry.code}" desc="${description}">${values.join(' ')}</CgPoint>`;
}

/** LandXML 1.2. A name has to be unique within its group, so each kind of point has a group. */
export function* landXml({ job, coordinates, entries, unixMs, release }: Listing): Passages {
  const { settings, systemName, heightKind, description } = coordinates;
  // A program that read the code would take the numbers to be in the code's own unit and grid.
  const isAsRegistered = settings.unit === settings.system?.unit && !settings.calibration;
  const epsg = isAsRegistered && /^EPSG:(\d+)$/.exec(settings.system?.code ?? '')?.[1];
  const [date, time] = new Date(unixMs).toISOString().split(/[T.]/);
  const head = markup`<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="${date}" time="${time}">
  <Units>${UNITS[settings.unit]}</Units>
  <CoordinateSystem name="${systemName}" desc="${description}" verticalDatum="${heightKind}"${epsg && markup` epsgCode="${epsg}"`}/>
  <Project name="${job}"/>
  <Application name="Trigpoint" version="${release}"/>`;
  yield [0, head.text];
  const sections = new Map<Entry['kind'], number>();
  for (const entry of entries) {
    const section = sections.get(entry.kind) ?? sections.size + 1;
    if (!sections.has(entry.kind)) yield [section, `\n  <CgPoints name="${entry.kind}">`];
    sections.set(entry.kind, section);
    yield [section, cgPoint(entry).text];
  }
  for (const section of sections.values()) yield [section, '\n  </CgPoints>'];
  yield [sections.size + 1, '\n</LandXML>\n'];
}
