// Mining Declare rules from bpic2012, and checking them.
import { join } from 'node:path';

/** pm4py's names of templates, where Sluice does not read them as they are. */
const NAMES = {
  exactly_one: 'Exactly1',
  noncoexistence: 'NotCoExistence',
  nonsuccession: 'NotSuccession',
  nonchainsuccession: 'NotChainSuccession',
};
/** pm4py's miner gives the other templates another support, so they are not compared. */
const MINED_ALIKE = {
  existence: 'Existence1',
  init: 'Init',
  responded_existence: 'Responded Existence',
  response: 'Response',
  chainresponse: 'Chain Response',
};
/** pm4py's checker lets cases pass that have the forbidden pair, such as 815 with O_CREATED right after O_CANCELLED. */
const CHECKED_OTHERWISE = ['nonsuccession', 'nonchainsuccession'];

export default function rules(bench) {
  const file = bench.file('logs/bpic2012.xes.gz');
  const read = `const { log } = await host.run('read', { file: ${file} });`;
  const peerRead = `log = pm4py.read_xes(${file}, return_legacy_log_object=True)
text = lambda name, key: name + '[' + (key if isinstance(key, str) else ', '.join(key)) + ']'`;

  const mined = bench.sluice(`${read}
await timed(() => host.run('declare-miner', { log, confidence: 1, support: 0 }));
const { rules } = await host.run('declare-miner', { log, confidence: 1, support: 0, prune: false });
result = rules.toJSON().filter(({ template }) => ${JSON.stringify(Object.values(MINED_ALIKE))}.includes(template)).map(({ text }) => text);`);
  const peerMined = bench.pm4py(`${peerRead}
model = timed(lambda: pm4py.discover_declare(log, min_support_ratio=0.000001, min_confidence_ratio=1))
result = [text(name, key) for kind, name in ${JSON.stringify(MINED_ALIKE)}.items() for key in model.get(kind, [])]`);
  bench.row('mine rules from bpic2012', {
    ours: mined.seconds,
    theirs: peerMined?.seconds,
    atLeast: 30,
    agree: peerMined && String(mined.result.toSorted()) === String(peerMined.result.toSorted()),
    note: `${mined.result.length} rules compared`,
  });

  // Both check the rules that pm4py mines, many of which some cases violate.
  const decl = JSON.stringify(join(bench.folder, 'peer.decl'));
  const peerChecked = bench.pm4py(`${peerRead}
from collections import Counter
model = pm4py.discover_declare(log, min_support_ratio=0.1, min_confidence_ratio=0.8)
rules = [(kind, key) for kind in model for key in model[kind]]
open(${decl}, 'w').write('\\n'.join(text(${JSON.stringify(NAMES)}.get(kind, kind), key) for kind, key in rules))
cases = timed(lambda: pm4py.conformance_declare(log, model))
violated = Counter(text(kind, key) for case in cases for kind, key in case['deviations'])
result = [None if kind in ${JSON.stringify(CHECKED_OTHERWISE)} else violated[text(kind, key)] for kind, key in rules]`);
  const checked = bench.sluice(`${read}
const { rules } = await ${peerChecked ? `host.run('read', { file: ${decl} })` : `host.run('declare-miner', { log })`};
const { compliance } = await timed(() => host.run('declare-check', { log, rules }));
result = compliance.counts.map(({ violated }) => violated);`);
  bench.row('check rules on bpic2012', {
    ours: checked.seconds,
    theirs: peerChecked?.seconds,
    atLeast: 50,
    agree: peerChecked?.result.every((violated, index) => violated === null || violated === checked.result[index]),
    note: `${checked.result.length} rules; ${CHECKED_OTHERWISE.join(' and ')} are not compared, as pm4py misses some of their violations`,
  });
}
