// What a release stored must open in every later one. A folder in fixtures/stored is never rewritten.
import { spawn } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { ProcessTree } from 'sluice-pm/sdk';
import { readArchive } from '../../framework/objects/archive.js';
import { framesIn, piecesOf } from '../../framework/registry/processes/frames.js';
import { COMMAND, environmentIn, folderWith, ROOT, sluice } from '../support/command.js';

const STORED = join(ROOT, 'test/fixtures/stored');
const DUMP = join(ROOT, 'test/fixtures/plugins/dump.ts');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

function copyOf(set, more = {}) {
  const folder = folderWith(more);
  cpSync(join(STORED, set), folder, { recursive: true });
  return folder;
}

test.each(readdirSync(STORED))(
  'each object of workspace %s has the JSON that it had, and can be shown',
  async (set) => {
    const [folder, objects] = [copyOf(set), Object.entries(readJson(STORED, set, 'workspace.json'))];
    const lines = objects.flatMap(([name]) => [`show ${name}`, `write ${name}.dump @${name}`]);
    const stdin = ['load workspace.sluice', ...lines, 'write all.html'].join('\n');
    expect(await sluice(['shell', '--plugin', DUMP], folder, { stdin })).toMatchObject({ status: 0, stderr: '' });
    for (const [name, expected] of objects) expect(readJson(folder, `${name}.dump`)).toMatchObject(expected);
  },
);

describe('the files of set 1', () => {
  const set = '1';
  const stored = (name) => readFileSync(join(STORED, set, name));
  const copy = (more) => copyOf(set, more);
  const run = (chain, folder = copy()) => sluice(['run', chain, '--json'], folder);

  test('the binary log equals the XES that it came from', async () => {
    expect((await run('read log.slog | log-equal other=source.xes')).json.verdict.status).toBe('holds');
  });

  test("the workspace's log is whole, and its steps are still known", async () => {
    const stdin = 'load workspace.sluice\nlog-equal log=@log other=source.xes\nhistory';
    const { stdout } = await sluice(['shell'], copy(), { stdin });
    expect(stdout).toMatch(/holds/i);
    expect(stdout).toContain('filter-variants top=1 as usual');
  });

  test('the cache entry opens', async () => {
    const file = { name: 'entry', path: join(STORED, set, 'cache-entry') };
    const { outputs } = await readArchive('cache', file, { type: async () => ProcessTree });
    expect(outputs.tree.text).toBe("->( 'a', X( 'b', tau ) )");
  });

  test('the recorded run repeats with the same results', async () => {
    const { status, stdout } = await sluice(['rerun', 'run.json'], copy());
    expect([status, stdout]).toEqual([0, expect.stringContaining('The inputs and the results are the same.')]);
  });

  test('the temporal profile equals that of its log', async () => {
    const [saved, fresh] = [await run('read usual.profile.json'), await run('read source.xes | temporal-profile')];
    expect(saved.json.profile.pairs).toHaveLength(3);
    expect(saved.json).toEqual(fresh.json);
  });

  test('the configuration loads the workflow, sets its default and denies a plugin', async () => {
    const folder = copy({ 'sluice.config.yaml': stored('config.yaml') });
    expect((await run('read source.xes | cases-of', folder)).json.summary).toMatchObject({ cases: 3, variants: 2 });
    expect((await run('read source.xes | inductive-miner | write net.pnml', folder)).status).toBe(2);
  });

  test('the installed package runs', async () => {
    const slot = '.sluice-home/packages/stored@1.0.0';
    const folder = copy({
      [`${slot}/installed.json`]: stored('package/installed.json'),
      [`${slot}/node_modules/stored/package.json`]: stored('package/package.json'),
      [`${slot}/node_modules/stored/registry.json`]: stored('package/registry.json'),
      [`${slot}/node_modules/stored/dist/count.mjs`]: stored('package/count.mjs'),
    });
    expect((await run('read source.xes | count-cases least=3', folder)).json.table).toEqual([{ cases: 2 }]);
  });
});

describe('the files of set 2', () => {
  test('the stored log still counts working hours', async () => {
    const [folder, stdin] = [copyOf('2'), 'load workspace.sluice\ndfg log=@clocked | write dfg.dump'];
    await sluice(['shell', '--plugin', DUMP], folder, { stdin });
    expect(readJson(folder, 'dfg.dump')).toMatchObject(readJson(STORED, '2/workspace.json').dfg);
  });

  test("the program's file runs", async () => {
    const chain = `read '${join(STORED, '1/source.xes')}' | first-rows | log-summary`;
    const { json } = await sluice(['run', chain, '--plugin', 'first-rows.yaml', '--json'], copyOf('2'));
    expect(json.summary.events).toBe(2);
  });

  test("what Python's Host asked in protocol 1 gets the replies that it got", async () => {
    const recorded = (name) => framesIn(Readable.from([readFileSync(join(STORED, '2', name))]));
    const cwd = folderWith();
    const host = spawn(process.execPath, [COMMAND, 'bridge'], { cwd, env: environmentIn(cwd) });
    const [replies, expected] = [framesIn(host.stdout), recorded('replies.bin')];
    // JSON results come as text, and may gain fields.
    const content = ({ value: { head, blobs } }) => [
      { ...head, value: typeof head.value === 'string' ? JSON.parse(head.value) : head.value },
      blobs.map(String),
    ];
    try {
      host.stdin.write('sluice protocol 1\n');
      for await (const request of recorded('requests.bin')) {
        for (const piece of piecesOf(request)) host.stdin.write(piece);
        expect(content(await replies.next())).toMatchObject(content(await expected.next()));
      }
      expect((await expected.next()).done).toBe(true);
    } finally {
      host.stdin.end();
    }
  });
});

test('the stored log of set 3 still has its open cases, and working hours by its offsets', async () => {
  const [folder, stdin] = [
    copyOf('3'),
    'load workspace.sluice\ndfg log=@clocked | write dfg.dump\nageing log=@marked | write ageing.dump\nhistory dfg',
  ];
  const { stdout } = await sluice(['shell', '--plugin', DUMP], folder, { stdin });
  for (const name of ['dfg', 'ageing'])
    expect(readJson(folder, `${name}.dump`)).toMatchObject(readJson(STORED, '3/workspace.json')[name]);
  expect(stdout).toContain('marked: mark-open ends=close as marked');
});

test('every type that a step can leave in a workspace is in a stored one', () => {
  const made = readJson(ROOT, 'registry.json').plugins.flatMap(({ outputs }) => Object.values(outputs));
  const kept = readdirSync(STORED).flatMap((set) => Object.values(readJson(STORED, set, 'workspace.json')));
  // A scene is a helper's, and its content is the renderer's own business.
  expect(
    made.filter((id) => id !== 'WrittenFile' && id !== 'sluice/Scene' && !kept.some(({ type }) => type === id)),
  ).toEqual([]);
});
