// What a user does with a large job. Each step ends when its result is on the screen.
import { statSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { painted, press } from './browser';

export type Steps = Readonly<Record<string, () => Promise<unknown>>>;

const FORMATS = ['PNEZD', 'PENZD', 'Full CSV', 'DXF', 'LandXML', 'GeoJSON', 'KML', 'Report'];
const MOVES = 10;

const shows = (page: Page, text: string | RegExp): Promise<void> => page.getByText(text).first().waitFor();

/** Acts, and waits for the page to have the back end's answer to a call. */
async function answered(page: Page, call: string, act: () => Promise<unknown>): Promise<void> {
  const [response] = await Promise.all([page.waitForResponse(new RegExp(`/${call}$`)), act()]);
  await response.finished();
  await painted(page);
}

async function download(page: Page, button: string, path: string): Promise<void> {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  await file.saveAs(path);
  console.error(`${file.suggestedFilename()} has ${(statSync(path).size / 1e6).toFixed(1)} MB.`);
}

async function dragAbout(page: Page): Promise<void> {
  for (let move = 0; move < MOVES; move++) {
    await page.mouse.move(500, 400);
    await page.mouse.down();
    await page.mouse.move(move % 2 ? 400 : 600, 380, { steps: 5 });
    await page.mouse.up();
    await painted(page);
  }
}

async function pick(page: Page, label: string, name: string): Promise<void> {
  await page.getByRole('combobox', { name: label }).click();
  await page.getByRole('option').first().waitFor();
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
}

export const fieldSteps = (page: Page): Steps => ({
  'Open the plan': () => press(page, 'Plan').then(() => shows(page, /^[1-9][\d,]* points$/)),
  'Show all of it': () => press(page, 'All'),
  'Drag it about': () => dragAbout(page),
  'Zoom in': async () => {
    for (let step = 0; step < 4; step++) await press(page, 'Zoom in').then(() => painted(page));
  },
  'Pick a point by name': () => pick(page, 'From', 'P7919').then(() => shows(page, /Height \d/)),
  'Open Stake out': () => press(page, 'Stake out').then(() => shows(page, /design points staked/)),
  'Take the next design point': () => answered(page, 'aim', () => press(page, 'Next')),
  'Pick a design point by name': () => answered(page, 'aim', () => pick(page, 'Point to stake', 'D7919')),
  'Open Check': () => answered(page, 'describeShots', () => press(page, 'Check')),
  'Open Calibrate': () => press(page, 'Calibrate'),
  'Measure a point': async () => {
    await press(page, 'Live');
    await page.getByRole('status', { name: 'Fix status' }).getByRole('heading', { name: 'FIXED' }).waitFor();
    await answered(page, 'placeNews', () => page.keyboard.press('Enter'));
    await shows(page, / is saved/);
  },
});

export function tableSteps(page: Page): Steps {
  const table = (act: () => Promise<unknown>): Promise<void> => answered(page, 'pointTable', act);
  const sortBy = (name: RegExp): Promise<void> => page.getByRole('columnheader').getByRole('button', { name }).click();
  const search = (text: string): Promise<void> => table(() => page.getByLabel('Search', { exact: true }).fill(text));
  return {
    'Open the table': () => table(() => press(page, 'Points')),
    'Scroll, and turn ten pages': async () => {
      for (let move = 0; move < MOVES; move++) {
        await page.mouse.move(600, 400);
        await page.mouse.wheel(0, 3000);
        await table(() => press(page, 'Next'));
      }
    },
    'Sort by name': () => table(() => sortBy(/^(Name|Point)/)),
    'Sort by northing': () => table(() => sortBy(/^Northing/)),
    Search: () => search('p12'),
    'Search again': () => search(''),
  };
}

export const exportSteps = (page: Page, path: string, jobFile: string): Steps => ({
  'Open Export': () => answered(page, 'pointTable', () => press(page, 'Export…')),
  ...Object.fromEntries(FORMATS.map((format) => [`Export ${format}`, () => download(page, format, path)])),
  'Save the job file': () => press(page, 'Close').then(() => download(page, 'Save job file', jobFile)),
});

export const listSteps = (page: Page, list: string): Steps => ({
  'Open Job': () => answered(page, 'findKnownPoints', () => press(page, 'Job')),
  'Preview a list as long': () =>
    answered(page, 'previewPointList', () => page.getByLabel('Point list').setInputFiles(list)),
  'Import it': () =>
    answered(page, 'findKnownPoints', () => page.getByRole('button', { name: /^Import [\d,]+/ }).click()),
  'Search it': () => answered(page, 'findKnownPoints', () => page.getByLabel('Search control and').fill('L12')),
});

/** A running session refuses these. */
export const deskSteps = (page: Page, jobFile: string): Steps => ({
  'Open the table again': () => answered(page, 'pointTable', () => press(page, 'Points')),
  'Delete every point': async () => {
    await page.getByLabel('Select all').check();
    await answered(page, 'pointTable', () => press(page, 'Delete'));
  },
  'Undo that': () => answered(page, 'pointTable', () => press(page, 'Undo')),
  'Merge the job file': () => answered(page, 'importJobFile', () => page.getByLabel('Job file').setInputFiles(jobFile)),
});
