// Whole journeys in Chromium. SLUICE_COMMAND runs them on an installed package.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { folderWith, ROOT, sluice, xesOf } from '../../support/command.js';
import { describeWith, EXAMPLE, findProgram } from '../../support/installed.js';
import { serverIn } from '../../support/server.mjs';

const CHROMIUM = findProgram(process.env.CHROMIUM, 'chromium', 'chromium-browser', 'google-chrome');
const AXE = readFileSync(join(ROOT, 'node_modules/axe-core/axe.min.js'), 'utf8');
const CSV = Buffer.from(
  `Auftrag;Schritt;Datum
1;Prüfen;03/04/2024 09:00
1;Zahlen;05/04/2024 09:00
2;Prüfen;03/04/2024 10:00
2;Ablehnen;04/04/2024 10:00
3;Prüfen;06/04/2024 10:00
3;Zahlen;bald
`,
  'latin1',
);
const PLUGIN = `import { Analyser, Display, EventLog, Table, Type, View } from 'sluice-pm/sdk';
export class Counted { static typeId = 'test.Counted'; constructor(readonly activity, readonly cases) {} }
@Analyser({ id: 'count-cases', summary: 'Counts.', keywords: ['abacus'], inputs: { log: EventLog }, outputs: { counted: Counted }, params: { activity: Type.String() } })
export class Count { run({ log, activity }) {
  if (activity === 'z') throw new Error('no z here');
  return { counted: new Counted(activity, log.filterCases((each) => each.activities.includes(activity)).caseCount * 1) };
} }
@View({ id: 'counted-view', summary: 'Shows.', inputs: { counted: Counted }, params: { word: Type.String({ default: 'cases' }) } })
export class Show { run({ counted: { activity, cases }, word }) {
  const rowActions = [[{ label: 'Only these', step: 'filter-cases', args: { contains: [activity] } }]];
  return { view: new Display('Counted', [{ kind: 'table', table: new Table([{ result: cases + ' ' + word }]), rowActions }]) };
} }`;

describeWith(CHROMIUM)('the workbench', () => {
  let [browser, page, faults] = [undefined, undefined, []];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  async function open(files, ...args) {
    const folder = folderWith(files);
    const { address } = await serverIn(folder, ['ui', ...args], { SLUICE_TOKEN: '' });
    [page, faults] = [await browser.newPage({ viewport: { width: 1280, height: 800 } }), []];
    page.on('pageerror', (error) => faults.push(error.message)).on('dialog', () => faults.push('a script ran'));
    page.on('request', (request) => request.url().includes(new URL(address).host) || faults.push(request.url()));
    await page.goto(address);
    return folder;
  }
  const click = (name, role = 'button') => page.getByRole(role, { name }).first().click();
  const see = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
  const settled = () => page.locator('[aria-busy=false]').waitFor();
  const chain = () => page.getByLabel('The steps as a chain').inputValue();
  // Until the dialog has gone, the page behind it takes no keys.
  async function submit(name) {
    await click(name);
    await page.locator('dialog').waitFor({ state: 'detached' });
  }
  async function tab(name) {
    await click(new RegExp(`^${name}$`), 'tab');
    await page.getByRole('tab', { name, exact: true, selected: true }).first().waitFor();
    await settled();
  }
  async function checkAccess() {
    await page.evaluate(AXE);
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)).toEqual([]);
    }
  }

  test('from a semicolon CSV, through its preview and a filtered map, to a workflow that runs', async () => {
    const folder = await open({});
    await see('Drop a file here');
    await checkAccess();
    await page.locator('input[type=file]').setInputFiles({ name: 'aufträge.csv', mimeType: 'text/csv', buffer: CSV });
    await see(/order of day and month/);
    await page.getByLabel('Date format').fill('dd/MM/yyyy HH:mm');
    await page.keyboard.press('Tab');
    await see('Wed, 03 Apr 2024');
    expect(await page.locator('.preview tr', { hasText: '✗' }).innerText()).toMatch(/7\s+3\s+Zahlen\s+bald/);
    expect(await page.getByLabel('Separator').getAttribute('placeholder')).toBe(';');
    await checkAccess();
    await page.getByLabel('Skip bad rows').check();
    await submit(/^Read$/);
    await see('3 cases and 5 events');

    await page.locator('.node', { hasText: 'Ablehnen' }).focus();
    await page.keyboard.press('Enter');
    await checkAccess();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await see('2 cases and 3 events');
    await page.keyboard.press('Control+z');
    await see('3 cases and 5 events');
    await click('Redo');
    await page.reload();
    await see('2 cases and 3 events');

    await click('Export…');
    const [download] = await Promise.all([page.waitForEvent('download'), click(/^Workflow/)]);
    await download.saveAs(join(folder, 'workflow.yaml'));
    expect((await sluice(['run', 'workflow.yaml', '--json'], folder)).json.log1).toMatchObject({ cases: 2, events: 3 });
  });

  test('every tab of a log is accessible; a brush filters, and a slider leaves the nodes in place', async () => {
    await open({ 'log.xes': EXAMPLE }, 'log.xes');
    await settled();
    const places = () =>
      page.locator('.node > path').evaluateAll((paths) => paths.map((path) => path.getAttribute('d')));
    await page.getByRole('slider', { name: 'Paths' }).fill('100');
    await see(/ (\d+) of \1 paths/);
    const [before, edges] = [await places(), await page.locator('.edge').count()];
    await page.getByRole('slider', { name: 'Paths' }).fill('0');
    await page.waitForFunction((most) => document.querySelectorAll('.edge').length < most, edges);
    expect(await places()).toEqual(before);
    await page.getByLabel('Play the cases').check();
    await page.waitForFunction(() => document.querySelector('.tokens')?.getAttribute('d'));
    await click('Pause');
    for (const name of await page.locator('.views [role=tab]').allInnerTexts()) {
      await tab(name);
      expect(await page.locator('.failure').count()).toBe(0);
      await checkAccess();
    }
    await tab('Dotted chart');
    const { x, y } = await page.locator('canvas[data-drawn]').boundingBox();
    await page.mouse.move(x + 200, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 400, y + 100);
    await page.mouse.up();
    await click('Keep the events in this period', 'menuitem');
    await see('filter-events');
    expect(await chain()).toMatch(/filter-events from=\d{4}-\S+Z to=\d{4}-\S+Z$/);
  });

  test('the model follows its slider, and a deviation leads to its cases', async () => {
    await open({ 'log.xes': xesOf([...Array(20).fill('abc'), 'ac']) }, 'log.xes');
    await tab('Model');
    await click('Inductive miner');
    await see('20 of 21 cases fit');
    await page.getByRole('slider', { name: 'Noise' }).fill('0');
    await see('21 of 21 cases fit');
    await click('Undo');
    await page.locator('.node', { hasText: '1 skipped' }).click();
    await click('Show the cases in which it is skipped', 'menuitem');
    await page.getByRole('tab', { name: 'Cases', selected: true }).waitFor();
    await settled();
    expect(await page.locator('tbody td:first-child').allInnerTexts()).toEqual(['21']);
  });

  test("an outside plugin gets a form with choices, a view with controls, an action, its fault's place, and reloading", async () => {
    const folder = await open(
      { 'log.xes': xesOf(['ab', 'ab', 'ac']), 'mine.ts': PLUGIN },
      'log.xes',
      '--plugin',
      'mine.ts',
    );
    await settled();
    await click('Add a filter or a step');
    await page.getByLabel('Search the steps').fill('abacus');
    await see('Counts.');
    await checkAccess();
    await page.keyboard.press('Enter');
    await page.getByLabel('Activity *').fill('z');
    expect(await page.locator('dialog datalist option').evaluateAll((all) => all.map(({ value }) => value))).toEqual([
      'a',
      'b',
      'c',
    ]);
    await submit(/^Run$/);
    await see(/no z here \(at mine\.ts:5\)/);
    await checkAccess();
    await click('Change the step…');
    await page.getByLabel('Activity *').fill('b');
    await submit('Apply');
    await page.getByRole('cell', { name: '2 cases' }).waitFor();
    await page.getByLabel('Word').fill('orders');
    await page.keyboard.press('Enter');
    await page.getByRole('cell', { name: '2 orders' }).click();
    await click('Only these', 'menuitem');
    await see('filter-cases');
    expect(await chain()).toBe('read log.xes | filter-cases contains=b | count-cases activity=b');

    writeFileSync(join(folder, 'mine.ts'), PLUGIN.replace('* 1', '* ('));
    await see(/mine\.ts, line 6/);
    writeFileSync(join(folder, 'mine.ts'), PLUGIN.replace('* 1', '* 100'));
    await see('200 orders');
  });

  test('two tabs show different objects, each undoes its own, Back returns, and a changed file is told', async () => {
    const folder = await open({ 'a.xes': xesOf(['ab', 'ac']), 'b.xes': xesOf(['xy', 'xy', 'xz']) }, 'a.xes', 'b.xes');
    await see('3 cases and 6 events');
    const [first, second] = [page, await browser.newPage()];
    await second.goto(`${first.url()}&token=${await first.evaluate(() => sessionStorage.getItem('sluice-token'))}`);
    await click(/^a\.xes/);
    await page.locator('.node', { hasText: 'b' }).click();
    await click(/^Remove the cases with this activity/, 'menuitem');
    await see(/1 cases? and 2 events/);
    page = second;
    await page.locator('.node', { hasText: 'z' }).click();
    await click(/^Remove the cases with this activity/, 'menuitem');
    await see('2 cases and 4 events');
    page = first;
    await page.keyboard.press('Control+z');
    await see('2 cases and 4 events');
    expect(await chain()).toMatch(/^read a\.xes \| read b\.xes \| filter-cases/);
    await tab('Variants');
    await page.goBack();
    await page.getByRole('tab', { name: 'Map', selected: true }).waitFor();
    writeFileSync(join(folder, 'a.xes'), xesOf(['ab', 'ab', 'ab', 'ab']));
    await see('a.xes changed on disk');
    await see('4 cases and 8 events');
    await second.close();
  });

  test("a package's component draws in the workbench, where it offers actions, and in the report", async () => {
    const folder = await open(
      { 'log.xes': xesOf(['ab', 'ac']) },
      'log.xes',
      '--plugin',
      join(ROOT, 'test/fixtures/plugins/gauge.ts'),
    );
    await tab('Gauge');
    await click('gauge at 2');
    await click('Only with b', 'menuitem');
    await see('gauge at 1');
    await click('Export…');
    const [download] = await Promise.all([page.waitForEvent('download'), click(/^Report/)]);
    await download.saveAs(join(folder, 'report.html'));
    const report = await browser.newPage();
    await report.goto(`file://${join(folder, 'report.html')}`);
    await report.getByRole('button', { name: 'gauge at 1' }).waitFor();
    await report.close();
  });

  test("users' text stays text, and a log that a filter has emptied says so", async () => {
    const name = '"><img src=x onerror=alert(1)></script>';
    await open({ 'log.xes': xesOf([[name, 'b']]) }, 'log.xes');
    for (const title of ['Variants', 'Timeline', 'Dotted chart', 'Overview', 'Map']) {
      await tab(title);
      expect([await page.locator('.picture img').count(), await page.locator('.picture').textContent()]).toEqual([
        0,
        expect.stringContaining(name),
      ]);
    }
    await page.locator('.node', { hasText: 'onerror' }).click();
    await click('Remove the cases with this activity', 'menuitem');
    await see('This log has no events');
  });
});
