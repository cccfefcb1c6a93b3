// Optimal alignments of the reference pairs, against the faster of pm4py's two searches.
import { availableParallelism } from 'node:os';
import { geometricMean } from '../bench.mjs';
import { LIMITED } from '../limited.mjs';

const PAIRS = {
  helpdesk: 'helpdesk-imf',
  'roadtraffic-variants': 'roadtraffic-imf',
  'a22-noise20': 'a22',
  'sepsis-variants': 'sepsis-imf',
  receipt: 'receipt-imf',
  'a32-noise20': 'a32',
  bpic2012: 'bpic2012-imf',
};
const SAMPLE_SECONDS = 30;
/** After a file is read, V8 goes on compiling the reader in the background, which is no part of aligning. */
const SETTLE_MS = 300;

// On both sides, finding the variants is timed and loading the library is not.
// Each variant is aligned once, in a seeded random order. A search that runs out of time is scaled up from its sample,
// in which the variant that was cut short counts as done.
const peerCode = (log, net) => `${LIMITED}
import random
from pm4py.algo.conformance.alignments.petri_net import algorithm as alignments
log = pm4py.read_xes(${log}, return_legacy_log_object=True)
net, initial, final = pm4py.read_pnml(${net}, auto_guess_final_marking=True)
variants = timed(lambda: list({tuple(event['concept:name'] for event in trace): (index, trace) for index, trace in enumerate(log)}.values()))
grouping = seconds
random.Random(1).shuffle(variants)
budget, runs = ${SAMPLE_SECONDS}, []
for name, search in [('Dijkstra', alignments.Variants.VERSION_DIJKSTRA_LESS_MEMORY), ('A*', alignments.Variants.VERSION_STATE_EQUATION_A_STAR)]:
    seconds, tried, costs = 0, 0, []
    for index, trace in variants:
        if seconds >= budget: break
        tried += 1
        found = limited(budget - seconds, lambda: search.value.apply(trace, net, initial, final))
        if found: costs.append([index, found['cost'] // 10000])
    runs.append((grouping + seconds * len(variants) / tried, {'search': name, 'costs': costs, 'variants': len(variants)}))
    budget = min(budget, seconds)
seconds, result = min(runs, key=lambda run: run[0])`;

const ourCode = (log, net, method) => `
const [{ log }, { net }] = [await host.run('read', { file: ${log} }), await host.run('read', { file: ${net} })];
await import(new URL('align.plugin.js', import.meta.resolve('sluice-pm/plugins/alignments')));
await new Promise((settled) => setTimeout(settled, ${SETTLE_MS}));
const { alignments } = await timed(() => host.run('align', { log, net, ${method === 'auto' ? '' : `method: '${method}'`} }));
result = { method: alignments.method, costs: alignments.cases().map(({ diagnosis }) => diagnosis.cost) };`;

/** A row for each method and its target; gives the ratio of the first. */
function compare(bench, name, model, targets) {
  const [log, net] = [bench.file(`logs/${name}.xes.gz`), bench.file(`models/${model}.pnml`)];
  const peer = bench.pm4py(peerCode(log, net));
  const { search, costs, variants } = peer?.result ?? {};
  const rival =
    peer && (costs.length < variants ? `${search} scaled up from ${costs.length} of ${variants} variants` : search);
  const jobs = availableParallelism();
  return Object.entries(targets).map(([method, atLeast]) => {
    const { seconds, result } = bench.sluice(ourCode(log, net, method));
    const threaded = bench.sluice(ourCode(log, net, method), { jobs }, 1);
    const agree = costs && !result.costs.includes(null) && costs.every(([index, cost]) => result.costs[index] === cost);
    const note = [result.method, rival && `against ${rival}`, `${threaded.seconds.toPrecision(2)} s with ${jobs} jobs`]
      .filter(Boolean)
      .join(', ');
    const work = `align ${name}${method === 'auto' ? '' : `, method=${method}`}`;
    return bench.row(work, { ours: seconds, theirs: peer?.seconds, atLeast, agree, note });
  })[0];
}

export default function align(bench) {
  const ratios = Object.entries(PAIRS).map(([name, model]) => compare(bench, name, model, { auto: 8 }));
  if (bench.hasPeer)
    bench.row('align, geometric mean', { ours: 1, theirs: geometricMean(ratios), unit: '', atLeast: 30 });
  for (const name of ['a42-noise05', 'a42-noise20']) compare(bench, name, 'a42', { auto: 50, search: 10 });
}
