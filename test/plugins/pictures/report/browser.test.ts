import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { folderWith, sluice, xesOf } from '../../../support/command.js';
import { describeWith, EXAMPLE, findProgram } from '../../../support/installed.js';

const CHROMIUM = findProgram(process.env.CHROMIUM, 'chromium', 'google-chrome');
const MARKUP = ['</script><script>alert(1)</script>', '<img src=x onerror=alert(2)>', `"a" & 'b' \\N &amp;`, '<!--'];

describeWith(CHROMIUM)('a report in Chromium', () => {
  let browser = null;
  let orders = '';

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM });
    orders = await reportOf(EXAMPLE, 'inductive-miner noise=0.2 | align');
  });
  afterAll(() => browser?.close());

  async function reportOf(log, steps) {
    const folder = folderWith({ 'log.xes': log });
    expect(await sluice(['run', `read log.xes | ${steps} | write report.html`], folder)).toMatchObject({ status: 0 });
    return pathToFileURL(join(folder, 'report.html')).href;
  }

  /** `trouble` collects errors, dialogs and requests for anything but the page. */
  async function open(url, options = {}) {
    const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 }, ...options });
    const trouble = [];
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => trouble.push(message.text()));
    page.on('dialog', (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
    page.on('request', (request) => request.url() === url || trouble.push(request.url()));
    await page.goto(url);
    return {
      page,
      trouble,
      block: (title) => page.locator('.block', { has: page.locator(`> h3:text-is("${title}")`) }),
    };
  }

  const column = (table, number) => table.locator(`tbody td:nth-child(${number})`).allTextContents();

  test('it opens offline, with the chain, the figures and the drawings', async () => {
    const { page, trouble } = await open(orders);
    expect(await page.locator('.chain').textContent()).toBe(
      'read log.xes | inductive-miner noise=0.2 | align | write report.html',
    );
    expect(await page.locator('.figures > div').allTextContents()).toEqual(
      expect.arrayContaining(['Cases200', 'Events1,555']),
    );
    // The process map, the tree, the deviations and the times.
    expect(await page.locator('.canvas:visible').count()).toBe(4);
    expect(trouble).toEqual([]);
  });

  test('a table sorts, filters and pages', async () => {
    const table = (await open(orders)).block('Variants');
    await table.getByRole('button', { name: 'Events' }).click();
    const lengths = (await column(table, 4)).map(Number);
    expect(lengths).toEqual([...lengths].sort((a, b) => b - a));
    await table.getByRole('button', { name: 'Next rows' }).click();
    expect(Number((await column(table, 4))[0])).toBeLessThanOrEqual(lengths.at(-1));
    await table.getByRole('searchbox').fill('reject');
    const rows = await column(table, 5);
    expect([rows.length > 0, rows.every((row) => row.includes('Reject order'))]).toEqual([true, true]);
  });

  test('a drawing zooms, pans and fits again', async () => {
    const { page, block } = await open(orders);
    const model = block('The model, with its deviations');
    const node = model.locator('.node:visible', { hasText: 'Pick goods' });
    await model.scrollIntoViewIfNeeded();
    const fitted = await node.boundingBox();
    await model.getByRole('button', { name: 'Zoom in' }).click();
    const zoomed = await node.boundingBox();
    expect(zoomed.width / fitted.width).toBeCloseTo(1.5, 1);
    await model.locator('.canvas:visible').hover();
    const canvas = await model.locator('.canvas:visible').boundingBox();
    await page.mouse.down();
    await page.mouse.move(canvas.x + canvas.width / 2 + 80, canvas.y + canvas.height / 2);
    await page.mouse.up();
    expect((await node.boundingBox()).x - zoomed.x).toBeCloseTo(80, -1);
    await model.getByRole('button', { name: 'Fit', exact: true }).click();
    expect((await node.boundingBox()).x).toBeCloseTo(fitted.x, 0);
  });

  test('choosing a transition lists the variants that deviate there, marked by symbols', async () => {
    const { block } = await open(orders);
    await block('The model, with its deviations').locator('.node:visible', { hasText: 'Pick goods' }).click();
    const rows = await block('The alignment of each variant').locator('tbody tr').allTextContents();
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.filter((row) => !/[−+] ?Pick goods/.test(row))).toEqual([]);
  });

  test.each(['light', 'dark'])('text has a contrast of 4.5 or more in %s', async (colorScheme) => {
    const { page } = await open(orders, { colorScheme });
    const { worst, ground } = await page.evaluate(() => {
      const linear = (part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
      const luminance = (colour) => {
        const [red, green, blue] = colour.match(/[\d.]+/g).map((part) => linear(part / 255));
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
      };
      const behind = (element) => {
        const colour = getComputedStyle(element).backgroundColor;
        return colour === 'rgba(0, 0, 0, 0)' ? behind(element.parentElement) : colour;
      };
      const pairs = [
        ...[...document.querySelectorAll('td, dt, dd, .chip, .caption, nav a, th button')].map((element) => [
          getComputedStyle(element).color,
          behind(element),
        ]),
        ...[...document.querySelectorAll('.node.box')].map((node) =>
          ['text', 'path'].map((part) => getComputedStyle(node.querySelector(part)).fill),
        ),
      ];
      const ratios = pairs.map(([text, fill]) => luminance(text) / luminance(fill));
      return {
        worst: Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio))),
        ground: luminance(behind(document.body)),
      };
    });
    expect(worst).toBeGreaterThanOrEqual(4.5);
    expect(ground > 0.5).toBe(colorScheme === 'light');
  });

  test('markup in activity names stays text, in tables and in drawings', async () => {
    const { page, trouble, block } = await open(
      await reportOf(xesOf([MARKUP, MARKUP.slice(1)]), 'inductive-miner | align'),
    );
    expect(await block('Variants').locator('tbody tr:first-child .chip').allTextContents()).toEqual(MARKUP);
    const drawn = (await block('Process map').locator('.canvas:visible text').allTextContents()).join('');
    for (const name of MARKUP) expect(drawn.replace(/\s/g, '')).toContain(name.replace(/\s/g, ''));
    expect([await page.locator('img').count(), trouble]).toEqual([0, []]);
  });

  test('thousands of variants put one page of rows in the document, and all can be found', async () => {
    const traces = Array.from({ length: 4400 }, (_, index) =>
      [...index.toString(4).padStart(7, '0')].map((digit) => `step ${digit}`),
    );
    const { page, block } = await open(await reportOf(xesOf([...traces, ['needle']]), 'inductive-miner | align'));
    const rows = await page.locator('tbody').evaluateAll((bodies) => bodies.map((body) => body.rows.length));
    expect(Math.max(...rows)).toBe(10);
    await block('Variants').getByRole('searchbox').fill('needle');
    expect(await block('Variants').getByRole('status').textContent()).toBe('1–1 of 1 (from 4,401)');
  });

  test.each([
    ['an empty log', []],
    ['an empty case', ['', 'a']],
  ])('%s gives a report without a fault', async (_, traces) => {
    const { page, trouble } = await open(await reportOf(xesOf(traces), 'inductive-miner | align'));
    expect(await page.locator('main').innerText()).not.toMatch(/NaN|undefined|null/);
    expect([await page.locator('section').count(), trouble]).toEqual([4, []]);
  });

  test('a sweep is a table and a chart', async () => {
    const { page, block } = await open(await reportOf(EXAMPLE, 'inductive-miner noise={0,0.2,0.4} | align'));
    expect(await column(page.locator('section', { has: page.locator('h2', { hasText: 'Sweep' }) }), 1)).toEqual([
      '0',
      '0.2',
      '0.4',
    ]);
    expect(await block('fitness by noise').locator('svg').count()).toBeGreaterThan(0);
  });
});
