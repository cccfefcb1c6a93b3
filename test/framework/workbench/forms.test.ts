// Filters by looking, the next step, and forms that mend what is wrong.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, folderWith, sluice, xesOf } from '../../support/command.js';
import { EXAMPLE } from '../../support/installed.js';
import { chain, checkAccess, click, inChromium, open, page, see, settled, submit, tab } from '../../support/journey.js';

const LOG = xesOf([...Array(20).fill('abc'), 'ac', 'abd']);
const pluginWith = (params) => `import { Analyser, EventLog, Table, Type } from 'sluice-pm/sdk';
@Analyser({ id: 'echo', summary: 'Echoes.', inputs: { log: EventLog }, outputs: { echo: Table }, params: { ${params} } })
export class Echo { run({ log, ...args }) { return { echo: new Table([{ args: JSON.stringify(args) }]) }; } }`;
const chosenIn = (label) =>
  page.getByRole('combobox', { name: label, exact: true }).locator('option:checked').innerText();

async function openForm(id) {
  await click('Add a filter or a step');
  await page.getByLabel('Search the steps').fill(id);
  await page.locator('.picker li').first().waitFor();
  await page.keyboard.press('Enter');
}

inChromium("the workbench's forms", () => {
  test('a drag over the durations and a tick say what will remain, which is what the chain keeps', async () => {
    const folder = await open({ 'log.xes': EXAMPLE }, 'log.xes');
    await click(/^Duration$/);
    const { x, y, width } = await page.locator('.histogram .columns').boundingBox();
    await page.mouse.move(x + width / 4, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + width, y + 20);
    await page.mouse.up();
    await see(/^Keeps \d+ of/);
    await checkAccess();
    const [kept] = /\d+ of \d+ cases/.exec(await page.locator('.effect').innerText());
    await submit(/^Apply$/);
    await see(new RegExp(`Lasting at least [\\d.]+ [dh] · ${kept}`));
    expect((await sluice(['run', await chain(), '--json'], folder)).json.log.cases).toBe(Number.parseInt(kept, 10));

    // A filter that is changed is offered all that it had taken out.
    await click(/^Change Lasting/);
    await click('Period', 'tab');
    await page.getByLabel('From', { exact: true }).fill('2024-02-01');
    await page.getByRole('img', { name: /Cases by the week/ }).waitFor();
    await checkAccess();
    await click('Activities', 'tab');
    await page
      .getByRole('checkbox', { name: /^Reject order/ })
      .first()
      .waitFor();
    await checkAccess();
    await submit(/^Apply$/);
    expect(await chain()).toMatch(/filter-cases minSeconds=\d+ from=2024-02-01 period=started$/);
  });

  test('a filter reads as a sentence; a double click adds and removes one; chips can be reordered; the focus stays', async () => {
    await open({ 'log.xes': LOG }, 'log.xes');
    await click(/^Activities$/);
    await page.getByRole('checkbox', { name: 'd 1' }).check();
    await page.getByLabel('Keep these cases').uncheck();
    await page.getByRole('button', { name: 'Apply' }).dblclick();
    await see('Without d · 21 of 22 cases');
    await click(/^Follows$/);
    for (const name of ['c', 'a']) await click(new RegExp(`^\\+\\s*${name} `));
    await see('Keeps 0 of 21 cases');
    await click('Move a earlier');
    await see('Keeps all 21 cases');
    await submit(/^Apply$/);
    await page.getByRole('button', { name: 'Remove Without d' }).dblclick({ delay: 80 });
    await see('With a, later c · 21 of 22 cases');
    expect(await chain()).toBe('read log.xes | filter-cases follows=a,c');

    await settled();
    await page.locator('.node', { has: page.locator('text', { hasText: /^b$/ }) }).press('Enter');
    await see('20 cases');
    await page.keyboard.press('Enter');
    await see('20 cases and 60 events');
    expect(await page.evaluate(() => document.activeElement.querySelector('title').textContent)).toMatch(/^b/);
  });

  test('after a drill-down, a check takes the whole log, and its result names its inputs', async () => {
    await open({ 'log.xes': LOG, 'rules.decl': 'Response[a, b] | | |\n' }, 'log.xes');
    await click('Check against rules');
    await page.getByRole('combobox', { name: 'Rules' }).selectOption('rules.decl');
    await see('Check a log against rules');
    await page.locator('dialog option:checked', { hasText: 'rules.decl' }).waitFor({ state: 'attached' });
    await submit(/^Run$/);
    await see('Log: log.xes (22 cases) · Rules: rules.decl');
    await page
      .getByRole('cell', { name: /violated/ })
      .first()
      .click();
    await click('Keep the cases that violate it', 'menuitem');
    await see('1 case and 2 events');
    await click(/^rules\.decl/);
    await click(/^Check a log$/);
    expect(await chosenIn('Log')).toBe('log.xes (22 cases)');
    expect(await page.getByRole('combobox', { name: 'Log' }).innerText()).toContain('a drill-down, 1 case');
    await checkAccess();
    await submit(/^Run$/);
    await see('95.5%');
    // From a result, a step that needs the log.
    await click('Rework');
    await submit(/^Run$/);
    await see(/done twice · Log: log\.xes/);
  });

  test('one click on Run takes a half-typed item and an untouched switch; a parameter that has gone can be dropped', async () => {
    const params = 'words: Type.Array(Type.String()), strict: Type.Boolean()';
    const folder = await open({ 'log.xes': LOG, 'echo.ts': pluginWith(params) }, 'log.xes', '--plugin', 'echo.ts');
    await openForm('echo');
    await page.getByLabel('Words').fill('half');
    await submit(/^Run$/);
    await see('{"words":["half"],"strict":false}');
    writeFileSync(join(folder, 'echo.ts'), pluginWith('strict: Type.Boolean()'));
    await click('Change the step…');
    await click('Drop words');
    await submit(/^Apply$/);
    await see('{"strict":false}');
  });

  test('a moved file is linked again, and a format is chosen from a list', async () => {
    const folder = await open({ 'log.xes': LOG, 'old/keep.txt': '' }, 'log.xes');
    await see('22 cases and');
    renameSync(join(folder, 'log.xes'), join(folder, 'old/moved.xes'));
    await click('Change the step…');
    await page.getByLabel('File', { exact: true }).selectOption('old/moved.xes');
    await submit(/^Read$/);
    await see('22 cases and');
    await page.locator('.top').getByRole('button', { name: 'Open…' }).click();
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'odd.dat', mimeType: 'text/plain', buffer: Buffer.from('x y\nx z\n') });
    await page.getByRole('combobox', { name: 'Format' }).selectOption('traces');
    await checkAccess();
    await submit(/^Read$/);
    await see('2 cases and 4 events');
  });

  test("a zip's entry and a workbook's sheet are lists", async () => {
    const source = folderWith({ 'a.xes': xesOf(['ab']), 'b.xes': xesOf(['xy', 'xy']) });
    await sluice(['run', 'read b.xes | write book.xlsx'], source);
    await execute('python3', ['-m', 'zipfile', '-c', 'both.zip', 'a.xes', 'b.xes'], source);
    await open(Object.fromEntries(['both.zip', 'book.xlsx'].map((name) => [name, readFileSync(join(source, name))])));
    await click(/^book\.xlsx/);
    await see('2 cases, 4 events');
    expect(await page.getByRole('combobox', { name: 'Sheet' }).locator('option').count()).toBe(3);
    await submit(/^Cancel$/);
    await click(/^both\.zip/);
    await page.getByRole('combobox', { name: 'Entry' }).selectOption('b.xes');
    await submit(/^Read$/);
    await see('2 cases and 4 events');
  });

  test('a slider leaves the other where it is, and the map can be searched', async () => {
    await open({ 'log.xes': EXAMPLE }, 'log.xes');
    await settled();
    await page.getByLabel('Find in the drawing').fill('ship');
    expect(await page.locator('.match').allTextContents()).toEqual([expect.stringContaining('Ship goods')]);
    const paths = await page.getByRole('slider', { name: 'Paths' }).inputValue();
    await page.getByRole('slider', { name: 'Activities' }).fill('40');
    await page.waitForURL(/activities/);
    await settled();
    expect(await page.getByRole('slider', { name: 'Paths' }).inputValue()).toBe(paths);
    await tab('Variants');
    await page.goBack();
    await settled();
    expect(await page.getByRole('slider', { name: 'Activities' }).inputValue()).toBe('40');
  });
});
