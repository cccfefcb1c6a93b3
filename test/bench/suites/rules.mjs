// Mining Declare rules from bpic2012, and checking them.
import { join } from 'node:path';

/** The templates that pm4py reads as Sluice does, by its names. Its alternate and negative ones differ. */
const SHARED = {
  existence: 'Existence1',
  exactly_one: 'Exactly1',
  init: 'Init',
  responded_existence: 'Responded Existence',
  response: 'Response',
  precedence: 'Precedence',
  coexistence: 'Co-Existence',
  succession: 'Succession',
};

export default function rules(bench) {
  const read = `const { log } = await host.run('read', { file: ${bench.file('logs/bpic2012.xes.gz')} });`;
  const peerRead = `log = pm4py.read_xes(${bench.file('logs/bpic2012.xes.gz')}, return_legacy_log_object=True)\nnames = ${JSON.stringify(SHARED)}`;
  const ruleList = `[(kind, key, names[kind] + '[' + (key if isinstance(key, str) else ', '.join(key)) + ']') for kind in model if kind in names for key in model[kind]]`;

  const mined = bench.sluice(`${read}
await timed(() => host.run('declare-miner', { log, confidence: 1, support: 0 }));
result = (await host.run('declare-miner', { log, confidence: 1, support: 0, prune: false })).rules.toJSON().map(({ text }) => text);`);
  const peerMined = bench.pm4py(`${peerRead}
model = timed(lambda: pm4py.discover_declare(log, min_support_ratio=0.000001, min_confidence_ratio=1))
result = [text for kind, key, text in ${ruleList} if kind not in ('coexistence', 'succession')]`);
  const compared = mined.result.filter((text) =>
    /^(Existence1|Exactly1|Init|Responded Existence|Response|Precedence)\[/.test(text),
  );
  bench.row('mine rules from bpic2012', {
    ours: mined.seconds,
    theirs: peerMined?.seconds,
    atLeast: 30,
    agree: peerMined && String(compared.toSorted()) === String(peerMined.result.toSorted()),
    note: `${compared.length} rules compared`,
  });

  // Both check the rules that pm4py mines, many of which some cases violate.
  const file = JSON.stringify(join(bench.folder, 'peer.decl'));
  const peerChecked = bench.pm4py(`${peerRead}
model = pm4py.discover_declare(log, allowed_templates=set(names), min_support_ratio=0.1, min_confidence_ratio=0.8)
open(${file}, 'w').write('\\n'.join(text for kind, key, text in ${ruleList}))
cases = timed(lambda: pm4py.conformance_declare(log, model))
result = [case['no_dev_total'] for case in cases]`);
  const model = peerChecked ? `host.run('read', { file: ${file} })` : `host.run('declare-miner', { log })`;
  const checked = bench.sluice(`${read}
const { rules } = await ${model};
const { compliance } = await timed(() => host.run('declare-check', { log, rules }));
result = { rules: rules.rules.length, cases: compliance.cases().map(({ diagnosis }) => diagnosis.violated.length) };`);
  bench.row('check rules on bpic2012', {
    ours: checked.seconds,
    theirs: peerChecked?.seconds,
    atLeast: 50,
    agree: peerChecked && String(checked.result.cases) === String(peerChecked.result),
    note: `${checked.result.rules} rules`,
  });
}
