// What it costs to cross between Sluice and Python, in both directions.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { geometricMean, ROOT } from '../bench.mjs';

const PLUGIN = `from sluice_pm import EventLog, Table, analyser

@analyser(summary="Does nothing.")
def py_empty(log: EventLog) -> Table:
    return Table([])

@analyser(summary="Takes the whole log as Arrow.")
def py_rows(log: EventLog) -> Table:
    return Table([{"events": log.to_arrow().num_rows}])
`;
const PAIRS = { 'sepsis-variants': 'sepsis-imf', receipt: 'receipt-imf', bpic2012: 'bpic2012-imf' };
const LIMIT = 60;

export default function python(bench) {
  if (!bench.hasPeer || !bench.has('pyarrow')) return console.log('  This needs a Python with pm4py and pyarrow.');
  bench.env.SLUICE_PYTHON = bench.python;
  calls(bench);
  const ratios = Object.entries(PAIRS).map(([log, net]) => alignments(bench, log, net));
  const over = ratios.some((each) => each.over);
  const theirs = geometricMean(ratios.map(({ ratio }) => ratio));
  bench.row('a frame to its alignments, geometric mean', { ours: 1, theirs, unit: '', atLeast: 20, over });
}

function calls(bench) {
  const plugins = [join(bench.folder, 'empty.py')];
  writeFileSync(plugins[0], PLUGIN);
  const read = `host.run('read', { file: ${bench.file('logs/bpic2012.xes.gz')} })`;
  const reading = bench.sluice(`result = (await timed(() => ${read})).log.eventCount;`);
  // The process is warmed on another log, so nothing of this one has crossed before.
  const call = (id) =>
    bench.sluice(
      `await host.chain('read docs/examples/example.xes | ${id}');
const { log } = await ${read};
result = (await timed(() => host.run('${id}', { log }))).table.rows[0]?.events;`,
      { plugins },
    );
  const [empty, rows] = [call('py-empty'), call('py-rows')];
  const note = 'against reading the log';
  bench.row('an empty Python plugin on bpic2012', { ours: empty.seconds, theirs: reading.seconds, atLeast: 5, note });
  const agree = rows.result === reading.result;
  bench.row('one that takes every event as Arrow', { ours: rows.seconds, theirs: reading.seconds, agree, note });
}

/** Both sides start from pm4py's frame and net. Sluice's time includes starting its host, and the way back to a frame. */
function alignments(bench, log, net) {
  const given = `
frame = pm4py.read_xes(${bench.file(`logs/${log}.xes.gz`)})
net = pm4py.read_pnml(${bench.file(`models/${net}.pnml`)})`;
  const ours = bench.pm4py(`${given}
import sys
sys.path.insert(0, ${JSON.stringify(join(ROOT, 'sdk/python'))})
from sluice_pm import Host
table = timed(lambda: Host(jobs=1).run('align', log=frame, net=net)['alignments'].to_pandas())
result = int(table['cost'].sum())`);
  const theirs = bench.pm4py(
    `${given}
aligned = timed(lambda: pm4py.conformance_diagnostics_alignments(frame, *net))
result = sum(each['cost'] // 10000 for each in aligned)`,
    { limit: log === 'bpic2012' ? LIMIT * 3 : LIMIT },
  );
  const { over } = theirs;
  const agree = over ? undefined : ours.result === theirs.result;
  return {
    over,
    ratio: bench.row(`a frame to its alignments, ${log}`, { ours: ours.seconds, theirs: theirs.seconds, over, agree }),
  };
}
