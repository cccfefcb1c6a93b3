// Token replay and precision against pm4py, and the quality of mined models beside that of pm4py's.
import { isDeepStrictEqual } from 'node:util';
import { LIMITED } from '../limited.mjs';

const PRECISION_SECONDS = { token_based_replay: 60, alignments: 20 };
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

/** After a deviation the two choose their silent steps differently, so it is compared which cases fit. */
function tokenReplay(bench) {
  const read = readers(bench, 'bpic2012', 'bpic2012-imf');
  const ours = bench.sluice(`${read.ours}
result = (await timed(() => host.run('token-replay', { log, net }))).replay.cases().map(({ diagnosis }) => diagnosis.fits);`);
  const peer = bench.pm4py(`${read.theirs}
result = [case['trace_is_fit'] for case in timed(lambda: pm4py.conformance_diagnostics_token_based_replay(log, *model))]`);
  bench.row('token replay of bpic2012', {
    ours: ours.seconds,
    theirs: peer?.seconds,
    atLeast: 30,
    agree: peer && isDeepStrictEqual(ours.result, peer.result),
    note: 'on which cases fit',
  });
}

/** pm4py measures the prefixes that fit, and Sluice the aligned log. So they agree only if every case fits. */
function precision(bench, name, model, { measure, allFit }) {
  const read = readers(bench, name, model);
  const ours = bench.sluice(`${read.ours}
result = (await timed(() => host.run('precision', { log, net }))).precision.value;`);
  const peer = bench.pm4py(
    `${LIMITED}\n${read.theirs}\nresult = limited(${PRECISION_SECONDS[measure]}, lambda: pm4py.precision_${measure}(log, *model))`,
  );
  const over = peer?.result === null;
  const differs = 'not compared, because pm4py leaves out what follows a deviation';
  bench.row(`precision on ${name}`, {
    ours: ours.seconds,
    theirs: peer?.seconds,
    over,
    atLeast: 30,
    agree: peer && allFit && !over ? Math.abs(ours.result - peer.result) < 1e-9 : undefined,
    note: `against precision_${measure}${allFit ? '' : `; ${differs}`}`,
  });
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
  precision(bench, 'a32-clean', 'a32', { measure: 'token_based_replay', allFit: true });
  precision(bench, 'sepsis-variants', 'sepsis-imf', { measure: 'alignments', allFit: false });
  minedQuality(bench);
}
