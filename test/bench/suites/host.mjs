// What the host itself costs: on the main job, in a sweep, and with a large registry.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../bench.mjs';

export default function host(bench) {
  overhead(bench);
  sweep(bench);
  largeRegistry(bench);
}

// The plugins' own `run` methods are timed inside the run itself, since two runs differ by more than the overhead.
function overhead(bench) {
  const report = JSON.stringify(join(bench.folder, 'report.html'));
  const { seconds, result: inside } = bench.sluice(`
import { readFileSync } from 'node:fs';
let inside = 0;
for (const { module, export: name } of JSON.parse(readFileSync('registry.json', 'utf8')).plugins) {
  const { prototype } = (await import('./' + module))[name];
  const { run } = prototype;
  if (!run) continue;
  prototype.run = async function (args, context) {
    const outside = async (work) => { const start = performance.now(); try { return await work(); } finally { inside -= (performance.now() - start) / 1000; } };
    const start = performance.now();
    try { return await run.call(this, args, { ...context, view: (object) => outside(() => context.view(object)) }); }
    finally { inside += (performance.now() - start) / 1000; }
  };
}
await timed(async () => {
  const fresh = await createHost({ jobs: 1, onMessage() {} });
  await fresh.chain(\`read \${JSON.stringify(${bench.file('logs/bpic2012.xes.gz')})} | inductive-miner noise=0.2 | align | write \${JSON.stringify(${report})}\`);
  await fresh.close();
});
result = inside;`);
  const note = `the host takes ${((1 - inside / seconds) * 100).toFixed(1)}%`;
  bench.row('main job: in plugins, against all of it', { ours: inside, theirs: seconds, atMost: 1.05, note });
}

/** Code that aligns a part of bpic2012 by search eight times. The budgets differ, but none is reached, so the work is the same. */
export function longSweep(bench) {
  const budgets = Array.from({ length: 8 }, (_, index) => 500_000 + index);
  const [log, net] = ['logs/bpic2012.xes.gz', 'models/bpic2012-imf.pnml'].map((name) => bench.file(name));
  return `const { log: all } = await host.run('read', { file: ${log} });
const objects = { ...(await host.run('filter-variants', { log: all, top: 1500 })), ...(await host.run('read', { file: ${net} })) };
const branches = await timed(() => host.chain('align-part method=search maxStates={${budgets}}', { objects }));
result = JSON.stringify(branches.map(({ outputs }) => outputs.alignments.summary));`;
}

function sweep(bench) {
  const code = longSweep(bench);
  const [two, one] = [2, 1].map((jobs) => bench.sluice(code, { jobs, isolate: true }));
  bench.row('sweep of eight branches, two workers to one', {
    ours: two.seconds,
    theirs: one.seconds,
    atLeast: 1.6,
    agree: two.result === one.result,
  });
}

function largeRegistry(bench) {
  const folder = join(bench.folder, 'thousand');
  const plugin = (
    index,
  ) => `@Analyser({ id: 'count-${index}', summary: 'Counts the events, as plugin ${index} of a thousand.',
  inputs: { log: EventLog }, outputs: { table: Table }, params: { least: Type.Integer({ default: 0, description: 'A threshold.' }) } })
export class Count${index} { run({ log }) { return { table: new Table([{ events: log.eventCount }]) }; } }`;
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ name: 'thousand', version: '1.0.0', sluice: { sdk: '*', sources: ['all.ts'] } }),
  );
  const source = Array.from({ length: 1000 }, (_, index) => plugin(index));
  writeFileSync(
    join(folder, 'all.ts'),
    ["import { Analyser, EventLog, Table, Type } from 'sluice-pm/sdk';", ...source].join('\n'),
  );
  const env = { SLUICE_HOME: join(bench.folder, 'crowded') };
  execFileSync(process.execPath, [bench.command, 'plugins', 'link', folder], { env: { ...bench.env, ...env } });
  const list = (more) => bench.wall(process.execPath, [bench.command, 'list'], bench.folder, more);
  const times = Array.from({ length: 15 }, () => [list(), list(env)]);
  const [ours, theirs] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
  bench.row('sluice list, against it with 1,000 more plugins', { ours, theirs, atMost: 1.5 });
}
