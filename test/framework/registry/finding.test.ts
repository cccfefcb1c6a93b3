import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { logOf } from 'sluice-pm/sdk';
import { complete } from '../../../framework/cli/shell/complete.js';
import { Registry } from '../../../framework/registry/registry.js';
import { folderWith, hostIn, ROOT, runTrial, sluice, xesOf } from '../../support/command.js';

const list = async (...args) => (await sluice(['list', ...args], folderWith())).stdout;

test('list leaves out what nobody types, unless it is asked for', async () => {
  expect(await list()).not.toMatch(/align-part|dfg-view|graphviz/);
  for (const flag of ['--all', '--json']) expect(await list(flag)).toMatch(/align-part/);
});

test.each([
  ['bottleneck', 'performance-map'],
  ['throughput', 'filter-cases'],
  ['attribute', 'filter-events'],
  ['Woflan', 'soundness'],
])('list %s finds %s', async (word, id) => expect(await list(word)).toContain(`  ${id} `));

test('plan takes everyday words, and puts the recommended chain first', async () => {
  const host = await hostIn(folderWith());
  expect(host.plan('log', 'net')).toEqual(host.plan('EventLog', 'PetriNet'));
  expect(host.plan('log', 'alignments')[0].chain).toBe('discover | align');
});

test("the shell completes a log's activities, attributes and values, in lists and in quotes", () => {
  const registry = new Registry();
  const data = JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8'));
  registry.add({ origin: { kind: 'built-in', name: 'sluice-pm' }, data });
  const value = logOf([['Pay bill', 'Ship']]).edit({ case: (draft) => draft.set('region', 'north') });
  const objects = [{ name: 'log', lineage: ['EventLog'], source: { value } }];
  const offered = (line) => complete(line, { registry, objects, cwd: ROOT })[0];
  expect(offered('filter-cases contains=Ship,P')).toEqual(['contains=Ship,Pay\\ bill ']);
  expect(offered("filter-cases starts='P")).toEqual(["starts='Pay bill' "]);
  expect(offered('filter-cases attribute=re')).toEqual(['attribute=region ']);
  expect(offered('filter-cases attribute=region values=')).toEqual(['values=north ']);
});

test('a filtered log tells its file, its filters and its original', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab', 'ac', 'ab']) });
  const host = await hostIn(folder, { origins: true });
  const { log } = await host.chain('read log.xes | filter-cases contains=b | sample-cases cases=1');
  const { file, filters, original } = host.originOf(log);
  expect([file, original.caseCount]).toEqual(['log.xes', 3]);
  expect(filters).toMatchObject([{ id: 'filter-cases', params: { contains: ['b'] } }, { id: 'sample-cases' }]);
  const stdin = 'read log.xes as all\nvariants\nfilter-cases contains=b\nhistory log1';
  expect((await sluice(['shell'], folder, { stdin })).stdout).toMatch(
    /all: read log.xes.*\nlog1: filter-cases contains=b\n$/,
  );
});

test.each([[[]], [['--timeout', '60']]])("a plugin's fault names its own line, with the flags %j", async (flags) => {
  const line = readFileSync(join(ROOT, 'test/fixtures/plugins/trial.ts'), 'utf8')
    .split('is negative')[0]
    .split('\n').length;
  expect((await runTrial('tally count=-1', undefined, ...flags)).stderr).toContain(`trial.ts:${line})`);
});
