import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, runTrial, sluice, TRIAL, xesOf } from '../../support/command.js';

const cached = (chain, folder, ...flags) => runTrial(chain, folder, '--cache', 'cache', ...flags);
const runsIn = (folder) => readFileSync(join(folder, 'runs'), 'utf8').trim().split('\n');
const entriesIn = (folder) =>
  readdirSync(join(folder, 'cache'), { recursive: true })
    .map((name) => join(folder, 'cache', name))
    .filter((path) => statSync(path).isFile());

test('a step runs once for each set of parameters, on any executor, and repeats its warning', async () => {
  const folder = folderWith();
  await cached('tally 13 trace=runs', folder);
  const again = await cached('tally count={13,2} trace=runs', folder, '--timeout', '60');
  expect(again.json.map(({ outputs }) => outputs.tally.count)).toEqual([13, 2]);
  expect(again.stderr.match(/unlucky/g)).toHaveLength(1);
  expect(runsIn(folder)).toEqual(['13', '2']);
});

test('a file that changed but kept its size and time is read again', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab']) });
  const path = join(folder, 'log.xes');
  utimesSync(path, 1, 1);
  await cached('read log.xes | variants', folder);
  writeFileSync(path, xesOf(['ba']));
  utimesSync(path, 1, 1);
  expect((await cached('read log.xes | variants', folder)).json.variants[0].activities).toEqual(['b', 'a']);
});

test('a file that a step opened, itself or through another plugin, counts even while it is missing', async () => {
  const folder = folderWith();
  const texts = [];
  for (const content of [null, 'one', 'two']) {
    if (content) writeFileSync(join(folder, 'side.txt'), content);
    texts.push((await cached('spread peek calls=[{"path":"side.txt"}]', folder)).json.table[0].table[0].text);
  }
  expect(texts).toEqual([null, 'one', 'two']);
});

test('an edit to a module that a plugin imports, or to a plugin that it calls, is not answered from the cache', async () => {
  const plugin = `import { Analyser, Table } from 'sluice-pm/sdk'; import { value } from './value.js';
    @Analyser({ id: 'value', summary: 'x', outputs: { table: Table } }) export class Value { run() { return { table: new Table([{ value }]) }; } }`;
  const folder = folderWith({ 'plugin.ts': plugin });
  for (const value of [1, 2]) {
    writeFileSync(join(folder, 'value.ts'), `export const value = ${value};`);
    expect((await cached('value', folder, '--plugin', 'plugin.ts')).json.table).toEqual([{ value }]);
    expect((await cached('spread value calls=[{}]', folder, '--plugin', 'plugin.ts')).json.table).toEqual([
      { table: [{ value }] },
    ]);
  }
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['emptied', () => ''],
  ['altered', (bytes) => bytes.toString().replace('"data":7', '"data":8')],
])('an entry that is %s is computed again, and mended', async (_, damage) => {
  const folder = folderWith();
  await cached('tally 7 trace=runs', folder);
  for (const path of entriesIn(folder)) writeFileSync(path, damage(readFileSync(path)));
  const { json, stderr } = await cached('tally 7 trace=runs', folder);
  expect(json.tally.count).toBe(7);
  expect(stderr).toContain('damaged');
  await cached('tally 7 trace=runs', folder);
  expect(runsIn(folder)).toHaveLength(2);
});

test('a step that writes a file always runs, also when it writes through another plugin', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab']) });
  const chain = 'read log.xes | inductive-miner | write a.pnml | spread write calls=[{"file":"b.pnml","net":"a.pnml"}]';
  await cached(chain, folder);
  for (const name of ['a.pnml', 'b.pnml']) rmSync(join(folder, name));
  await cached(chain, folder);
  expect(['a.pnml', 'b.pnml'].map((name) => existsSync(join(folder, name)))).toEqual([true, true]);
});

test('processes that share the folder all get the right result, and leave only whole entries', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['abc', 'acb', 'ad']) });
  const chain = 'read log.xes | inductive-miner | align';
  const expected = (await runTrial(chain, folder)).stdout;
  const together = await Promise.all([1, 2, 3].map(() => cached(chain, folder)));
  const later = await cached(chain, folder);
  expect([...together, later].map(({ stdout }) => stdout)).toEqual(Array(4).fill(expected));
  expect(later.stderr).toContain(`note: ${entriesIn(folder).length} steps came from the cache.\n`);
});

test('a failed step is not cached, and a cache that is a file is refused', async () => {
  const folder = folderWith({ taken: '' });
  for (const _ of [1, 2]) await cached('tally count=-1 trace=runs', folder);
  expect(runsIn(folder)).toHaveLength(2);
  const { status, stderr } = await sluice(['run', 'tally 1', '--plugin', TRIAL, '--cache', 'taken'], folder);
  expect([status, stderr]).toEqual([1, expect.stringContaining('taken: ')]);
});
