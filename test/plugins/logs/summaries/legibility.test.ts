// In Chromium, in a window 1,280 by 800: a map opens whole, with no label under 11 pixels and none struck through.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { seededRandom } from 'sluice-pm/sdk';
import { folderWith, sluice } from '../../../support/command.js';
import { describeWith, findProgram } from '../../../support/installed.js';
import { measureDrawing } from '../../../support/legibility.mjs';
import { seeds } from '../../../support/models.js';
import { serverIn } from '../../../support/server.mjs';

const CHROMIUM = findProgram(process.env.CHROMIUM, 'chromium', 'chromium-browser', 'google-chrome');

/** Cases walk through some activities by one of the `moves` at a time. In odd ones, some waits are longer. */
function walks(activities, name, moves) {
  const random = seededRandom(activities);
  const rows = seeds(800).flatMap((index) => {
    const events = [];
    for (let at = 0, hours = index; at < activities; ) {
      hours += random() * (index % 2 && at % 4 === 0 ? 90 : 9);
      events.push(
        `${index},${name(at)},${new Date(Date.UTC(2024, 0, 1) + hours * 3_600_000).toISOString()},${index % 2}`,
      );
      at = Math.max(0, at + moves[Math.floor(random() * moves.length)]);
    }
    return events;
  });
  return `case,activity,time,case:odd\n${rows.join('\n')}\n`;
}

const LOGS = {
  'a long chain with loops': walks(24, (at) => `W_COMPLETE_REQUEST_${at}`, [1, 1, 1, 1, 1, 0, 0, 2]),
  'long names and ways back': walks(27, (at) => `T${at} Determine necessity of stop advice`, [1, 1, 1, 2, 3, -2]),
  'few activities with many paths': walks(9, (at) => `Step ${at}`, [1, 1, 2, 3, 4, -1, 0]),
  '400 activities': walks(400, (at) => `Step ${at} of the permit`, [1, 1, 1, 2, 3, -2, 7, 31, 53]),
};

describeWith(CHROMIUM)('a map opens whole and legible', () => {
  let [browser, page] = [undefined, undefined];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  });
  afterEach(() => page.close());

  async function expectLegible(canvas = page.locator('.canvas:visible').first()) {
    await canvas.locator('.edge text[transform]').first().waitFor();
    // A drawing is fitted in the frame after its canvas gets a size.
    await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))');
    const { pixels, nodes, labels, crowded, faults } = await canvas.evaluate(measureDrawing);
    expect(faults).toEqual({ cutOff: 0, struck: [], overlapping: [], overflowing: [], covered: [], withoutDetails: 0 });
    expect(pixels).toBeGreaterThanOrEqual(11);
    // Legibility must not come from leaving everything out.
    expect(nodes).toBeGreaterThanOrEqual(9);
    expect(crowded).toBeLessThanOrEqual(labels / 4);
  }
  async function report(csv, steps) {
    const folder = folderWith({ 'l.csv': csv });
    await sluice(['run', ['read l.csv', ...steps, 'write l.html'].join(' | ')], folder);
    await page.goto(pathToFileURL(join(folder, 'l.html')).href);
  }

  test.each(Object.keys(LOGS))('in the workbench, on %s', async (name) => {
    const folder = folderWith({ 'l.csv': LOGS[name] });
    await sluice(['run', 'read l.csv | write l.slog'], folder);
    const server = await serverIn(folder, ['ui', 'l.slog'], { SLUICE_TOKEN: '' });
    await page.goto(server.address);
    await expectLegible();
    await page.getByText(/Drawn: \d+ of \d+ activities, \d+ of \d+ paths/).waitFor();
    await page.getByText(/^waiting$/i).click();
    await page.getByText('Thicker paths').waitFor();
    await expectLegible();
    await server.stop();
  });

  test.each(Object.keys(LOGS))('in a report, on %s', async (name) => {
    await report(LOGS[name], []);
    await expectLegible();
    await page.getByRole('tab', { name: 'Time', exact: true }).click();
    await expectLegible();
  });

  test.each(['difference', 'side by side'])('for two groups, as %s', async (draw) => {
    await report(LOGS['a long chain with loops'], [
      'compare-logs by=odd',
      `comparison-map draw='${draw}' show=waiting`,
    ]);
    await expectLegible(page.locator('.canvas:visible').last());
  });
});
