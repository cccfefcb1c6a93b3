import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { folderWith, hostIn, plain, xesOf } from '../../support/command.js';

const LOG = xesOf(['ab', 'ab', 'ab', 'ac', 'ac', 'd']);
let folder = '';
let host = null;
let ran = [];

beforeEach(async () => {
  folder = folderWith({ 'log.xes': LOG, 'other.xes': xesOf(['ab']) });
  host = await hostIn(folder);
  ran = [];
  host.hooks.beforeStep.tap('test', ({ plugin, parent }) => parent || ran.push(plugin.id));
});

test.each([
  ['read log.xes | filter-variants top=1 | log-summary', 3],
  ['read log.xes as all | filter-variants top=1 | log-summary log=@all', 6],
  ['read log.xes as all | filter-variants top=1 | log-summary @all', 6],
  ['read log.xes | log-summary log=other.xes', 1],
  ['read log.xes | variants log=other.xes | log-summary', 6],
  ['read log.xes as x | read other.xes as x | log-summary @x', 1],
  ['read log.xes | filter-variants 80 | log-summary', 5],
])('%s counts %i cases', async (chain, cases) => {
  expect((await host.chain(chain)).summary.cases).toBe(cases);
});

test('a converter is inserted, and branches share the steps before their sweep', async () => {
  const branches = await host.chain('read log.xes | inductive-miner | align logCost={1,2}');
  expect(branches.map(({ params }) => params)).toEqual([{ logCost: 1 }, { logCost: 2 }]);
  expect(ran).toEqual(['xes-importer', 'inductive-miner', 'tree-to-net', 'align', 'align']);
});

test.each([
  ['read log.xes | inductive-minor', /step 2.*Did you mean "inductive-miner"/],
  ['read log.xes | inductive-miner nois=0.2', /step 2 \(inductive-miner\).*Did you mean "noise"/],
  ['read log.xes | inductive-miner noise=2', /noise must be a number from 0 to 1, not "2"/],
  ['read log.xes | inductive-miner noise=0,2', /decimals with a point/],
  ['read log.xes | inductive-miner noise={0,x}', /noise must be/],
  ['read log.xes | dfg show=tim', /Did you mean "time"/],
  ['read log.xes | align', /"net" needs a PetriNet.*inductive-miner.*net=FILE/s],
  ['read log.xes as log | align net=@log', /takes a PetriNet, but @log is an EventLog/],
  ['read log.xes as orders | variants log=@order', /Did you mean "orders"/],
  ['read log.xes | write log.docx', /No exporter writes/],
  ['read log.xes | variants | write log.json', /add --json/],
  ['read log.xes | variants | write log.xes format=csv', /would replace log.xes, the EventLog/],
  ['log.xes | variants', /read log\.xes/],
  ['read log.xes | inductive-miner noise={0,1} | write model.pnml', /same file.*\{noise\}/s],
])('%s is refused before any step runs', async (chain, message) => {
  await expect(host.chain(chain)).rejects.toMatchObject({ exitCode: 2, message: expect.stringMatching(message) });
  expect(ran).toEqual([]);
});

test.each([
  ['missing.xes', undefined, /no such file/],
  ['lgo.xes', undefined, /Did you mean "log.xes"/],
  ['empty.xes', '', /empty/],
  ['page.xes', '<!DOCTYPE html>\n<html><body>Sign in</body></html>', /web page/],
  ['cut.xes', LOG.slice(0, -60), /line \d+/],
  ['cut.xes.gz', gzipSync(LOG).subarray(0, 150), /cut short/],
  ['net.xes', '<pnml><net id="n"/></pnml>', /named as xes but holds pnml/],
  ['big.xes.gz', gzipSync(LOG.replace('<trace>', `${' '.repeat(70 << 20)}<trace>`)), /limit/],
])('the file %s gets a clear error', async (name, content, message) => {
  const there = await hostIn(folderWith({ 'log.xes': LOG, ...(content !== undefined && { [name]: content }) }));
  const error = await there.chain(`read ${name} | variants`).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect([error.exitCode, error.message.includes(name)]).toEqual([1, true]);
});

test('a file is known by its content, under any name and packing', async () => {
  const there = await hostIn(folderWith({ download: LOG, 'packed.xes': gzipSync(LOG), 'plain.xes.gz': LOG }));
  const branches = await there.chain('read {download,packed.xes,plain.xes.gz} | log-summary');
  expect(branches.map(({ outputs }) => outputs.summary.cases)).toEqual([6, 6, 6]);
});

test('sweeps multiply in the order written, and name their files', async () => {
  const branches = await host.chain(
    'read {log,other}.xes | inductive-miner noise={0,0.5} | write out/{file}-{noise}.pnml',
  );
  expect(branches.map(({ params }) => Object.values(params).join())).toEqual([
    'log.xes,0',
    'log.xes,0.5',
    'other.xes,0',
    'other.xes,0.5',
  ]);
  expect(readdirSync(join(folder, 'out')).sort()).toEqual([
    'log-0.5.pnml',
    'log-0.pnml',
    'other-0.5.pnml',
    'other-0.pnml',
  ]);
});

test('a sweep is written as one table, with a row for the branch that failed', async () => {
  await host.chain('read {log,missing,other}.xes | variants | write sweep.csv');
  const text = readFileSync(join(folder, 'sweep.csv'), 'utf8');
  expect(text).toMatch(/file,variants,error\r?\nlog\.xes,3,\r?\nmissing\.xes,,.*no such file.*other\.xes,1,\r?\n$/s);
});

test('a hook can refuse a step, or supply its outputs', async () => {
  const { variants } = await host.chain('read other.xes | variants');
  host.hooks.supply.tap('test', ({ plugin }) => (plugin.id === 'variants' ? { variants } : undefined));
  host.hooks.beforeStep.tap('test', ({ plugin }) => {
    if (plugin.kind === 'exporter') throw new Error('no exports here');
  });
  expect(plain(await host.chain('read log.xes | variants'))).toEqual({
    variants: [{ activities: ['a', 'b'], cases: 1 }],
  });
  await expect(host.chain('read log.xes | write out.html')).rejects.toThrow('no exports here');
  expect(readdirSync(folder)).not.toContain('out.html');
});

test('every chain that plan finds type-checks and ends in the wanted type', async () => {
  const complete = (chains) => chains.map(({ chain }) => chain).filter((chain) => !chain.includes('…'));
  for (const type of ['PetriNet', 'Alignments', 'Graph']) {
    const chains = complete(host.plan('EventLog', type));
    expect(chains.length).toBeGreaterThan(0);
    for (const chain of chains) {
      await host.check(`read log.xes | ${chain}`);
      expect(Object.values(host.describe(chain.split(' | ').at(-1)).outputs)).toContain(type);
    }
  }
  expect(host.plan('Graph', 'EventLog')).toEqual([]);
  expect(() => host.plan('EventLog', 'PetriNat')).toThrow('Did you mean "PetriNet"');
});
