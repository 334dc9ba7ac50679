import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { programPath } from './needs';
import { startTrigpoint } from './programs';

export const ADDRESS = /http:\/\/127\.0\.0\.1:\d+\/\w+\//;

/** Starts `trigpoint serve`, and gives the program with its `address` and `call(name, input)`. */
export async function startServe(database, start = startTrigpoint) {
  const serve = start(['serve', '--db', database]);
  const [address] = await serve.printed(ADDRESS);
  const call = async (name, input) =>
    (await fetch(`${address}api/${name}`, { method: 'POST', body: JSON.stringify(input) })).json();
  return Object.assign(serve, { address, call });
}

/** A page in Debian's Chromium. The test fails if a script throws or the content security policy refuses anything. */
export async function openPage(address) {
  const browser = await chromium.launch({ executablePath: programPath('chromium') });
  const faults = [];
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  await page.goto(address);
  return page;
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const fill = (page, label, text) => page.getByLabel(label, { exact: true }).fill(text);

/** Waits until the large word is this one. */
export const statusIs = (page, word) =>
  page.getByRole('status', { name: 'Fix status' }).getByRole('heading', { name: word, exact: true }).waitFor();

/** Exports from the Points screen, as a user would. */
export async function exportFromScreen(page, format = 'Full CSV') {
  await press(page, 'Points');
  await press(page, 'Export…');
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, format)]);
  await press(page, 'Close');
  const text = readFileSync(await download.path(), 'utf8');
  const rows = format === 'Full CSV' ? parse(text, { columns: true, bom: true }) : undefined;
  return { fileName: download.suggestedFilename(), text, rows };
}
