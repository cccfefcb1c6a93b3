// The quality of the models of `discover` on five real logs, and its time.
import { minedByPm4py } from '../peer-miner.mjs';

/** `discover` may be 0.005 at most below the best of these settings of `follows-miner`, and below the marks. */
const FOLLOWS_NOISES = [0, 0.05, 0.1, 0.2, 0.3, 0.4];
/** The F-scores of a filtered follows model that were measured before Sluice had one. */
const FOLLOWS_SCORES = {
  bpic2012: 0.789,
  'sepsis-variants': 0.811,
  'roadtraffic-variants': 0.914,
  receipt: 0.941,
  helpdesk: 0.984,
};

export default function discovery(bench) {
  const check = (work, isMet, text) => {
    if (!isMet) bench.misses.push(work);
    console.log(`  ${work.padEnd(48)}${text}${isMet ? '' : ', MISSED'}`);
  };
  const scores = Object.entries(FOLLOWS_SCORES).map(([name, follows]) => {
    const code = `
const { log } = await host.run('read', { file: ${bench.file(`logs/${name}.xes.gz`)} });
const evaluate = async (net) => (await host.run('evaluate', { log, net })).evaluation;
const { net } = await host.run('discover', { log });
const { tree } = await host.run('inductive-miner', { log, noise: 0.2 });
const follows = [];
for (const noise of ${JSON.stringify(FOLLOWS_NOISES)}) follows.push((await evaluate((await host.run('follows-miner', { log, noise })).net)).fScore);
result = { ...(await evaluate(net)), measured: Math.max(...follows), inductive: (await evaluate(tree)).fScore, each: net.transitions.length / log.activities.length };`;
    const { fScore, fitness, precision, inductive, measured, each, sound } = bench.sluice(code, {}, 1).result;
    const [f, fit, precise, other, own] = [fScore, fitness, precision, inductive, measured].map((value) =>
      value.toFixed(3),
    );
    check(
      `discover on ${name}`,
      sound && fScore >= Math.max(follows, measured) - 0.005 && each <= 5,
      `F-score ${f} (${fit}, ${precise}), follows model ${own} (mark ${follows}), inductive ${other}, ${each.toFixed(1)} transitions an activity`,
    );
    return fScore;
  });
  const mean = scores.reduce((a, b) => a + b) / scores.length;
  check('mean F-score of discover', mean >= 0.9, `${mean.toFixed(3)}, target ≥ 0.9`);

  const file = bench.file('logs/bpic2012.xes.gz');
  const ours = bench.sluice(`
const { log } = await host.run('read', { file: ${file} });
await timed(() => host.run('discover', { log }));`);
  const theirs = minedByPm4py(bench);
  bench.row("discover bpic2012, against pm4py's inductive miner", {
    ours: ours.seconds,
    theirs: theirs?.seconds,
    atLeast: 2,
    note: 'two algorithms, so the models differ',
  });

  const withActivities = (activities) =>
    bench.sluice(
      `
const { logOf, seededRandom } = await import('sluice-pm/sdk');
const random = seededRandom(1), below = (bound) => Math.floor(random() * bound);
// Each activity has four usual successors, and 3% of the steps lead anywhere.
const next = (at) => (random() < 0.03 ? below(${activities}) : (7 * at + 1 + below(4 * random())) % ${activities});
const log = logOf(Array.from({ length: 5000 }, () => { let at = below(3); return Array.from({ length: 20 }, () => 'a' + (at = next(at))); }));
await timed(async () => host.run('align', { log, net: (await host.run('discover', { log })).net }));`,
      {},
      1,
    ).seconds;
  bench.row('discover and align, 40 activities against 400', {
    ours: withActivities(40),
    theirs: withActivities(400),
    atMost: 4,
  });
}
