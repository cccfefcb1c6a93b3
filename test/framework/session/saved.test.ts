import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../../framework/objects/digest.js';
import { folderWith, ROOT, sluice, xesOf } from '../../support/command.js';
import { ref, tabOf, workbenchIn } from '../../support/workbench.mjs';

const LOG = xesOf(['abc', 'abc', 'acb', 'ad']);
const FILTER = { op: 'add', use: 'filter-cases', args: { contains: ['b'] }, on: ref('log1.log') };

function withSession(text) {
  const folder = folderWith({ 'log.xes': LOG });
  mkdirSync(join(folder, '.sluice-home/workbench'), { recursive: true });
  writeFileSync(
    join(folder, `.sluice-home/workbench/${sha256(JSON.stringify([realpathSync(folder), ''])).slice(0, 32)}.json`),
    text,
  );
  return folder;
}
const fixture = (version) => readFileSync(join(ROOT, `test/fixtures/workbench-session-${version}.json`), 'utf8');

test('two servers in one folder keep the steps of both, also when they edit at once', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  const first = await tabOf(await workbenchIn(folder, 'log.xes'));
  const second = await tabOf(await workbenchIn(folder));
  const addSome = async (tab, from) => {
    for (let count = from; count < from + 8; count++) await tab.edit({ op: 'add', use: 'tally', args: { count } });
  };
  await Promise.all([addSome(first, 0), addSome(second, 100)]);
  for (const tab of [first, second]) expect((await tab.look()).steps).toHaveLength(17);
});

test('starting again with the same workspace keeps the changes, and says so', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  await sluice(['shell'], folder, { stdin: 'read log.xes\nvariants\nsave a.sluice' });
  const first = await workbenchIn(folder, 'a.sluice');
  const { state } = await (await tabOf(first)).edit(FILTER);
  await first.stop();
  const second = await workbenchIn(folder, 'a.sluice');
  expect((await tabOf(second)).state.chain).toBe(state.chain);
  expect(second.output).toContain('a.sluice is open already, with your changes');
});

test('a workspace joins the steps that are there, and its objects serve even where their sources were dropped', async () => {
  const folder = folderWith({ 'log.xes': LOG, 'gone.xes': xesOf(['xy']) });
  await sluice(['shell'], folder, { stdin: 'read gone.xes\nvariants\ndrop log1\nsave a.sluice' });
  rmSync(join(folder, 'gone.xes'));
  const tab = await tabOf(await workbenchIn(folder, 'log.xes', 'a.sluice'));
  expect(tab.state.steps.map(({ name }) => name)).toEqual(['log1', 'log2', 'variants1']);
  expect(await tab.text('variants1.variants')).toContain('"x"');
});

test('a workflow file opens as steps, and gives the same figures when it is exported again', async () => {
  const flow =
    'version: 1\nsteps:\n  all: read log.xes\n  some: filter-cases contains=b\n  tree: inductive-miner\n  fit: align log=@all\n  out: write out.html\n';
  const folder = folderWith({ 'log.xes': LOG, 'flow.yaml': flow });
  const tab = await tabOf(await workbenchIn(folder));
  const { note, turn } = await tab.edit({ op: 'open', file: 'flow.yaml' });
  expect([note, turn.object]).toEqual([expect.stringContaining('write files are left out'), ref('fit.alignments')]);
  await tab.save('again.yaml', { what: 'workflow' });
  expect((await sluice(['run', 'again.yaml', '--json'], folder)).json.fit.summary).toMatchObject({
    cases: 4,
    fitting: 3,
  });
  expect(existsSync(join(folder, 'out.html'))).toBe(false);
});

test.each([1, 2])('a session of version %i opens with its steps, its history and what it showed', async (version) => {
  const tab = await tabOf(await workbenchIn(withSession(fixture(version))));
  expect(tab.state).toMatchObject({ chain: 'read log.xes | filter-cases contains=b | variants', problems: [] });
  expect(tab.state.bookmark.choices['log1.log'].settings).toEqual({ 'process-map': { paths: 10 } });
  expect(await tab.text('variants1.variants')).toContain('66.7%');
  expect((await tab.edit({ op: 'undo' })).state.chain).not.toContain('filter-cases');
  expect((await tab.edit({ op: 'redo' })).state.chain).toContain('filter-cases');
});

test.each([
  ['a step without inputs', 1, (text) => text.replace('"inputs"', '"input"'), 0],
  ['an input of no step', 2, (text) => text.replace('"step":"log1"', '"step":"log9"'), 0],
  ['a damaged history', 1, (text) => text.replace('"past":[[]]', '"past":[[{}]]'), 3],
  ['a damaged bookmark', 2, (text) => text.replace('"choices"', '"choice"'), 3],
  ['a later version', 2, (text) => text.replace('"version":2', '"version":3'), 0],
  ['half a file', 2, (text) => text.slice(0, 200), 0],
])('a session with %s is kept aside, and the workbench works', async (_, version, damage, steps) => {
  const folder = withSession(damage(fixture(version)));
  const tab = await tabOf(await workbenchIn(folder));
  expect([tab.state.problems, tab.state.steps.length]).toEqual([[expect.stringContaining('It is kept as')], steps]);
  await tab.edit({ op: 'add', use: 'tally', args: { count: 1 } });
  const home = join(folder, '.sluice-home/workbench');
  expect(readdirSync(home).map((name) => readFileSync(join(home, name), 'utf8'))).toContain(damage(fixture(version)));
});
