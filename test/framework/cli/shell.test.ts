import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { folderWith, sluice, TRIAL, xesOf } from '../../support/command.js';

const LOG = xesOf(['ab', 'ab', 'ab', 'ac', 'ac', 'd']);
const shell = (folder, lines, ...flags) => sluice(['shell', ...flags], folder, { stdin: lines.join('\r\n') });
const jsonLines = ({ stdout }) =>
  stdout
    .split('\n')
    .filter((line) => /^[{[]/.test(line))
    .map((line) => JSON.parse(line));

test('a script goes on after a failed line, and keeps what that line made before it failed', async () => {
  const lines = [
    '# a comment',
    '',
    'tally 1 as one | tally count=-1',
    'nonsense',
    'tally 2 |',
    '  add @one',
    'exit',
    'tally 9',
  ];
  const result = await shell(folderWith(), lines, '--json', '--plugin', TRIAL);
  expect(jsonLines(result)).toEqual([{ tally: { count: 3 } }]);
  expect(result.stderr).toMatch(/line 3, step 2 \(tally\).*negative.*line 4 \(nonsense\)/s);
  expect(result.status).toBe(1);
});

test('objects are listed, explained and dropped', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  const { stdout, stderr } = await shell(folder, [
    'read log.xes',
    'filter-variants top=1 as top',
    'objects',
    'options top',
    'drop top',
    'drop lg1',
    'log-summary',
  ]);
  expect(stdout).toMatch(/log1 +EventLog +read log\.xes\ntop +EventLog +filter-variants top=1/);
  expect(stdout).toMatch(/^inductive-miner {3,}Discovers.*^align +a PetriNet.*written as:.*\.html.*\.xes/ms);
  expect(stdout.split('written as:')[1]).toMatch(/Cases +6/);
  expect(stderr).toContain('Did you mean "log1"');
});

test("a saved workspace comes back whole, with a plugin's own type; a damaged one changes nothing", async () => {
  const folder = folderWith({ 'log.xes': LOG });
  const flags = ['--json', '--plugin', TRIAL];
  const made = jsonLines(
    await shell(folder, ['read log.xes', 'inductive-miner', 'align', 'tally 4', 'save w.sluice'], ...flags),
  );
  writeFileSync(join(folder, 'cut.sluice'), readFileSync(join(folder, 'w.sluice')).subarray(0, 500));
  const loaded = await shell(
    folder,
    ['load w.sluice', 'load cut.sluice', 'load log.xes', 'show log1', 'show tree1', 'show @alignments1', 'show'],
    ...flags,
  );
  expect(jsonLines(loaded)).toEqual(made);
  expect(loaded.stderr).toMatch(/cut\.sluice: it is damaged.*log\.xes: this is not a Sluice workspace/s);
  expect((await shell(folder, ['load w.sluice'])).stderr).toContain('No plugin declares the type trial.Tally');
});

test('save and export do not overwrite a log', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  expect(
    (await shell(folder, ['read log.xes', 'save log.xes', 'export log.xes'])).stderr.match(/write log\.xes/g),
  ).toHaveLength(2);
  expect(readFileSync(join(folder, 'log.xes'), 'utf8')).toBe(LOG);
});

test.each(['yaml', 'json'])(
  'steps exported as %s give the same result, despite drops and reused names',
  async (extension) => {
    const folder = folderWith({ '$\u007bodd} name.xes': LOG });
    const lines = [
      ...["read '$\u007bodd} name.xes' as x", 'filter-variants top=2 as x', 'filter-variants top={1,2} | variants'],
      ...[
        'filter-variants top=1 as top',
        'inductive-miner',
        'write m.pnml',
        'drop top tree1',
        'align net=m.pnml',
        `export flow.${extension}`,
      ],
    ];
    const session = await shell(folder, lines, '--json');
    expect(session.stderr).toMatch(/^warning: Left out.*top=\{1,2\}/);
    const { json } = await sluice(['run', `flow.${extension}`, '--json'], folder);
    expect(json.alignments.summary).toMatchObject({ cases: 5, fitting: 3 });
    expect(json).toEqual(jsonLines(session).at(-1));
  },
);

test('open hands a report of the object to the browser', async () => {
  const folder = folderWith({ 'log.xes': LOG, browser: '#!/bin/sh\necho "$1" > url.tmp; mv url.tmp url\n' });
  chmodSync(join(folder, 'browser'), 0o755);
  const env = { BROWSER: join(folder, 'browser'), TMPDIR: folder };
  await sluice(['shell'], folder, { stdin: 'read log.xes\ninductive-miner\nopen tree1\n', env });
  while (!existsSync(join(folder, 'url'))) await sleep(20);
  const page = readFileSync(fileURLToPath(readFileSync(join(folder, 'url'), 'utf8').trim()), 'utf8');
  expect(page.match(/<h2>[^<]*/g)).toEqual(['<h2>Process tree ', '<h2>References']);
});
