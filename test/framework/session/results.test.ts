import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, sluice, xesOf } from '../../support/command.js';
import { eventually } from '../../support/redis.mjs';
import { ref, tabOf, workbenchIn } from '../../support/workbench.mjs';

const linesOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : []);
const specWith = (value) =>
  `import "nat.spec"\nAdt Base\nInterface\n  Operations\n    size : nat -> nat;\nBody\n  Axioms\n    size($n) = ${value};\n  Variables\n    n : nat;\n`;
const HEAVY = `import { appendFileSync } from 'node:fs';
import { Analyser, Type } from 'sluice-pm/sdk';
export class Heavy { static typeId = 'test.Heavy'; bytes = new Uint8Array(3 << 20); toJSON() { return {}; } }
@Analyser({ id: 'heavy', summary: 'Takes 3 MB.', outputs: { heavy: Heavy }, params: { n: Type.Integer(), trace: Type.String() } })
export class Make { run({ n, trace }) { appendFileSync(trace, n + '\\n'); return { heavy: new Heavy() }; } }`;

test('a theorem is proved anew when a file that its specification imports is edited, and the user is told', async () => {
  const folder = folderWith({
    'base.spec': specWith('zero'),
    'top.spec': 'import "base.spec"\nAdt Top\nInterface\nBody\n',
  });
  const tab = await tabOf(await workbenchIn(folder, 'top.spec'));
  const { turn } = await tab.edit({ op: 'add', use: 'prove', args: { statement: 'size($n) = zero' } });
  const verdict = `${turn.object.step}.${turn.object.port}`;
  expect(await tab.text(verdict)).toContain('holds');
  const { version, keys } = await tab.look();
  const told = tab.call(`state?after=${version}`);
  writeFileSync(join(folder, 'base.spec'), specWith('suc(zero)'));
  const { json } = await told;
  expect(Object.keys(json.changedFiles)).toEqual(['base.spec']);
  expect(json.keys[verdict]).not.toBe(keys[verdict]);
  expect(await tab.text(verdict)).toContain('violated');
});

test('an export has the new content of a log at once, and a step that failed for its file runs when that is mended', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab']) });
  const tab = await tabOf(await workbenchIn(folder, 'log.xes'));
  const exported = async () =>
    (await tab.save('out.csv', { what: 'object', format: 'csv', object: ref('log1.log') })).text;
  expect(await exported()).toContain(',b');
  writeFileSync(join(folder, 'log.xes'), xesOf(['az']));
  expect(await exported()).toContain(',z');
  rmSync(join(folder, 'log.xes'));
  await expect(exported()).rejects.toThrow('log.xes');
  writeFileSync(join(folder, 'log.xes'), xesOf(['ay']));
  expect(await exported()).toContain(',y');
});

test('ten users share one run of a step and one result, and each gets its warnings', async () => {
  const server = await workbenchIn(folderWith(), '--user-header', 'x-user');
  const gate = join(server.folder, 'gate');
  const tabs = await Promise.all([...'0123456789'].map((user) => tabOf(server, 'tab', user)));
  for (const tab of tabs) await tab.edit({ op: 'add', use: 'hold', args: { count: 7, gate } });
  const scenes = Promise.all(tabs.map((tab) => tab.scene('tally1.tally')));
  for (const tab of tabs) await eventually(async () => (await tab.step('tally1')).status === 'running');
  writeFileSync(gate, '');
  expect(new Set((await scenes).map(({ key }) => key)).size).toBe(1);
  expect(linesOf(`${gate}.runs`)).toEqual(['7']);
  expect((await tabs[9].step('tally1')).messages).toEqual([{ level: 'warning', text: 'held 7' }]);
});

test('one user who cancels a shared step does not cancel it for the other', async () => {
  const server = await workbenchIn(folderWith(), '--user-header', 'x-user');
  const gate = join(server.folder, 'gate');
  const [tabs, texts] = [[await tabOf(server, 'tab', 'one'), await tabOf(server, 'tab', 'two')], []];
  for (const tab of tabs) {
    await tab.edit({ op: 'add', use: 'hold', args: { count: 7, gate } });
    texts.push(tab.text('tally1.tally').catch((error) => error.message));
    await eventually(async () => (await tab.step('tally1')).status === 'running');
  }
  await tabs[0].edit({ op: 'cancel', names: ['tally1'] });
  expect(await texts[0]).toContain('It was cancelled');
  writeFileSync(gate, '');
  expect(await texts[1]).toContain('counted to 7');
});

test('beyond --max-results, the results that were used longest ago are dropped', async () => {
  const folder = folderWith({ 'heavy.ts': HEAVY });
  const [tab, trace] = [
    await tabOf(await workbenchIn(folder, '--plugin', 'heavy.ts', '--max-results', '8')),
    join(folder, 'trace'),
  ];
  for (const n of [1, 2, 3]) await tab.edit({ op: 'add', use: 'heavy', args: { n, trace } });
  for (const n of [1, 2, 1, 3, 1, 2]) await tab.scene(`heavy${n}.heavy`);
  expect(linesOf(trace)).toEqual(['1', '2', '3', '2']);
});

test('failed and cancelled steps are left out of an export, which says so, and they stay stopped until they are retried', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab']) });
  const [gate, trace] = [join(folder, 'gate'), join(folder, 'trace')];
  const server = await workbenchIn(folder, 'log.xes');
  let tab = await tabOf(server);
  await tab.edit({ op: 'add', use: 'tally', args: { count: -1, trace } });
  await tab.edit({ op: 'add', use: 'hold', args: { count: 7, gate } });
  await tab.edit({ op: 'add', use: 'add' });
  const held = tab.text('tally2.tally').catch((error) => error.message);
  await eventually(async () => (await tab.step('tally2')).share > 0);
  await tab.edit({ op: 'cancel', names: ['tally2'] });
  expect(await held).toContain('It was cancelled');

  const { text, leftOut } = await tab.save('report.html', { what: 'report' });
  expect(leftOut).toBe('tally, hold, add');
  expect(text).toMatch(/Left out of this report.*-1 is negative.*read log\.xes/s);
  await tab.save('all.sluice', { what: 'workspace' });
  expect((await sluice(['shell'], folder, { stdin: 'load all.sluice' })).stdout).toContain('Loaded 1 object');
  expect(linesOf(trace)).toEqual(['-1']);

  await server.stop();
  tab = await tabOf(await workbenchIn(folder));
  await expect(tab.text('tally2.tally')).rejects.toThrow('It was cancelled');
  expect(linesOf(`${gate}.runs`)).toEqual(['7']);
  writeFileSync(gate, '');
  await tab.edit({ op: 'retry', names: ['tally2'] });
  expect(await tab.text('tally2.tally')).toContain('counted to 7');
});
