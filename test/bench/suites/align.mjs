// Optimal alignments on one thread, against the fastest peer and against release 0.1.0.
// ALIGN_FULL=1 lets the release finish, which takes about half an hour. ALIGN_PAIRS=M3,M5 keeps only some pairs.
import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { alignByPeers, filesForPeers, r4pmCode } from '../align-peers.mjs';
import { geometricMean } from '../bench.mjs';

const REFERENCE = {
  helpdesk: 'helpdesk-imf',
  'roadtraffic-variants': 'roadtraffic-imf',
  'a22-noise20': 'a22',
  'sepsis-variants': 'sepsis-imf',
  receipt: 'receipt-imf',
  'a32-noise20': 'a32',
  bpic2012: 'bpic2012-imf',
  'a42-noise05': 'a42',
  'a42-noise20': 'a42',
};
/** The total costs that release 0.1.0 gives. They stand in where nobody else finishes. */
const HARD = {
  M3: 2399,
  M5: 6862,
  M6: 10794,
  M9: 10655,
  M10: 13063,
  ML2: 8110,
  BPIC15_2: 2516,
  prAm6: 4950,
  prCm6: 12538,
  prEm6: 4800,
};
const HARDEST = { prDm6: 28236, prFm6: 21191, prGm6: 26288 };
const UNBOUNDED = 'bpic2012-heuristics';
const WHOLE_COMMANDS = ['a32-noise20', 'sepsis-variants', 'M3', 'BPIC15_2'];
/** A peer is stopped at 70 times Sluice's time, but after 10 to 30 seconds. Its ratio is then a lower bound. */
const peerLimit = ({ seconds }) => Math.min(30, Math.max(10, 70 * seconds));
/** Against a peer that takes less, Sluice need not be the faster. */
const BLINK_SECONDS = 0.1;

const isChosen = (name) => process.env.ALIGN_PAIRS?.split(',').includes(name) ?? true;
const releaseLimit = (seconds) => (process.env.ALIGN_FULL ? {} : { limit: seconds });

function filesOf(bench, name) {
  const [log, net] = REFERENCE[name]
    ? [`logs/${name}.xes.gz`, `models/${REFERENCE[name]}.pnml`]
    : [`hard/${name}.xes.gz`, `hard/${name}.pnml.gz`];
  return { log: bench.file(log), net: bench.file(net) };
}

const reading = ({ log, net }) =>
  `const [{ log }, { net }] = [await host.run('read', { file: ${log} }), await host.run('read', { file: ${net} })];`;

/** The clock covers loading the plugin and finding the variants. */
const aligning = (preparation) => `${preparation}
const { alignments } = await timed(() => host.run('align', { log, net }));
result = { method: alignments.method, ...alignments.summary, costs: alignments.traces().map(({ variant, diagnosis }) => [variant.activities, diagnosis.cost]) };`;

/** Whether every variant that the other has finished costs the same. */
function haveSameCosts(ours, theirs) {
  const costs = new Map(ours.costs.map(([trace, cost]) => [trace.join('\n'), cost]));
  return (
    ours.unfinished === 0 &&
    theirs.costs.every(([trace, cost]) => cost === null || costs.get(trace.join('\n')) === cost)
  );
}

const isScaledUp = ({ result }) => result?.costs.length < result?.variants;

function describePm4py({ result }) {
  const sample = `, scaled up from ${result.costs.length} of ${result.variants} variants`;
  return `pm4py by ${result.setting}${isScaledUp({ result }) ? sample : ''}`;
}

function againstPeers(bench, name) {
  const ours = bench.sluice(aligning(reading(filesOf(bench, name))));
  const files = filesForPeers(bench, filesOf(bench, name));
  const peers = alignByPeers(bench, files, { limit: peerLimit(ours), trial: REFERENCE[name] ? 3 : 1 });
  const measured = Object.entries(peers).filter(([, peer]) => peer);
  const [fastest, peer] = measured.sort(([, a], [, b]) => a.seconds - b.seconds)[0] ?? [];
  const answers = measured.flatMap(([, { result }]) => (result?.costs.length ? [result] : []));
  const checks = [
    ...answers.map((theirs) => haveSameCosts(ours.result, theirs)),
    ...(HARD[name] ? [ours.result.cost === HARD[name]] : []),
  ];
  const rival = fastest === 'pm4py' ? describePm4py(peer) : fastest;
  const ratio = bench.row(`align ${name}`, {
    ours: ours.seconds,
    theirs: peer?.seconds,
    over: peer?.over,
    atLeast: peer?.seconds > BLINK_SECONDS ? 1 : undefined,
    agree: checks.length > 0 ? checks.every(Boolean) : undefined,
    note: [ours.result.method, peer && (peer.over ? 'no peer finished' : `against ${rival}`)]
      .filter(Boolean)
      .join(', '),
  });
  const { pm4py } = peers;
  if (pm4py && REFERENCE[name])
    bench.row('  against pm4py alone', { ours: ours.seconds, theirs: pm4py.seconds, note: describePm4py(pm4py) });
  if (WHOLE_COMMANDS.includes(name)) wholeCommand(bench, files);
  return { ratio, over: peer?.over };
}

/** Starting, reading and aligning, with all cores on both sides. */
function wholeCommand(bench, files) {
  const chain = `read ${files.log} | align net=${files.net}`;
  const script = `import r4pm\ntimed = lambda work: work()${r4pmCode(files)}`;
  bench.row(`  the whole command, on ${availableParallelism()} cores`, {
    ours: bench.wall(process.execPath, [bench.command, 'run', chain]),
    theirs: bench.has('r4pm') ? bench.wall(bench.python, ['-c', script]) : undefined,
    note: 'against a script with r4pm',
  });
}

function hardest(bench, name) {
  const code = aligning(reading(filesOf(bench, name)));
  const ours = bench.sluice(code);
  const { seconds, over, result } = bench.release(code, {}, releaseLimit(3 + 15 * ours.seconds));
  const agree = ours.result.cost === HARDEST[name] && (over || isDeepStrictEqual(ours.result.costs, result.costs));
  bench.row(`align ${name}, against the release`, { ours: ours.seconds, theirs: seconds, over, atLeast: 10, agree });
  bench.row('  peak memory, against its limit', { ours: ours.megabytes, theirs: 400, unit: 'MB', atLeast: 1 });
}

function unbounded(bench) {
  const code = (choice) =>
    aligning(`const { log: all } = await host.run('read', { file: ${bench.file('logs/bpic2012.xes.gz')} });
const [{ net }, log] = [await host.run('heuristics-miner', { log: all }), ${choice}];`);
  const ours = bench.sluice(code('all'), {}, 1);
  const theirs = bench.release(code('all'), {}, releaseLimit(5 + 10.5 * ours.seconds));
  const sample = 'all.selectCases(all.variants().slice(0, 100).map(({ caseIndices }) => caseIndices[0]))';
  const { result } = theirs.over ? bench.release(code(sample)) : theirs;
  bench.row('align bpic2012 on its heuristics net', {
    ours: ours.seconds,
    theirs: theirs.seconds,
    over: theirs.over,
    atLeast: 10,
    agree: haveSameCosts(ours.result, result),
    note: `against the release, compared on ${theirs.over ? 'the 100 most frequent variants' : `all but the ${result.unfinished} cases that it leaves unfinished`}`,
  });
}

export default function align(bench) {
  const rows = Object.keys({ ...REFERENCE, ...HARD })
    .filter(isChosen)
    .map((name) => againstPeers(bench, name));
  if (rows.length > 0 && rows.every(({ ratio }) => ratio))
    bench.row(`geometric mean of these ${rows.length} pairs`, {
      ours: 1,
      theirs: geometricMean(rows.map(({ ratio }) => ratio)),
      over: rows.some(({ over }) => over),
      unit: '',
      atLeast: 10,
    });
  for (const name of Object.keys(HARDEST).filter(isChosen)) hardest(bench, name);
  if (isChosen(UNBOUNDED)) unbounded(bench);
}
