// Drives the workbench in Chromium. `page` is the tab in use.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { folderWith, ROOT } from './command.js';
import { describeWith, findProgram } from './installed.js';
import { serverIn } from './server.mjs';

const CHROMIUM = findProgram(process.env.CHROMIUM, 'chromium', 'chromium-browser', 'google-chrome');
const AXE = readFileSync(join(ROOT, 'node_modules/axe-core/axe.min.js'), 'utf8');

export let [browser, page, server] = [undefined, undefined, undefined];
let faults = [];

export function inChromium(name, tests) {
  describeWith(CHROMIUM)(name, () => {
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath: CHROMIUM });
    });
    afterAll(() => browser?.close());
    afterEach(async () => {
      await page.context().close();
      expect(faults).toEqual([]);
    });

    tests();
  });
}

export function turnTo(other) {
  page = other;
}

export async function open(files, ...args) {
  const folder = folderWith(files);
  server = await serverIn(folder, ['ui', ...args], { SLUICE_TOKEN: '' });
  const { address } = server;
  [page, faults] = [await (await browser.newContext({ viewport: { width: 1280, height: 800 } })).newPage(), []];
  page.on('pageerror', (error) => faults.push(error.message)).on('dialog', () => faults.push('a script ran'));
  page.on('request', (request) => request.url().includes(new URL(address).host) || faults.push(request.url()));
  await page.goto(address);
  return folder;
}
export const click = (name, role = 'button') => page.getByRole(role, { name }).first().click();
export const see = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
export const settled = () => page.locator('[aria-busy=false]').waitFor();
export const chain = () => page.getByLabel('The steps as a chain').inputValue();
// Until the dialog has gone, the page behind it takes no keys.
export async function submit(name) {
  await click(name);
  await page.locator('dialog').waitFor({ state: 'detached' });
}
export async function tab(name) {
  await click(new RegExp(`^${name}$`), 'tab');
  await page.getByRole('tab', { name, exact: true, selected: true }).first().waitFor();
  await settled();
}
export async function checkAccess() {
  await page.evaluate(AXE);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)).toEqual([]);
  }
}
