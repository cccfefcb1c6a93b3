import { createHash } from 'node:crypto';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, inProcess, runTrial, sluice, xesOf } from '../../support/command.js';

const LOG = xesOf(['abc', 'acb', 'ad']);
const CHAIN = 'read log.xes | inductive-miner noise={0,0.5} | align | write sweep.html';

test('a record has versions, parameters, hashes and times, and repeats from another place', async () => {
  const folder = folderWith({ 'project/log.xes': LOG });
  await sluice(['run', CHAIN, '--record', 'records/run.json', '--cache', 'cache'], join(folder, 'project'));
  const { steps } = JSON.parse(readFileSync(join(folder, 'project/records/run.json'), 'utf8'));
  expect(steps[0].read).toEqual({ 'log.xes': createHash('sha256').update(LOG).digest('hex') });
  expect(steps[1]).toMatchObject({
    params: { noise: 0 },
    plugin: { id: 'inductive-miner', version: expect.stringMatching(/^\d+\./) },
    seconds: expect.any(Number),
  });
  renameSync(join(folder, 'project'), join(folder, 'moved'));
  const { status, json } = await sluice(['rerun', 'moved/records/run.json', '--json', '--jobs', '1'], folder);
  expect([status, json]).toEqual([0, { same: true, differences: [], changedCode: [] }]);
});

test('a rerun names the input, the default, the code and the result that changed', async () => {
  const plugin = (value) => `import { Analyser, Table } from 'sluice-pm/sdk';
    @Analyser({ id: 'value', summary: 'x', outputs: { table: Table } }) export class Value { run() { return { table: new Table([{ value: ${value} }]) }; } }`;
  const folder = folderWith({ 'log.xes': LOG, 'plugin.ts': plugin(1) });
  await sluice(
    ['run', 'read log.xes | inductive-miner | value', '--plugin', 'plugin.ts', '--record', 'run.json'],
    folder,
  );
  writeFileSync(join(folder, 'log.xes'), xesOf(['x']));
  writeFileSync(join(folder, 'plugin.ts'), plugin(2));
  writeFileSync(
    join(folder, 'sluice.config.json'),
    '{ "version": 1, "defaults": { "inductive-miner": { "noise": 0.3 } } }',
  );
  const { status, stderr } = await sluice(['rerun', 'run.json'], folder);
  for (const change of [
    'log.xes has changed',
    'noise was 0 and is 0.3',
    'behind plugin.ts has changed',
    'step 3 (value): its result "table" differs',
  ]) {
    expect(stderr).toContain(change);
  }
  expect(status).toBe(1);
  rmSync(join(folder, 'log.xes'));
  expect(await sluice(['rerun', 'run.json'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('log.xes'),
  });
});

test('a failed run is recorded too, and a workflow is repeated as it was then', async () => {
  const folder = folderWith({ 'flow.yaml': 'version: 1\nvariables: { n: 1 }\nsteps:\n  one: tally count=$\u007bn}\n' });
  expect((await runTrial('flow.yaml', folder, '--set', 'n=-1', '--record', 'run.json')).status).toBe(1);
  expect(JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8')).steps[0].error).toContain('-1 is negative');
  rmSync(join(folder, 'flow.yaml'));
  expect((await sluice(['rerun', 'run.json'], folder)).status).toBe(0);
});

test('a run from code is recorded and repeated', async () => {
  const code = `const host = await createHost();
    await host.chain('read log.xes | variants', { record: 'run.json' });
    console.log(JSON.stringify(await rerun('run.json')));`;
  expect(await inProcess(code, folderWith({ 'log.xes': LOG }))).toMatchObject({ same: true });
});

test.each([
  ['{ "format": "sluice-run", "version": 1, "steps": [', 'not a whole run record'],
  ['{ "format": "sluice-run", "version": 1, "folder": ".", "plugins": [], "steps": [] }', 'not a whole run record'],
  ['{ "format": "sluice-run", "version": 99 }', 'later release'],
])('the record %s is refused', async (text, problem) => {
  const { status, stderr } = await sluice(['rerun', 'run.json'], folderWith({ 'run.json': text }));
  expect([status, stderr]).toEqual([1, expect.stringContaining(problem)]);
});
