// What a surveyor does on the field screens, from the keyboard.
import { expect } from 'vitest';
import { statusIs } from './interface';

const navigation = (page, title) => page.getByRole('navigation').getByRole('button', { name: title, exact: true });

/** Opens a screen by its number key, with Alt so that it works from a field too. */
export async function goTo(page, title) {
  const button = navigation(page, title);
  await page.keyboard.press(`Alt+${await button.getAttribute('aria-keyshortcuts')}`);
  await button.and(page.locator('[aria-current=true]')).waitFor();
}

/** Makes "Try the demo" run this many times faster than life. */
export const hurryDemo = (page, speed = 8) =>
  page.route('**/api/startDemo', (route) => route.continue({ postData: JSON.stringify({ speed }) }));

/** Types a name into a point picker, and takes the first match. */
export async function choosePoint(page, label, name) {
  await page.getByRole('combobox', { name: label, exact: true }).fill(name);
  await page.getByRole('option', { selected: true }).getByText(name).waitFor();
  await page.keyboard.press('Enter');
}

/** Waits until the panel says this of the measurement. */
export const told = (page, words) => page.getByRole('status', { name: 'Measurement' }).getByText(words).waitFor();

export const nameIs = (page, name) =>
  expect.poll(() => page.getByLabel('Name', { exact: true }).inputValue(), { timeout: 60_000 }).toMatch(name);

/** Presses Enter once the position can be measured. */
export async function measure(page) {
  await statusIs(page, 'FIXED');
  await page.getByRole('button', { name: '(Enter)', disabled: false }).waitFor();
  await page.keyboard.press('Enter');
}

/** Measures under the name that is offered, and gives that name and what the panel then says. */
export async function measureAndSave(page) {
  const name = await page.getByLabel('Name', { exact: true }).inputValue();
  const saved = page.getByRole('status', { name: 'Measurement' }).getByText(`${name} is saved`);
  const refused = page.getByText('Nothing was measured. The position has stopped updating.');
  // On a loaded machine the position can go stale just as the key is pressed. A surveyor presses it again.
  do {
    await measure(page);
    await saved.or(refused).waitFor();
  } while (await refused.isVisible());
  await told(page, /1σ|tolerance/i);
  return { name, said: await page.getByRole('status', { name: 'Measurement' }).innerText() };
}

export async function checkOn(page, name) {
  await goTo(page, 'Check');
  await choosePoint(page, 'Known point', name);
  await nameIs(page, `${name}-CHK`);
  return measureAndSave(page);
}

export async function stakeOut(page, name) {
  await goTo(page, 'Stake out');
  await choosePoint(page, 'Point to stake', name);
  await nameIs(page, `${name}-STK`);
  return measureAndSave(page);
}

/** The number beside a label in a list of figures, without its unit. */
export async function figureOf(page, label) {
  const row = page.locator('dl > div', { has: page.getByText(label, { exact: true }) });
  return parseFloat(await row.locator('dd').first().innerText());
}
