// Whole journeys in Chromium. SLUICE_COMMAND runs them on an installed package.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, sluice, xesOf } from '../../support/command.js';
import { EXAMPLE } from '../../support/installed.js';
import {
  browser,
  chain,
  checkAccess,
  click,
  inChromium,
  open,
  page,
  see,
  settled,
  submit,
  tab,
  turnTo,
} from '../../support/journey.js';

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

inChromium('the workbench', () => {
  test('from a semicolon CSV, through its preview and a filtered map, to a workflow that runs', async () => {
    const folder = await open({});
    await see('Drop a file here');
    await checkAccess();
    await page.locator('input[type=file]').setInputFiles({ name: 'aufträge.csv', mimeType: 'text/csv', buffer: CSV });
    await see(/order of day and month/);
    await page.getByLabel('Date format').selectOption('Type another…');
    await page.getByLabel('Date format').fill('dd/MM/yyyy HH:mm');
    await page.keyboard.press('Tab');
    await see('Wed, 03 Apr 2024');
    expect(await page.locator('.preview tr', { hasText: '✗' }).innerText()).toMatch(/7\s+3\s+Zahlen\s+bald/);
    expect(await page.getByLabel('Separator').locator('option:checked').innerText()).toBe(';');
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
    await see(/Events where time.* · [\d,]+ of/);
    expect(await chain()).toMatch(/filter-events where=.time >= \d{4}-\S+Z and time < \d{4}-\S+Z.$/);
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
    await page.getByLabel('Activity *').selectOption('Type another…');
    await page.getByLabel('Activity *').fill('z');
    await submit(/^Run$/);
    await see(/no z here \(at mine\.ts:5\)/);
    await checkAccess();
    await click('Change the step…');
    await page.getByLabel('Activity *').selectOption('b');
    await submit('Apply');
    await page.getByRole('cell', { name: '2 cases' }).waitFor();
    await page.getByLabel('Word').fill('orders');
    await page.keyboard.press('Enter');
    await page.getByRole('cell', { name: '2 orders' }).click();
    await click('Only these', 'menuitem');
    await see('With b · 2 of 3 cases');
    expect(await chain()).toBe('read log.xes | filter-cases contains=b | count-cases activity=b');

    writeFileSync(join(folder, 'mine.ts'), PLUGIN.replace('* 1', '* ('));
    await see(/mine\.ts, line 6/);
    writeFileSync(join(folder, 'mine.ts'), PLUGIN.replace('* 1', '* 100'));
    await see('200 orders');
  });

  test('two tabs show different objects, each undoes its own, Back returns, and a changed file is told', async () => {
    const folder = await open({ 'a.xes': xesOf(['ab', 'ac']), 'b.xes': xesOf(['xy', 'xy', 'xz']) }, 'a.xes', 'b.xes');
    await see('3 cases and 6 events');
    const [first, second] = [page, await page.context().newPage()];
    await second.goto(first.url());
    await click(/^a\.xes/);
    await page.locator('.node', { hasText: 'b' }).click();
    await click(/^Remove the cases with this activity/, 'menuitem');
    await see(/1 cases? and 2 events/);
    turnTo(second);
    await page.locator('.node', { hasText: 'z' }).click();
    await click(/^Remove the cases with this activity/, 'menuitem');
    await see('2 cases and 4 events');
    turnTo(first);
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
