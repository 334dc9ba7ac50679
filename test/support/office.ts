// What office staff do on the Points and Sessions screens. Each helper returns once the screen shows the result.
import { join } from 'node:path';
import { fill, press } from './interface';

const pointTable = (page) => page.getByRole('table', { name: 'Points' });
const dialog = (page) => page.getByRole('dialog').last();
const pressInDialog = (page, name) => dialog(page).getByRole('button', { name, exact: true }).click();
const dialogClosed = (page) => page.getByRole('dialog').waitFor({ state: 'detached' });

/** The rows on the screen, each with its cells' text. Poll it: the table follows a change a moment later. */
export const tableRows = (page) =>
  pointTable(page)
    .locator('tbody tr')
    .evaluateAll((rows) =>
      rows.map((row) => {
        const cells = [...row.cells].slice(1).map((cell) => cell.textContent.replace(/\s+/g, ' ').trim());
        const [name, text, northing, easting, height, precision, pole, , flags] = cells;
        return { name, text, northing, easting, height, precision, pole, flags };
      }),
    );

/** Waits for the sentence under the table that says what was done last. */
export const toldOfChange = (page, words) => page.getByRole('status').filter({ hasText: words }).waitFor();

/** `fields` maps labels, such as 'Pole height (m)', to what is typed. */
export async function correctPoint(page, name, fields) {
  await press(page, `Correct ${name}`);
  for (const [label, text] of Object.entries(fields)) await fill(dialog(page), label, text);
  await pressInDialog(page, 'Save');
  await dialogClosed(page);
}

export async function selectPoints(page, names) {
  for (const name of names) await page.getByLabel(`Select ${name}`, { exact: true }).check();
}

export async function editSelected(page, fields) {
  await press(page, 'Edit…');
  for (const [label, text] of Object.entries(fields)) await fill(dialog(page), label, text);
  await pressInDialog(page, 'Save');
  await dialogClosed(page);
}

/** Saves the job that the Points screen shows into a folder, and gives the file's path. */
export async function saveJobFile(page, folder) {
  await press(page, 'Points');
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Save job file')]);
  const path = join(folder, download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** Gives what the dialog said: the summary and its notes, or the refusal. */
export async function importJobFile(page, path) {
  await press(page, 'Points');
  await page.getByLabel('Job file', { exact: true }).setInputFiles(path);
  await dialog(page).getByRole('button', { name: 'Close' }).waitFor();
  const said = await dialog(page).locator('.message').allInnerTexts();
  await pressInDialog(page, 'Close');
  await dialogClosed(page);
  return said.join('\n');
}

/** The newest session is 0. */
export async function openSession(page, index = 0) {
  await press(page, 'Sessions');
  await page.getByRole('button', { name: 'Open', exact: true }).nth(index).click();
  await page.getByRole('region', { name: 'Events' }).waitFor();
}

/** Solves the open session again, with files or with its own corrections. The dialog stays open on the outcome. */
export async function reprocessSession(page, { corrections, navigation, antex } = {}) {
  if ((await page.getByRole('dialog').count()) === 0) await press(page, 'Reprocess…');
  await page.getByLabel(corrections ? 'From a file' : 'Those received in the field').check();
  if (corrections) await page.getByLabel('Corrections file').setInputFiles(corrections);
  if (navigation) await page.getByLabel('Navigation files').setInputFiles(navigation);
  if (antex) await page.getByLabel('ANTEX file').setInputFiles(antex);
  await pressInDialog(page, 'Solve');
  await dialog(page).getByRole('button', { name: 'Discard' }).or(dialog(page).getByRole('alert')).waitFor();
}

export async function acceptReprocessing(page) {
  await dialog(page)
    .getByRole('button', { name: /^Accept \d/ })
    .click();
  await toldOfChange(page, 'Reprocessed');
}
