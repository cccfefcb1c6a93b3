import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitWords, textOf } from '../../../framework/workflow/words.js';
import { folderWith, hostIn, plain, runTrial, sluice, xesOf } from '../../support/command.js';

const LOGS = { 'logs/a_1.xes': xesOf(['ab', 'ab']), 'logs/b.xes': xesOf(['abc', 'acb', 'abc']) };

test('braces in the place of a step try each step on each log, as a workflow file does with a list', async () => {
  const flow = `version: 1
steps:
  log: read logs/{a_1,b}.xes
  model: { use: [inductive-miner noise=0.2, alpha-miner] }
  size: net-summary`;
  const host = await hostIn(folderWith({ ...LOGS, 'flow.yaml': flow }));
  const branches = plain(
    await host.chain('read logs/{a_1,b}.xes | {inductive-miner noise=0.2, alpha-miner} | net-summary'),
  );
  expect(branches).toHaveLength(4);
  for (const { params, outputs } of branches)
    expect(outputs).toEqual(plain(await host.chain(`read ${params.file} | ${params.step} | net-summary`)));
  expect(plain(await host.workflow('flow.yaml'))).toEqual(branches);
});

test('a paired sweep goes one by one with the one before it, and lists of two lengths are refused', async () => {
  const { json } = await runTrial('tally count={1,2} | tally count=&{10,20} | add');
  expect(json.map(({ outputs }) => outputs.tally.count)).toEqual([11, 22]);
  expect(await runTrial('tally count={1,2} | tally count=&{1,2,3}')).toMatchObject({ status: 2 });
});

test('a branch that times out is a row that says so, and the others have their seconds', async () => {
  const folder = folderWith();
  const flags = ['--timings', '--timeout', '2'];
  const { json } = await runTrial('{misbehave fault=hang, misbehave fault=pause} | write t.md', folder, ...flags);
  expect(json.map(({ seconds }) => seconds.misbehave)).toEqual([null, expect.any(Number)]);
  expect(readFileSync(join(folder, 't.md'), 'utf8')).toContain('timed out');
});

test('LaTeX and Markdown name files shortly and escape them, and CSV keeps the path', async () => {
  const folder = folderWith(LOGS);
  await (await hostIn(folder)).chain('read logs/{a_1,b}.xes | log-summary | write t.tex | write t.md | write t.csv');
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  expect(text('t.tex')).toMatch(/^\s*a\\_1 +& +2 +& +4 /m);
  expect(text('t.md')).toMatch(/^\| b +\| +3 +\| +9 /m);
  expect(text('t.csv')).toContain('logs/a_1.xes,2,4');
});

test("a step's papers are in its description, the report, the record and BibTeX", async () => {
  const folder = folderWith(LOGS);
  const [{ title }] = (await sluice(['describe', 'split-miner', '--json'], folder)).json.references;
  await sluice(['run', 'read logs/b.xes | split-miner | write r.html | write r.bib', '--record', 'r.json'], folder);
  for (const name of ['r.html', 'r.bib', 'r.json']) expect(readFileSync(join(folder, name), 'utf8')).toContain(title);
});

test('a sweep says a warning once, with a count, and a table of one row fills columns', async () => {
  expect((await runTrial('tally count={1,2,3} | tally count=13')).stderr).toBe('warning: unlucky (3 times)\n');
  const folder = folderWith({ 'a.txt': 'x', 'b.txt': 'y' });
  await runTrial('peek path={a,b}.txt | write t.csv', folder);
  expect(readFileSync(join(folder, 't.csv'), 'utf8').trim().split(/\r?\n/).slice(1)).toEqual(['a.txt,x', 'b.txt,y']);
});

test("a workflow's sweep shows both of its last steps", async () => {
  const flow = 'version: 1\nsteps:\n  log: read logs/{a_1,b}.xes\n  size: log-summary @log\n  paths: variants @log';
  const [{ outputs }] = await (await hostIn(folderWith({ ...LOGS, 'flow.yaml': flow }))).workflow('flow.yaml');
  expect(Object.keys(outputs).sort()).toEqual(['size', 'variants']);
});

test.each([
  ['out\\report.html', 'out\\report.html'],
  ['..\\..\\2024\\_a\\{noise}.pnml', '..\\..\\2024\\_a\\{noise}.pnml'],
  ['Pick\\ goods', 'Pick goods'],
  ['a\\|b', 'a|b'],
])('the word %s is %s', (word, text) => {
  expect(splitWords(word).map(({ letters }) => textOf(letters))).toEqual([text]);
});

test('a parameter in seconds takes a duration', async () => {
  const host = await hostIn(folderWith(LOGS));
  const cases = async (least) => (await host.chain(`read logs/b.xes | filter-cases minSeconds=${least}`)).log.caseCount;
  expect([await cases('1h60min'), await cases('121min'), await cases('1d')]).toEqual([3, 0, 0]);
});
