// Reading and mining bpic2012, and starting up.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { median } from '../bench.mjs';

/** 10,000 cases of ten stages. Each stage chooses among a tenth of the activities, and one event in 30 is noise. */
function stagesCsv(activities) {
  let state = 1;
  const below = (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
  const rows = Array.from({ length: 100_000 }, (_, event) => {
    const activity = below(30) === 0 ? below(activities) : ((event % 10) * activities) / 10 + below(activities / 10);
    return `${Math.floor(event / 10)},a${activity},${new Date(event * 6e5).toISOString()}`;
  });
  return `case,activity,time\n${rows.join('\n')}\n`;
}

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

  const [few, many] = [40, 400].map((activities) => {
    writeFileSync(join(bench.folder, 'stages.csv'), stagesCsv(activities));
    const chain = 'read stages.csv | inductive-miner noise=0.2 | align | write stages.html';
    return bench.wall(process.execPath, [bench.command, 'run', chain]);
  });
  const growth = { ours: few, theirs: many, atMost: 3, note: 'the second figure is for 400 activities in place of 40' };
  bench.row('the main job, growth with the activities', growth);

  const starts = Array.from({ length: 7 }, () => ({
    ours: bench.wall(process.execPath, [bench.command, 'list']),
    theirs: bench.hasPeer ? bench.wall(bench.python, ['-c', 'import pm4py']) : undefined,
  }));
  const [ours, theirs] = ['ours', 'theirs'].map((side) => median(starts.map((start) => start[side])));
  bench.row('sluice list, against importing pm4py', { ours, theirs, atLeast: 4 });
}
