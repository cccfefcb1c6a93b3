// Reading and mining bpic2012, and starting up.
import { isDeepStrictEqual } from 'node:util';
import { median } from '../bench.mjs';

export default function main(bench) {
  const file = bench.file('logs/bpic2012.xes.gz');
  const read = bench.sluice(`
const { log } = await timed(() => host.run('read', { file: ${file} }));
result = [log.caseCount, log.eventCount, log.activities.length];`);
  const peerRead = bench.pm4py(`
log = timed(lambda: pm4py.read_xes(${file}))
result = [int(log['case:concept:name'].nunique()), len(log), int(log['concept:name'].nunique())]`);
  const agree = peerRead && isDeepStrictEqual(read.result, peerRead.result);
  bench.row('read bpic2012', { ours: read.seconds, theirs: peerRead?.seconds, atLeast: 8, agree });
  bench.row('read bpic2012, peak memory', {
    ours: read.megabytes,
    theirs: peerRead?.megabytes,
    unit: 'MB',
    atLeast: 3,
  });

  const mine = bench.sluice(`
const { log } = await host.run('read', { file: ${file} });
const { tree } = await timed(() => host.run('inductive-miner', { log, noise: 0.2 }));
result = tree.bottomUp().filter((node) => node.label !== null).length;`);
  const peerMine = bench.pm4py(`
log = pm4py.read_xes(${file})
tree = timed(lambda: pm4py.discover_process_tree_inductive(log, noise_threshold=0.2))
result = str(tree).count("'") // 2`);
  // The papers leave choices open, so two correct miners need not give the same tree.
  const note = peerMine && `trees of ${mine.result} and ${peerMine.result} activities`;
  bench.row('mine bpic2012, noise 0.2', { ours: mine.seconds, theirs: peerMine?.seconds, atLeast: 50, note });

  const starts = Array.from({ length: 7 }, () => ({
    ours: bench.wall(process.execPath, [bench.command, 'list']),
    theirs: bench.hasPeer ? bench.wall(bench.python, ['-c', 'import pm4py']) : undefined,
  }));
  const [ours, theirs] = ['ours', 'theirs'].map((side) => median(starts.map((start) => start[side])));
  bench.row('sluice list, against importing pm4py', { ours, theirs, atLeast: 4 });
}
