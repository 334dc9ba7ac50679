import type { Page } from 'playwright-core';
import { InputError } from '../src/formats/input-error';
import { programPath } from './measuring';

export function chromiumPath(): string {
  const path = programPath('chromium');
  if (!path) throw new InputError('This benchmark needs the program chromium on the PATH.');
  return path;
}

/** Shows the interface in a laptop's window for as long as `use` takes. */
export async function withPage<Result>(address: string, use: (page: Page) => Promise<Result>): Promise<Result> {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.setDefaultTimeout(300_000);
    await page.goto(address);
    return await use(page);
  } finally {
    await browser.close();
  }
}

export const press = (page: Page, name: string): Promise<void> =>
  page.getByRole('button', { name, exact: true }).click();

/** Settles once what the page has now is on the screen. */
export const painted = (page: Page): Promise<void> =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))');
