// An analyst's questions on ten million events, within a memory budget. It needs 3 GB of disk.
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BUDGET, measureRun, writeLargeXes } from '../large-log.mjs';

const CHAINS = [
  'dfg | write out.csv',
  'working-hours timezone=Europe/Amsterdam | dfg | write out.csv',
  'case-table | write out.csv',
  'attributes | write out.csv',
  'data-quality | write out.csv',
  'rework | write out.csv',
  'filter-cases where="duration > 10d" | log-summary | write out.csv',
  'compare-logs by=org:resource values=10609 | write out.csv',
  'explain | write out.csv',
  'drift | write out.csv',
];

export default function questionsAtScale(bench) {
  const made = (name) => join(bench.folder, name);
  try {
    writeLargeXes(resolve(bench.data, 'logs/bpic2012.xes.gz'), made('large.xes'), 10e6);
    bench.wall(process.execPath, [bench.command, 'run', 'read large.xes | write large.slog']);
    for (const chain of CHAINS) {
      const { seconds, megabytes } = measureRun(bench, `read large.slog | ${chain}`, ['--memory', String(BUDGET)]);
      const note = `against the budget; it takes ${seconds.toFixed(1)} s`;
      bench.row(chain.replace(' | write out.csv', ''), {
        ours: megabytes,
        theirs: BUDGET,
        unit: 'MB',
        atLeast: 1,
        note,
      });
    }
  } finally {
    for (const name of ['large.xes', 'large.slog']) rmSync(made(name), { force: true });
  }
}
