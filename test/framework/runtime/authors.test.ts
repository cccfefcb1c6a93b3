// What the author of a plugin, and a program that calls the host, rely on.
import { createReadStream, createWriteStream, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { logOf } from 'sluice-pm/sdk';
import { execute, folderWith, hostIn, plain, ROOT, runTrial, sluice, xesOf } from '../../support/command.js';
import { bash, projectWith } from '../../support/installed.js';
import { isRunning } from '../../support/python.js';
import { eventually } from '../../support/redis.mjs';

const LOG = xesOf(['ab', 'a']);
const CSV = 'case,activity\n1,a\n1,b\n2,a\n';
const plugin = (body) => `import { spawn } from 'node:child_process'; import * as fs from 'node:fs';
import { Analyser, EventLog, Table } from 'sluice-pm/sdk';
@Analyser({ id: 'mine', summary: 'x', inputs: { log: EventLog }, outputs: { table: Table } })
export class Mine { async run({ log }, context) { ${body} } }`;
const runMine = (folder, ...flags) =>
  sluice(['run', 'read log.xes | mine', '--json', '--plugin', 'mine.ts', ...flags], folder);

test("the context's signal ends a child process at a timeout", async () => {
  const body = `const child = spawn('sleep', ['600'], { signal: context.signal }); fs.writeFileSync('pid', String(child.pid));
    await new Promise((_, reject) => child.on('error', reject));`;
  const folder = folderWith({ 'log.xes': LOG, 'mine.ts': plugin(body) });
  expect((await runMine(folder, '--timeout', '2')).stderr).toContain('ran out of time');
  await eventually(() => !isRunning(readFileSync(join(folder, 'pid'), 'utf8')));
});

test('scratch files are no inputs: the step is cached, and its run repeats', async () => {
  const body = `const file = context.scratch() + '/a.xes'; await context.run('write', { file, log });
    await context.open(file); return { table: new Table([(await context.run('read', { file })).log.toJSON()]) };`;
  const folder = folderWith({ 'log.xes': LOG, 'mine.ts': plugin(body) });
  await runMine(folder, '--cache', 'c', '--record', 'run.json');
  expect((await runMine(folder, '--cache', 'c')).stderr).toContain('2 steps came from the cache');
  expect((await sluice(['rerun', 'run.json'], folder)).status).toBe(0);
});

test('--inline keeps a sweep on the main thread, where a debugger stops', async () => {
  const { json } = await runTrial(
    'read log.xes | filter-variants top={1,2} | inspect',
    folderWith({ 'log.xes': LOG }),
    '--inline',
  );
  expect(json.map(({ outputs }) => outputs.table[0].isMainThread)).toEqual([true, true]);
});

test('logOf skips null, and takes ISO text as a time', () => {
  const event = logOf([
    [{ 'concept:name': 'a', 'time:timestamp': '2024-03-01T10:00:00+01:00', cost: null, tags: ['x', null] }],
  ]).eventAt(0);
  expect([event.time.toISOString(), event.get('cost'), event.get('tags')]).toEqual([
    '2024-03-01T09:00:00.000Z',
    undefined,
    ['x'],
  ]);
});

test('defaults for read reach the importer, and a closed host runs nothing', async () => {
  const folder = folderWith({
    'a.csv': CSV,
    'sluice.config.yaml': 'version: 1\ndefaults: { read: { case: activity, activity: case } }',
  });
  const host = await hostIn(folder, { configured: true });
  expect((await host.run('read', { file: 'a.csv' })).log.activities).toEqual(['1', '2']);
  await host.close();
  await expect(host.run('read', { file: 'a.csv' })).rejects.toThrow('This host is closed');
});

test('file takes a buffer, a Blob, a stream and rows, and an export gives bytes or fills a stream', async () => {
  const folder = folderWith({ 'a.csv': CSV });
  const host = await hostIn(folder);
  const rows = [
    { order: 1, step: 'a' },
    { order: 1, step: 'b' },
    { order: 2, step: 'a' },
  ];
  for (const file of [
    gzipSync(LOG),
    new Blob([CSV]),
    new Blob([LOG]).stream(),
    createReadStream(join(folder, 'a.csv')),
    rows,
  ]) {
    const { log } = await host.run('read', { file });
    expect(log.variants().map(({ activities }) => activities.join(''))).toEqual(['ab', 'a']);
  }
  const { log } = await host.run('read', { file: 'a.csv' });
  await host.run('write', { log, format: 'csv', file: createWriteStream(join(folder, 'b.csv')) });
  expect(await (await host.export(log, { format: 'csv' })).text()).toBe(readFileSync(join(folder, 'b.csv'), 'utf8'));
});

test('one command writes to standard output what another reads from standard input, bytes too', async () => {
  const script = "sluice run 'read log.xes | write - format=parquet' | sluice run 'read - | log-summary' --json";
  expect((await bash(script, folderWith({ 'log.xes': LOG }))).json.summary).toMatchObject({ cases: 2, events: 3 });
});

test('several files are one log, by name or by pattern, and cases with one id are joined unless asked', async () => {
  const table = (...rows) => `case,activity,time\n${rows.map((row) => `${row}T00:00Z\n`).join('')}`;
  const folder = folderWith({
    'm2.csv': table('1,a,2024-02-01'),
    'm10.csv': table('1,c,2024-10-01', '2,a,2024-10-01'),
    'm3.csv': table('1,b,2024-03-01'),
  });
  const host = await hostIn(folder);
  const variants = async (files) =>
    plain(await host.chain(`read ${files} | variants`)).variants.map(({ activities }) => activities.join(''));
  for (const files of ['m*.csv', 'm10.csv m2.csv m3.csv']) expect(await variants(files)).toEqual(['abc', 'a']);
  expect(host.messages).toContainEqual(expect.stringContaining('join=false'));
  expect(await variants('m*.csv join=false')).toEqual(['a', 'b', 'c']);
  await sluice(['shell'], folder, { stdin: 'read m*.csv\nlog-summary\nexport flow.yaml' });
  expect((await sluice(['run', 'flow.yaml', '--json'], folder)).json.summary.events).toBe(4);
});

describe('a package', () => {
  const SOURCE = `import { readFileSync } from 'node:fs';
import { Importer, type Context, type InputFile } from 'sluice-pm/sdk';
export class Note { static readonly typeId = 'notes.Note'; constructor(readonly text: string) {} }
@Importer({ id: 'notes', summary: 'x', format: 'note', extensions: ['.note'], outputs: { note: Note }, examples: ['read fixtures/a.note'] })
export class Notes { async run({ file }: { file: InputFile }, context: Context) {
  const included = await context.open(await file.text(), file);
  return { note: new Note(readFileSync(new URL('data/word.txt', import.meta.url), 'utf8') + (await included?.text())) };
} }`;
  let [folder, inside] = ['', ''];
  const text = async (...flags) =>
    (await sluice(['run', 'read notes/fixtures/a.note', '--json', ...flags], folder)).json.note.text;
  beforeAll(async () => {
    folder = projectWith({ 'package.json': '{ "type": "module" }' });
    await bash(
      "sluice new importer notes --package; cd notes; mkdir fixtures src/data; printf b.txt > fixtures/a.note; printf ' world' > fixtures/b.txt; printf hello > src/data/word.txt",
      folder,
    );
    inside = join(folder, 'notes');
    writeFileSync(join(inside, 'src/notes.ts'), SOURCE);
  });

  test('passes its test on its fixtures, even after npm has removed its link to Sluice', async () => {
    rmSync(join(inside, 'node_modules'), { recursive: true, force: true });
    expect(await bash('npm test', inside)).toMatchObject({ status: 0 });
  });

  test('keeps the files beside its sources, and has types and an entry point', async () => {
    const program = `import { createHost } from 'sluice-pm'; import { packageFolder } from 'notes';
const host = await createHost({ plugins: [packageFolder] });
const text: string = (await host.run('notes', { file: 'notes/fixtures/a.note' })).note.text;
// @ts-expect-error
const wrong = () => host.run('notes', { file: 'a', other: 1 });
console.log(text);`;
    writeFileSync(join(folder, 'use.ts'), program);
    await bash(
      'sluice plugins build notes; (cd notes; npm pack --ignore-scripts); mkdir node_modules/notes; tar -xzf notes/*.tgz -C node_modules/notes --strip-components 1',
      folder,
    );
    const options = '--strict --skipLibCheck --module nodenext --target es2023 --types node --typeRoots'.split(' ');
    const compiled = await execute(
      process.execPath,
      [join(ROOT, 'node_modules/typescript/bin/tsc'), 'use.ts', ...options, join(ROOT, 'node_modules/@types')],
      folder,
    );
    expect([compiled.stdout, (await execute(process.execPath, ['use.js'], folder)).stdout]).toEqual([
      '',
      'hello world\n',
    ]);
  });

  test('that is linked follows an edit, and gives way to --plugin of its source', async () => {
    await sluice(['plugins', 'link', 'notes'], folder);
    writeFileSync(join(inside, 'src/notes.ts'), SOURCE.replace("'utf8') +", "'utf8') + ',' +"));
    expect(await text()).toBe('hello, world');
    writeFileSync(join(inside, 'src/notes.ts'), SOURCE.replace("'utf8') +", "'utf8') + '!' +"));
    utimesSync(join(inside, 'src/notes.ts'), 0, 0);
    expect(await text('--plugin', 'notes/src/notes.ts')).toBe('hello! world');
  });
});
