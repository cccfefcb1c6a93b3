// Input that is almost right: labels, costs, lifecycles and characters as other tools write them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { logOf } from 'sluice-pm/sdk';
import { folderWith, hostIn, plain, xesOf } from '../support/command.js';

async function run(chain, files) {
  const folder = folderWith(files);
  const host = await hostIn(folder);
  return { ...plain(await host.chain(chain)), said: host.messages.join('\n'), folder };
}
const replay = (activities, tree, rest) =>
  run(`read l.xes | parse-tree text="${tree}" | ${rest}`, { 'l.xes': xesOf([activities]) });

test.each(['align', 'token-replay'])('%s matches labels that differ in white space', async (step) => {
  const { alignments, replay: tokens } = await replay(['Pay bill'], "' Pay  bill '", step);
  expect((alignments ?? tokens).summary.fitting).toBe(1);
});

test.each([
  ["'a+complete'", 'dropSuffix=true'],
  ["->( 'a', 'INVISIBLE b' )", "silent='INVISIBLE*'"],
])('the cure that is named for %s works', async (tree, cure) => {
  expect((await replay(['a'], tree, 'align')).said).toContain(`edit-net ${cure}`);
  expect((await replay(['a'], tree, `edit-net ${cure} | align`)).alignments.summary.fitting).toBe(1);
});

test.each(['prefix', 'tree', 'search', 'equation'])('method=%s is exact with zero and tiny costs', async (method) => {
  const free = await replay(['b', 'a'], "+( 'a', 'b' )", `align logCost=0 modelCost=0 method=${method}`);
  const tiny = await replay(['a', 'b'], "X( 'a', tau )", `align logCost=1e-7 modelCost=1e-7 method=${method}`);
  expect([free.alignments.summary.fitting, tiny.alignments.summary.cost]).toEqual([1, 1e-7]);
});

test.each([
  ['Begin', 'END', ''],
  ['in', 'out', 'start=in complete=out'],
])('%s and %s are paired', async (start, end, words) => {
  const rows = `case,activity,time,phase\n1,a,2024-03-14,${start}\n1,a,2024-03-15,${end}\n`;
  const { summary } = await run(`read l.csv lifecycle=phase | pair-lifecycle ${words} | log-summary`, {
    'l.csv': rows,
  });
  expect(summary).toMatchObject({ events: 1, meanSeconds: 86_400 });
});

test.each(['mxml', 'pnml', 'ptml', 'bpmn'])(
  'a control character is replaced in %s, with one warning',
  async (format) => {
    const miner = format === 'mxml' ? '' : '| inductive-miner';
    const { folder, said } = await run(`read l.csv ${miner} | write out.${format} | read out.${format}`, {
      'l.csv': 'case,activity\n1,a\u000bb\n2,a\u000bb\n',
    });
    expect(readFileSync(join(folder, `out.${format}`), 'utf8')).toContain('a\uFFFDb');
    expect(said.match(/control characters/g)).toHaveLength(1);
  },
);

test('a table of 12,000 columns can be read back from XES', async () => {
  const host = await hostIn(folderWith());
  const wide = Object.fromEntries(Array.from({ length: 12_000 }, (_, at) => [`k${at}`, 1]));
  await host.run('write', { file: 'wide.xes', log: logOf([[{ 'concept:name': 'a', ...wide }]]) });
  expect((await host.run('read', { file: 'wide.xes' })).log.eventAttributes.keys()).toHaveLength(12_001);
});

test('faults of XES that change no result share one line', async () => {
  const event = '<event><string key="concept:name" value="a"/><string key="x:y" value="1"/></event>';
  const { said } = await run('read l.xes', { 'l.xes': `<log><trace>${event}</trace></log>` });
  expect(said).toMatch(/^[^\n]*more like it change no result; xes-conformance[^\n]*$/);
});

test('roles take thousands of activities that the same people do, and ask about thousands that differ', async () => {
  const host = await hostIn(folderWith());
  const logBy = (people) =>
    logOf([Array.from({ length: 4000 }, (_, at) => ({ 'concept:name': `a${at}`, 'org:resource': `r${at % people}` }))]);
  expect((await host.run('roles', { log: logBy(4) })).roles.rows.map((role) => role.activities.length)).toEqual([
    1000, 1000, 1000, 1000,
  ]);
  await expect(host.run('roles', { log: logBy(4000) })).rejects.toThrow('Is the activity column right?');
});

test("a log's processes are counted", async () => {
  const instance =
    '<ProcessInstance id="i"><AuditTrailEntry><WorkflowModelElement>a</WorkflowModelElement></AuditTrailEntry></ProcessInstance>';
  const mxml = `<WorkflowLog><Process id="p">${instance}${instance}</Process><Process id="q">${instance}</Process></WorkflowLog>`;
  expect((await run('read l.mxml | log-processes', { 'l.mxml': mxml })).processes).toEqual([
    { process: 'p', cases: 2, events: 2 },
    { process: 'q', cases: 1, events: 1 },
  ]);
});

test.each([
  [true, 1],
  [false, 0],
])('project-net marked=%s leaves %i tokens', async (marked, tokens) => {
  const { summary } = await run(`parse-tree text="'a'" | project-net place=source marked=${marked} | net-summary`);
  expect(summary.tokens).toBe(tokens);
});
