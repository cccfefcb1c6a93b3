// Optimal alignments of the reference pairs, against the faster of pm4py's two searches.
import { geometricMean } from '../bench.mjs';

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

// Each variant is aligned once, in a seeded random order. A search that runs out of time is scaled up from its sample.
const peerCode = (log, net) => `
import random
from pm4py.algo.conformance.alignments.petri_net import algorithm as alignments
log = pm4py.read_xes(${log}, return_legacy_log_object=True)
net, initial, final = pm4py.read_pnml(${net}, auto_guess_final_marking=True)
variants = list({tuple(event['concept:name'] for event in trace): (index, trace) for index, trace in enumerate(log)}.values())
random.Random(1).shuffle(variants)
budget, runs = ${SAMPLE_SECONDS}, []
for name, search in [('Dijkstra', alignments.Variants.VERSION_DIJKSTRA_LESS_MEMORY), ('A*', alignments.Variants.VERSION_STATE_EQUATION_A_STAR)]:
    seconds, costs = 0, []
    for index, trace in variants:
        if seconds > budget: break
        costs.append([index, timed(lambda: search.value.apply(trace, net, initial, final))['cost'] // 10000])
    runs.append((seconds * len(variants) / len(costs), {'search': name, 'costs': costs, 'variants': len(variants)}))
    budget = min(budget, seconds)
seconds, result = min(runs, key=lambda run: run[0])`;

export default function align(bench) {
  const ratios = Object.entries(PAIRS).map(([name, model]) => {
    const [log, net] = [bench.file(`logs/${name}.xes.gz`), bench.file(`models/${model}.pnml`)];
    const ours = bench.sluice(`
const [{ log }, { net }] = [await host.run('read', { file: ${log} }), await host.run('read', { file: ${net} })];
const { alignments } = await timed(() => host.run('align', { log, net }));
result = JSON.parse(JSON.stringify(alignments)).cases.map(({ cost }) => cost);`);
    const peer = bench.pm4py(peerCode(log, net));
    const { search, costs, variants } = peer?.result ?? {};
    const agree = costs?.every(([index, cost]) => ours.result[index] === cost);
    const note =
      peer && (costs.length < variants ? `${search}, scaled up from ${costs.length} of ${variants} variants` : search);
    return bench.row(`align ${name}`, { ours: ours.seconds, theirs: peer?.seconds, atLeast: 5, agree, note });
  });
  if (bench.hasPeer)
    bench.row('align, geometric mean', { ours: 1, theirs: geometricMean(ratios), unit: '', atLeast: 20 });
}
