// Logs larger than the memory budget. Every figure is of a whole command. It needs 6 GB of disk.
import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { median } from '../bench.mjs';
import { BUDGET, measureRun, writeLargeXes } from '../large-log.mjs';

export default function scale(bench) {
  const made = (name) => join(bench.folder, name);
  const once = (chain, result, flags) => ({
    ...measureRun(bench, chain, flags),
    result: readFileSync(made(result)),
  });
  const run = (runs, chain, result, ...flags) => {
    const all = Array.from({ length: runs }, () => once(chain, result, flags));
    return all.find(({ seconds }) => seconds === median(all.map((each) => each.seconds)));
  };
  const report = (runs, ...flags) =>
    run(runs, 'read large.xes | inductive-miner noise=0.2 | align | write large.html', 'large.html', ...flags);
  const summary = (runs, file) => run(runs, `read ${file} | log-summary | write summary.csv`, 'summary.csv');
  const generate = (events) => writeLargeXes(resolve(bench.data, 'logs/bpic2012.xes.gz'), made('large.xes'), events);
  const limit = ['--memory', String(BUDGET)];

  try {
    generate(2e6);
    const small = report(bench.runs, ...limit);
    const events = generate(20e6);
    const [free, limited] = [report(1), report(1, ...limit)];
    bench.row('20 million events, peak memory', {
      ours: limited.megabytes,
      theirs: BUDGET,
      unit: 'MB',
      atLeast: 1,
      note: `against the budget; unlimited, it takes ${Math.round(free.megabytes)} MB`,
    });
    bench.row('20 million events, time within the budget', {
      ours: limited.seconds,
      theirs: free.seconds,
      atLeast: 0.5,
      agree: limited.result.equals(free.result),
      note: 'against an unlimited run',
    });
    bench.row('growth in time, from 2 to 20 million events', {
      ours: small.seconds,
      theirs: limited.seconds,
      atMost: 12,
      note: 'within the budget; linear growth is 10×',
    });

    bench.wall(process.execPath, [bench.command, 'run', 'read large.xes | write large.slog']);
    const [parsed, opened] = [summary(1, 'large.xes'), summary(bench.runs, 'large.slog')];
    bench.row('open the binary log and summarise it', {
      ours: opened.seconds,
      theirs: parsed.seconds,
      atLeast: 20,
      agree: opened.result.equals(parsed.result) && opened.result.includes(`,${events},`),
      note: 'against XES',
    });
  } finally {
    for (const name of ['large.xes', 'large.slog']) rmSync(made(name), { force: true });
  }
}
