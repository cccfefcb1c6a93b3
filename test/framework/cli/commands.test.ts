import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, folderWith, ROOT, sluice, xesOf } from '../../support/command.js';

const KINDS = readdirSync(join(ROOT, 'docs/examples/plugins')).map((name) => name.slice('my-'.length, -'.ts'.length));

test.each(KINDS)('a new %s passes its own test', async (kind) => {
  const folder = folderWith();
  expect((await sluice(['new', kind, 'fresh-idea'], folder)).status).toBe(0);
  const { status, stdout } = await execute(
    process.execPath,
    ['--test', '--test-reporter=tap', 'fresh-idea.test.mjs'],
    folder,
  );
  expect(stdout).toContain('# pass 1');
  expect(status).toBe(0);
});

test('new and example overwrite nothing', async () => {
  const folder = folderWith({ 'mine.ts': 'my work', 'example.xes': 'my log' });
  for (const args of [['new', 'miner', 'mine'], ['example']])
    expect((await sluice(args, folder)).stderr).toContain('already there');
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['my log', 'my work']);
});

test.each([
  [['rum'], /Did you mean "run"/],
  [['run', 'variants', '--jsno'], /Did you mean "--json"/],
  [['run', 'read', 'log.xes'], /whole chain in quotes/],
  [['describe', 'aling'], /Did you mean "align"/],
  [['new', 'miner', 'My Miner'], /lower-case/],
  [['new', 'miner', 'align'], /already/],
  [['run', 'variants', '--set', 'a=1'], /workflow files/],
])('%j is a usage error', async (args, message) => {
  const { status, stderr, stdout } = await sluice(args, folderWith());
  expect(stderr).toMatch(message);
  expect([status, stdout]).toEqual([2, '']);
});

test('names in a log cannot steer the terminal, and only --debug shows a stack', async () => {
  const folder = folderWith({ 'log.xes': xesOf([['a\u009b2J\u202e']]) });
  const { stdout } = await sluice(['run', 'read log.xes | variants'], folder);
  expect(stdout).toContain('a\\u009b2J\\u202e');
  const stackWith = async (...flags) =>
    /^\s+at /m.test((await sluice(['run', 'read no.xes', ...flags], folder)).stderr);
  expect([await stackWith(), await stackWith('--debug')]).toEqual([false, true]);
});

test.each([
  ['import { Minr } from "sluice-pm/sdk"; console.log(Minr);', /exports no "Minr".*"Miner"/],
  ['const x = ;', /line 1, column 11/],
  ['export const x = 1;', /no annotated class/],
  [
    'import { Miner } from "sluice-pm/sdk"; @Miner({ id: "a", summary: "b", outputs: { x: String } }) export class A {}',
    /static typeId/,
  ],
])('the plugin file %j is set aside, and the others work', async (source, message) => {
  const { json, stderr } = await sluice(
    ['list', '--json', '--plugin', 'broken.ts'],
    folderWith({ 'broken.ts': source }),
  );
  expect(stderr).toMatch(message);
  expect(json).toContainEqual(
    expect.objectContaining({
      id: 'inductive-miner',
      kind: 'miner',
      inputs: { log: 'EventLog' },
      outputs: { tree: 'ProcessTree' },
    }),
  );
});
