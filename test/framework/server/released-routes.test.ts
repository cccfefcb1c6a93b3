import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../../framework/objects/digest.js';
import { folderWith, ROOT, sluice, TRIAL, xesOf } from '../../support/command.js';
import { eventually } from '../../support/redis.mjs';
import { serverIn } from '../../support/server.mjs';

const LOG = xesOf(['abc', 'abc', 'acb', 'ad']);

async function workbench(folder = folderWith({ 'log.xes': LOG })) {
  const server = await serverIn(folder, ['ui', '--plugin', TRIAL]);
  const call = async (path, body) => {
    const answer = await server.send(body ? 'POST' : 'GET', `/api/workbench/${path}`, body);
    if (answer.status !== 200) throw new Error(answer.json.error);
    return answer;
  };
  const save = async (name, wish) => writeFileSync(join(folder, name), (await call('export', wish)).bytes);
  return {
    folder,
    server,
    save,
    edit: async (edit) => (await call('edit', edit)).json,
    get: async (path) => (await call(path)).json,
  };
}
const LOG1 = { step: 'log1', port: 'log' };

test('a filter joins its log for every later step, and can be changed, switched off, removed and undone', async () => {
  const { edit, get } = await workbench();
  await edit({ op: 'open', file: 'log.xes' });
  await edit({ op: 'add', use: 'inductive-miner' });
  const chainAfter = async (wish) => (await edit(wish)).chain;
  const action = { step: 'filter-cases', args: { contains: ['b'] } };
  expect(await chainAfter({ op: 'act', action })).toBe('read log.xes | filter-cases contains=b | inductive-miner');
  expect((await get('picture')).html).not.toContain('>d<');
  expect(await chainAfter({ op: 'switch', name: 'filter1', isOff: true })).toBe('read log.xes | inductive-miner');
  expect((await get('picture')).html).toContain('>d<');
  await edit({ op: 'undo' });
  expect(await chainAfter({ op: 'change', name: 'filter1', args: { ends: ['d'] } })).toContain('filter-cases ends=d |');
  expect(await chainAfter({ op: 'remove', name: 'log1' })).toBe('');
  expect(await chainAfter({ op: 'undo' })).toContain('ends=d');
  expect(await chainAfter({ op: 'redo' })).toBe('');
  await expect(edit({ op: 'add', use: 'tally', args: { count: 'many' } })).rejects.toThrow(
    'count must be a whole number',
  );
});

test('a change runs again only what depends on it, and cancels stale work', async () => {
  const { folder, edit, get } = await workbench();
  const [trace, gate] = [join(folder, 'trace'), join(folder, 'gate')];
  await edit({ op: 'add', use: 'tally', args: { count: 1, trace } });
  await edit({ op: 'add', use: 'hold', args: { count: 5, gate } });
  await edit({ op: 'add', use: 'add' });
  const stale = get('picture').catch((error) => error.message);
  await eventually(async () => (await get('state')).steps[1].share > 0);
  await edit({ op: 'change', name: 'tally2', args: { count: 0, gate } });
  expect(await stale).toContain('no longer needed');
  expect((await get('picture')).html).toContain('counted to 1');
  expect([readFileSync(trace, 'utf8'), existsSync(gate)]).toEqual(['1\n', false]);
});

test('the workflow and the chain give what the workbench shows, with two logs and an optional input', async () => {
  const { folder, edit, save, get } = await workbench();
  await edit({ op: 'open', file: 'log.xes' });
  await edit({ op: 'show', view: 'process-map', settings: { paths: 10 } });
  await edit({ op: 'add', use: 'filter-variants', args: { top: 1 }, apart: true });
  await edit({ op: 'add', use: 'inductive-miner' });
  await edit({ op: 'add', use: 'align', inputs: { log: LOG1 } });
  await edit({ op: 'add', use: 'filter-cases', args: { contains: ['c'] }, on: LOG1 });
  await save('flow.yaml', { what: 'workflow' });
  await save('shown.csv', { what: 'object', format: 'csv' });
  const flow = (await sluice(['run', 'flow.yaml', '--json'], folder)).json;
  expect(flow.alignments1.summary).toMatchObject({ cases: 3, fitting: 2 });
  expect(readFileSync(join(folder, 'flow.yaml'), 'utf8')).toContain('paths: 10');
  await sluice(['run', `${(await get('state')).chain} | write chain.csv`], folder);
  expect(readFileSync(join(folder, 'chain.csv'), 'utf8')).toBe(readFileSync(join(folder, 'shown.csv'), 'utf8'));
});

test('a server that is killed loses nothing, not even what can be undone', async () => {
  const first = await workbench();
  await first.edit({ op: 'open', file: 'log.xes' });
  await first.edit({ op: 'add', use: 'filter-cases', args: { contains: ['d'] } });
  const { chain, shown } = await first.edit({ op: 'show', view: 'dotted-chart', settings: { order: 'end' } });
  await first.server.stop();
  const second = await workbench(first.folder);
  expect(await second.get('state')).toMatchObject({ chain, shown: { view: shown.view, settings: shown.settings } });
  expect((await second.edit({ op: 'undo' })).chain).toBe('read log.xes');
});

test('a session of version 1 opens', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  const name = sha256(JSON.stringify([realpathSync(folder), ''])).slice(0, 32);
  mkdirSync(join(folder, '.sluice-home/workbench'), { recursive: true });
  cpSync(join(ROOT, 'test/fixtures/workbench-session-1.json'), join(folder, `.sluice-home/workbench/${name}.json`));
  const { get } = await workbench(folder);
  expect(await get('state')).toMatchObject({
    chain: 'read log.xes | filter-cases contains=b | variants',
    canUndo: true,
  });
  expect((await get('picture')).html).toContain('66.7%');
});

test('a workspace passes from the shell to the workbench and back, even after its file has gone', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  const stdin =
    'read log.xes as all\nfilter-cases contains=b\ninductive-miner noise={0,0.1} | tree-summary\nvariants\nsave a.sluice';
  await sluice(['shell'], folder, { stdin });
  rmSync(join(folder, 'log.xes'));
  const { edit, save } = await workbench(folder);
  const { steps } = await edit({ op: 'open', file: 'a.sluice' });
  expect(steps.map(({ use, isFilter }) => (isFilter ? `(${use})` : use))).toEqual([
    'read',
    '(filter-cases)',
    'sweep',
    'variants',
  ]);
  await edit({ op: 'change', name: steps[1].name, args: { contains: ['d'] } });
  await save('b.sluice', { what: 'workspace' });
  const { stdout } = await sluice(['shell', '--json'], folder, { stdin: 'load b.sluice\nshow variants1' });
  expect(stdout).toContain('{"variants":[{"activities":["a","d"],"cases":1}]}');
});

test('folders take no place from the files that /api/files lists', async () => {
  const folders = Array.from({ length: 501 }, (_, index) => [`a${index}/keep`, '']);
  const { server } = await workbench(folderWith({ ...Object.fromEntries(folders), 'log.xes': LOG }));
  expect((await server.send('GET', '/api/files')).json.map(({ name }) => name)).toEqual(['log.xes']);
});
