// Reachability graphs and soundness.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LIMITED } from '../limited.mjs';

const MODELS = [
  'running-example',
  'a12',
  'a22',
  'a32',
  'a42',
  'helpdesk-imf',
  'roadtraffic-imf',
  'sepsis-imf',
  'receipt-imf',
  'bpic2012-imf',
];
/** Woflan needs about 30 s for a32, so a limit near that would put it in the total in one run and not in the next. */
const WOFLAN_SECONDS = 60;

/** Six branches of five activities have 6^6 markings between their split and their join. */
function reachabilityGraph(bench) {
  const branches = [...'abcdef'].map((branch) => `->( ${[1, 2, 3, 4, 5].map((step) => `'${branch}${step}'`)} )`);
  const file = JSON.stringify(join(bench.folder, 'wide.pnml'));
  bench.wall(process.execPath, [bench.command, 'run', `parse-tree text="+( ${branches} )" | write wide.pnml`]);
  const ours = bench.sluice(`
import { explore } from 'sluice-pm/sdk';
const { net } = await host.run('read', { file: ${file} });
const { states, edges } = await timed(() => explore(net, { keepEdges: true }));
result = [states, edges];`);
  const peer = bench.pm4py(`
from pm4py.objects.petri_net.utils import reachability_graph
net, initial, final = pm4py.read_pnml(${file})
graph = timed(lambda: reachability_graph.construct_reachability_graph(net, initial))
result = [len(graph.states), len(graph.transitions)]`);
  const agree = peer && isDeepStrictEqual(ours.result, peer.result);
  bench.row(`reachability graph of ${ours.result[0]} markings`, {
    ours: ours.seconds,
    theirs: peer?.seconds,
    atLeast: 50,
    agree,
  });
}

function memory(bench) {
  const code = `
const { net } = await host.run('read', { file: ${bench.file('models/a42.pnml')} });
result = (await timed(() => host.run('state-space', { net, maxStates: 3_000_000 }))).stateSpace.states;`;
  const { seconds, megabytes, result } = bench.sluice(code, {}, 1);
  const note = `the whole process's peak against the limit, ${result} markings in ${seconds.toFixed(1)} s`;
  bench.row('state space of a42, bytes a marking', {
    ours: (megabytes * 2 ** 20) / result,
    theirs: 150,
    unit: 'B',
    atLeast: 1,
    note,
  });
}

function soundness(bench, model) {
  const file = bench.file(`models/${model}.pnml`);
  const ours = bench.sluice(`
const { net } = await host.run('read', { file: ${file} });
result = (await timed(() => host.run('soundness', { net }))).verdict.status;`);
  const peer = bench.pm4py(`${LIMITED}
from pm4py.algo.analysis.woflan import algorithm as woflan
model = pm4py.read_pnml(${file}, auto_guess_final_marking=True)
result = limited(${WOFLAN_SECONDS}, lambda: woflan.apply(*model, parameters={'return_asap_when_not_sound': True, 'print_diagnostics': False}))`);
  const finished = peer && peer.result !== null;
  bench.row(`soundness of ${model}`, {
    ours: ours.seconds,
    theirs: peer?.seconds,
    ...(finished && { agree: peer.result === (ours.result === 'holds') }),
    over: peer && !finished,
    note: ours.result,
  });
  return finished ? { ours: ours.seconds, theirs: peer.seconds } : [];
}

export default function models(bench) {
  reachabilityGraph(bench);
  memory(bench);
  // On the smallest models both take milliseconds, Sluice mostly to load the plugin, so the target is for the total.
  const finished = MODELS.flatMap((model) => soundness(bench, model));
  const [ours, theirs] = ['ours', 'theirs'].map((side) => finished.reduce((sum, times) => sum + times[side], 0));
  if (bench.hasPeer)
    bench.row(`soundness, total of the ${finished.length} that Woflan finishes`, { ours, theirs, atLeast: 50 });
}
