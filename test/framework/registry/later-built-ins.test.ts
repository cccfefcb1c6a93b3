import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, folderWith, ROOT, sluice, xesOf } from '../../support/command.js';
import { projectWith } from '../../support/installed.js';

let folder = '';
beforeAll(() => {
  folder = projectWith({
    'log.xes': xesOf(['abb', 'ac']),
    'a.jsonl': '{"case":1,"activity":"a"}\n',
    'a.decl': 'activity a',
  });
  cpSync(join(ROOT, 'test/fixtures/release-package'), join(folder, 'early'), { recursive: true });
});
const run = (chain) => sluice(['run', chain, '--json', '--plugin', 'early'], folder);

test('a plugin and a type keep their ids, and the built-in one is still there as sluice/ID', async () => {
  expect(await run('read log.xes | rework')).toMatchObject({ stdout: '{"rework":{"mine":true}}\n', stderr: '' });
  expect((await run('read log.xes | sluice/rework')).json.rework).toMatchObject([{ activity: 'b', repeats: 1 }]);
});

test('an importer, an exporter and a converter keep their extensions and their places', async () => {
  for (const file of ['a.jsonl', 'a.decl', 'a.jsonl format=jsonl'])
    expect((await run(`read ${file} | variants`)).json.variants).toEqual([{ activities: ['mine'], cases: 1 }]);
  await run('read log.xes | rework | write out.tex');
  expect(readFileSync(join(folder, 'out.tex'), 'utf8')).toBe('mine [{"converted":"mine"}]');
});

test('built-in plugins that call each other still get each other', async () => {
  expect((await run('read log.xes | split-miner')).stderr).toContain('the outside split-miner ran');
  const chain = 'read example.xes | discover';
  expect(await run(chain)).toEqual(await sluice(['run', chain, '--json'], folder));
});

test('a package that asks for the SDK ^0.1.0 loads in any later version', async () => {
  const later = folderWith();
  for (const name of ['dist', 'registry.json']) cpSync(join(ROOT, name), join(later, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(later, 'node_modules'));
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(later, 'package.json'), JSON.stringify({ ...manifest, version: '3.0.0' }));
  const args = [join(later, 'dist/sluice.js'), 'run', 'read log.xes | rework', '--json', '--plugin', 'early'];
  expect((await execute(process.execPath, args, folder)).json).toEqual({ rework: { mine: true } });
});
