// The peers' aligners, as black boxes. Each gives its time, and the cost of each variant by its activities.
// They get the net as Sluice writes it, because some of the published files lack a final marking.
import { join } from 'node:path';
import { LIMITED } from './limited.mjs';

/** For starting Python and reading, which the clock leaves out. */
const START_SECONDS = 3;
/** A peer that takes longer than this is first tried on one variant in `SAMPLE`. */
const [SLOW_SECONDS, SAMPLE] = [2, 20];

/** Writes what the peers read, and gives the paths as string literals. */
export function filesForPeers(bench, { log, net }) {
  const names = { log: 'log.xes', variants: 'variants.xes', sample: 'sample.xes', net: 'net.pnml', tree: 'tree.ptml' };
  const files = Object.fromEntries(
    Object.entries(names).map(([key, name]) => [key, JSON.stringify(join(bench.folder, `peer-${name}`))]),
  );
  const code = `
import { logOf } from 'sluice-pm/sdk';
const [{ log }, { net }] = [await host.run('read', { file: ${log} }), await host.run('read', { file: ${net} })];
const traces = log.variants().map(({ activities }) => activities);
await host.run('write', { file: ${files.log}, log });
await host.run('write', { file: ${files.variants}, log: logOf(traces) });
await host.run('write', { file: ${files.sample}, log: logOf(traces.filter((_, index) => index % ${SAMPLE} === 0)) });
await host.run('write', { file: ${files.net}, net });
await host.run('write', { file: ${files.tree}, tree: (await host.run('net-to-tree', { net })).tree });`;
  bench.sluice(code, {}, 1);
  return files;
}

/** By default r4pm gives up on a case after some states. */
export const r4pmCode = ({ log, net }) => `
log, net = r4pm.import_item('EventLog', ${log}), r4pm.petri_net.import_pnml(${net})
options = {'cost_fn': {'log_move_cost': 1, 'model_move_cost': 1, 'sync_move_cost': 0, 'silent_move_cost': 0}, 'max_states': None}
found = timed(lambda: r4pm.bindings.align_variants(net, r4pm.bindings.log_to_activity_projection(log), options))
result = {'costs': [[each['activities'], each['result']['Ok']['cost']] for each in found]}`;

/** Ebi reads and aligns in one call, so it gets a log with nothing but one case of each variant. */
const ebiCode = (log, net) => `
import re
log, net = open(${log}).read(), open(${net}).read()
found = timed(lambda: ebi.conformance_non_stochastic_alignments(log, net)).split('# alignment ')[1:]
result = {'costs': [[re.findall(r'(?:synchronous|log) move\\nlabel (.*)', each), len(re.findall(r'\\n(?:log|model) move\\n', each))] for each in found]}`;

/**
 * pm4py's Dijkstra and A*, and its two exact tree aligners that need no further solver. Each aligns the variants
 * in a seeded random order for `trial` seconds, and is scaled up; the batch that is cut short counts as done.
 * The best then aligns them all, if that may take less than twice `toBeat`.
 */
const pm4pyCode = ({ variants, net, tree }, trial, toBeat) => `${LIMITED}
import random
from pm4py.algo.conformance.alignments.petri_net import algorithm as on_net
from pm4py.algo.conformance.alignments.process_tree import algorithm as on_tree
from pm4py.objects.log.obj import EventLog
traces = list(pm4py.read_xes(${variants}, return_legacy_log_object=True))
random.Random(1).shuffle(traces)
net, tree = pm4py.read_pnml(${net}), pm4py.read_ptml(${tree})
search = lambda way: lambda some: [way.value.apply(trace, *net)['cost'] // 10000 for trace in some]
blocks = lambda way: lambda some: [each['cost'] for each in on_tree.apply(EventLog(some), tree, variant=way, parameters={'show_progress_bar': False})]
settings = {
    'Dijkstra': search(on_net.Variants.VERSION_DIJKSTRA_LESS_MEMORY),
    'A*': search(on_net.Variants.VERSION_STATE_EQUATION_A_STAR),
    'tree search': blocks(on_tree.Variants.SEARCH_GRAPH_PT),
    'tree tables': blocks(on_tree.Variants.DYNAMIC_PROGRAMMING),
}
def attempt(name, most, batch):
    global seconds
    seconds, tried, costs = 0, 0, []
    while seconds < most and tried < len(traces):
        some = traces[tried:tried + batch(tried)]
        tried += len(some)
        costs += limited(most - seconds, lambda: settings[name](some)) or []
    return seconds * len(traces) / tried, name, costs
runs = []
for name in settings: runs.append(attempt(name, min([${trial}] + [run[0] for run in runs]), lambda tried: 1 + tried // 4))
best = min(runs)
if len(best[2]) < len(traces) and best[0] < 2 * ${toBeat}:
    whole = attempt(best[1], 2 * ${toBeat}, lambda tried: len(traces))
    if whole[2]: best = whole
seconds, name, costs = best
result = {'setting': name, 'variants': len(traces), 'costs': [[[event['concept:name'] for event in trace], cost] for trace, cost in zip(traces, costs)]}`;

function ebi(bench, files, toBeat) {
  if (toBeat > SLOW_SECONDS) {
    const share = (2 * toBeat) / SAMPLE;
    const trial = bench.peer('ebi', ebiCode(files.sample, files.net), { limit: share + START_SECONDS });
    if (!trial || trial.seconds > share) return undefined;
  }
  return bench.peer('ebi', ebiCode(files.variants, files.net), { limit: toBeat + START_SECONDS });
}

/** The measurements of the peers, by name. One that a sample shows to be far behind r4pm is not run to its end. */
export function alignByPeers(bench, files, { limit, trial }) {
  const r4pm = bench.peer('r4pm', r4pmCode(files), { limit: limit + START_SECONDS });
  const toBeat = r4pm?.seconds ?? limit;
  return { r4pm, 'ebi-pm': ebi(bench, files, toBeat), pm4py: bench.pm4py(pm4pyCode(files, trial, toBeat)) };
}
