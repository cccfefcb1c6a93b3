// Token replay and precision against pm4py, and the quality of mined models beside that of pm4py's.
import { LIMITED } from '../limited.mjs';

const PRECISION_SECONDS = 60;
const MINED = [
  ['helpdesk', 'helpdesk-imf', 0.2],
  ['roadtraffic-variants', 'roadtraffic-imf', 0.2],
  ['sepsis-variants', 'sepsis-imf', 0.2],
  ['receipt', 'receipt-imf', 0.2],
  ['bpic2012', 'bpic2012-imf', 0.4],
];

function readers(bench, name, model) {
  const [log, net] = [bench.file(`logs/${name}.xes.gz`), bench.file(`models/${model}.pnml`)];
  return {
    ours: `const [{ log }, { net }] = [await host.run('read', { file: ${log} }), await host.run('read', { file: ${net} })];`,
    theirs: `log, model = pm4py.read_xes(${log}, return_legacy_log_object=True), pm4py.read_pnml(${net})`,
  };
}

function tokenReplay(bench) {
  const read = readers(bench, 'bpic2012', 'bpic2012-imf');
  const ours = bench.sluice(`${read.ours}
await import('sluice-pm/plugins/tokens');
result = (await timed(() => host.run('token-replay', { log, net }))).replay.summary.fitting;`);
  const peer = bench.pm4py(`${read.theirs}
result = sum(case['trace_is_fit'] for case in timed(lambda: pm4py.conformance_diagnostics_token_based_replay(log, *model)))`);
  // pm4py's replay is greedy and overlooks unknown activities, so the counts need not agree.
  const note = peer && `${ours.result} and ${peer.result} fitting cases`;
  bench.row('token replay of bpic2012', { ours: ours.seconds, theirs: peer?.seconds, atLeast: 30, note });
}

function precision(bench) {
  const read = readers(bench, 'sepsis-variants', 'sepsis-imf');
  const ours = bench.sluice(`${read.ours}
result = (await timed(() => host.run('precision', { log, net }))).precision.value;`);
  // pm4py measures on the prefixes of the log that fit, and Sluice on the aligned log, so the values differ.
  for (const [kind, measure, atLeast] of [
    ['alignments', 'precision_alignments', 30],
    ['tokens', 'precision_token_based_replay'],
  ]) {
    const peer = bench.pm4py(
      `${LIMITED}\n${read.theirs}\nresult = limited(${PRECISION_SECONDS}, lambda: pm4py.${measure}(log, *model))`,
    );
    const note =
      peer &&
      (peer.result === null
        ? 'pm4py was stopped, so the ratio is a lower bound'
        : `${ours.result.toFixed(3)} and ${peer.result.toFixed(3)}`);
    bench.row(`precision on sepsis-variants, against ${kind}`, {
      ours: ours.seconds,
      theirs: peer?.seconds,
      atLeast,
      note,
    });
  }
}

function minedQuality(bench) {
  console.log(`  ${'fitness, precision, F-score'.padEnd(36)}${"Sluice's model".padEnd(24)}pm4py's model`);
  for (const [name, model, noise] of MINED) {
    const code = `${readers(bench, name, model).ours}
const { tree } = await host.run('inductive-miner', { log, noise: ${noise} });
result = [];
for (const each of [tree, net]) result.push((await host.run('evaluate', { log, net: each })).evaluation);`;
    const { result } = bench.sluice(code, {}, 1);
    const [ours, theirs] = result.map(({ fitness, precision, fScore }) =>
      [fitness, precision, fScore].map((value) => value.toFixed(3)).join(' '),
    );
    const remark = result[0].fScore < result[1].fScore - 0.0005 ? "  Sluice's is lower" : '';
    console.log(`  ${`${name}, noise ${noise}`.padEnd(36)}${ours.padEnd(24)}${theirs}${remark}`);
  }
}

export default function conformance(bench) {
  tokenReplay(bench);
  precision(bench);
  minedQuality(bench);
}
