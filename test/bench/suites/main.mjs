// Reading and mining bpic2012, and starting up.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { median } from '../bench.mjs';
import { minedByPm4py } from '../peer-miner.mjs';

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

/** Where an activity seldom repeats, IMf's base case gives the activity and pm4py a loop of it. All else is compared. */
function mining(bench, file) {
  const peer = minedByPm4py(bench);
  const ours = bench.sluice(`
const { log } = await host.run('read', { file: ${file} });
result = String((await timed(() => host.run('inductive-miner', { log, method: 'imf', noise: 0.2 }))).tree);`);
  const texts = [ours, peer].map((side) => side?.result.replace(/\*\( ('[^']*'), tau \)/g, '$1'));
  const comparison = `
const [tree, other] = await Promise.all(${JSON.stringify(texts)}.map(async (text) => (await host.run('parse-tree', { text })).tree));
result = (await host.run('tree-equal', { tree, other })).verdict.status === 'holds';`;
  bench.row('mine bpic2012 by IMf, noise 0.2', {
    ours: ours.seconds,
    theirs: peer?.seconds,
    atLeast: 50,
    agree: peer && bench.sluice(comparison, {}, 1).result,
    note: 'but for loops of one activity, which pm4py keeps however rare',
  });
}

/** What a user waits for. pm4py would need minutes to align, so the command is set against its reading and mining. */
function mainJob(bench, file) {
  const whole = (chain) => bench.wall(process.execPath, [bench.command, 'run', `read ${file} | ${chain}`]);
  const script = `import pm4py
pm4py.write_ptml(pm4py.discover_process_tree_inductive(pm4py.read_xes(${file}), noise_threshold=0.2), 'peer.ptml')`;
  const theirs = bench.hasPeer ? bench.wall(bench.python, ['-c', script]) : undefined;
  bench.row('whole command: read, IMf, write the tree', {
    ours: whole('inductive-miner method=imf noise=0.2 | write tree.ptml'),
    theirs,
  });
  bench.row('whole command: read, discover, align, report', {
    ours: whole('discover | align | write report.html'),
    theirs,
    note: 'against the same script, which neither aligns nor reports',
  });
}

export default function main(bench) {
  const file = bench.file('logs/bpic2012.xes.gz');
  const read = bench.sluice(`
const { log } = await timed(() => host.run('read', { file: ${file} }));
result = [log.caseCount, log.eventCount, log.activities.length];`);
  // By default pm4py leaves reading to r4pm, which has rows of its own. This is the fastest of its own readers.
  const peerRead = bench.pm4py(`
log = timed(lambda: pm4py.read_xes(${file}, variant='line_by_line'))
result = [int(log['case:concept:name'].nunique()), len(log), int(log['concept:name'].nunique())]`);
  const agree = peerRead && isDeepStrictEqual(read.result, peerRead.result);
  bench.row('read bpic2012', {
    ours: read.seconds,
    theirs: peerRead?.seconds,
    atLeast: 8,
    agree,
    note: "against pm4py's own reader",
  });
  bench.row('read bpic2012, peak memory', {
    ours: read.megabytes,
    theirs: peerRead?.megabytes,
    unit: 'MB',
    atLeast: 3,
  });

  mining(bench, file);
  mainJob(bench, file);

  const [few, many] = [40, 400].map((activities) => {
    writeFileSync(join(bench.folder, 'stages.csv'), stagesCsv(activities));
    const chain = 'read stages.csv | inductive-miner noise=0.2 | align | write stages.html';
    return bench.wall(process.execPath, [bench.command, 'run', chain]);
  });
  const growth = { ours: few, theirs: many, atMost: 3, note: 'the second figure is for 400 activities in place of 40' };
  bench.row('the main job, growth with the activities', growth);

  const starts = Array.from({ length: 5 }, () => ({
    ours: bench.wall(process.execPath, [bench.command, 'list']),
    theirs: bench.hasPeer ? bench.wall(bench.python, ['-c', 'import pm4py']) : undefined,
  }));
  const [ours, theirs] = ['ours', 'theirs'].map((side) => median(starts.map((start) => start[side])));
  bench.row('sluice list, against importing pm4py', { ours, theirs, atLeast: 4 });
}
