// biome-ignore-all lint/suspicious/noTemplateCurlyInString: workflow files write variables so.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { folderWith, hostIn, ROOT, runTrial, sluice, xesOf } from '../../support/command.js';
import { blocksOf } from '../../support/manual.js';

const LOG = xesOf(['ab', 'ab', 'ab', 'ac', 'ac', 'd']);
const flow = (...lines) => `version: 1\n${lines.join('\n')}\n`;
const USUAL = flow(
  ...['id: usual', 'variables: { top: { type: integer } }', 'inputs: { log: EventLog }', 'steps:'],
  ...['  tree: filter-variants top=${top} | inductive-miner', 'outputs:', '  net: { type: PetriNet, from: tree }'],
);

test('branches join, in YAML and in JSON, and --set overrides a default', async () => {
  const steps = { a: 'tally ${n}', b: { use: 'tally', with: { count: 10 } }, c: 'tally 100', sum: 'add @a @b' };
  const folder = folderWith({ 'flow.json': JSON.stringify({ version: 1, variables: { n: 1 }, steps }, null, '\t') });
  expect((await runTrial('flow.json', folder)).json).toEqual({ tally: { count: 11 } });
  expect((await runTrial('flow.json', folder, '--set', 'n=5')).json).toEqual({ tally: { count: 15 } });
});

test('independent branches run side by side, and one that fails spares the others', async () => {
  const folder = folderWith({
    'flow.yml': flow(
      'steps:',
      '  bad: tally count=-1',
      '  held: { use: tally, with: { count: 1, trace: held }, after: [bad] }',
      '  a: meet a',
      '  b: meet b | tally 1 trace=met',
    ),
  });
  const { status, stderr } = await runTrial('flow.yml', folder, '--jobs', '2', '--timeout', '60');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: flow\.yml, line 3 \(tally\) failed: -1 is negative/),
  ]);
  expect(['met', 'held'].map((name) => existsSync(join(folder, name)))).toEqual([true, false]);
});

test("a variable's value stays one value, whatever it holds", async () => {
  const name = "a b | {x,y} '@z' ${file}.xes";
  const host = await hostIn(
    folderWith({
      [name]: LOG,
      'flow.yaml': flow('variables: { file: {} }', 'steps:', '  s: read ${file} | log-summary'),
    }),
  );
  expect((await host.workflow('flow.yaml', { set: { file: name } })).summary.cases).toBe(6);
  await expect(host.workflow('flow.yaml')).rejects.toThrow('--set file=VALUE');
  await expect(host.workflow('flow.yaml', { set: { fil: 'x' } })).rejects.toThrow('Did you mean "file"');
});

test('a list in a variable is swept', async () => {
  const text = flow(
    'variables: { tops: [1] }',
    'steps:',
    '  log: read log.xes',
    "  kept: { use: filter-variants, sweep: { top: '${tops}' } }",
    '  s: log-summary',
  );
  const host = await hostIn(folderWith({ 'log.xes': LOG, 'flow.yaml': text }));
  const branches = await host.workflow('flow.yaml', { set: { tops: '1,2' } });
  expect(branches.map(({ params, outputs }) => [params.top, outputs.summary.cases])).toEqual([
    [1, 3],
    [2, 5],
  ]);
});

test('a workflow with ports is a plugin: listed, planned, swept and converted', async () => {
  const host = await hostIn(folderWith({ 'log.xes': LOG, 'usual.yaml': USUAL }), { plugins: ['usual.yaml'] });
  expect(host.describe('usual')).toMatchObject({
    inputs: { log: 'EventLog' },
    outputs: { net: 'PetriNet' },
    params: { required: ['top'] },
  });
  expect(host.plan('EventLog', 'PetriNet')).toContainEqual({ chain: 'usual top=…' });
  const branches = await host.chain('read log.xes | usual top={1,2,3} | align');
  expect(branches.map(({ outputs }) => outputs.alignments.summary.fitting)).toEqual([3, 5, 6]);
});

test('a workflow that calls itself is stopped', async () => {
  const host = await hostIn(folderWith({ 'log.xes': LOG, 'usual.yaml': USUAL.replace('inductive-miner', 'usual 1') }), {
    plugins: ['usual.yaml'],
  });
  const { message } = await host.chain('read log.xes | usual 1').catch((error) => error);
  expect(message).toContain('more than 32 deep');
  expect(message.length).toBeLessThan(400);
});

test.each([
  [flow('steps:', '  a: read log.xes', '  b: variant'), /line 4.*Did you mean "variants"/],
  [flow('steps:', '  a: read log.xes', '  b: align net=@a'), /line 4 \(align\).*EventLog/],
  [flow('steps:', '  a: variants @b', '  b: read log.xes'), /line 3.*No object is called "b"/],
  [flow('stepz:', '  a: read log.xes'), /line 2.*Did you mean "steps"/],
  [flow('steps:', '  a:', '    use: read', '    wiht: {}'), /line 5.*Did you mean "with"/],
  [flow('steps:', '  - read log.xes'), /line 2.*must be a map/],
  [flow('steps:', '  a: read log.xes', '  a: variants'), /line 4.*unique/],
  [flow('steps:', '\ta: read log.xes'), /line 3.*spaces/s],
  [flow('steps:', '  my step: read log.xes'), /line 3.*must be a name/],
  [flow('steps:', "  a: read 'log.xes"), /line 3.*never closed/],
  [flow('steps:', '  a: read ${file}'), /line 3.*no variable "file"/],
  [flow('steps:', '  a: { use: read, after: [z] }'), /line 3.*no step above/],
  [
    flow('steps:', '  a: read log.xes', 'outputs:', '  net: { type: PetriNet, from: a }'),
    /line 5.*gives an EventLog, not a PetriNet/,
  ],
  ['version: 2\nsteps: { a: variants }', /line 1.*must be 1/],
  ['a: &a [*a]', /aliases/],
])('a mistake gets its line: %j', async (text, message) => {
  const host = await hostIn(folderWith({ 'log.xes': LOG, 'flow.yaml': text }));
  await expect(host.check('flow.yaml')).rejects.toMatchObject({ exitCode: 2, message: expect.stringMatching(message) });
});

test('check needs no input files, runs nothing, and draws the steps', async () => {
  const folder = folderWith({ 'usual.yaml': USUAL });
  const { status } = await sluice(['check', 'usual.yaml', '--set', 'top=2', '--draw', 'flow.svg'], folder);
  expect(readFileSync(join(folder, 'flow.svg'), 'utf8')).toMatch(/filter.*variants.*top=2.*ProcessTree/s);
  const missing = await sluice(['check', 'read later.xes | inductive-miner | write model.pnml'], folder);
  expect([status, missing.status, missing.stderr]).toEqual([0, 0, expect.stringMatching(/^warning: later\.xes/)]);
  expect(existsSync(join(folder, 'model.pnml'))).toBe(false);
});

test("the published schema is valid, and accepts the manual's workflows", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, 'docs/workflow.schema.json'), 'utf8'));
  const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
  const examples = blocksOf('docs/workflows.md').filter(({ language }) => language === 'yaml');
  expect(examples.map(({ text }) => validate(parse(text)))).toEqual([true, true]);
  expect(validate({ version: 1, steps: { a: { with: {} } } })).toBe(false);
});

test.each(['\r\n', '\r'])('lines may end in %j', async (end) => {
  const folder = folderWith({ 'flow.yaml': ['version: 1', 'steps:', '  a: tally 3', ''].join(end) });
  expect((await runTrial('flow.yaml', folder)).json).toEqual({ tally: { count: 3 } });
});
