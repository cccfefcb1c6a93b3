// Writing XES, reading CSV, and how reading grows with the log.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';

export default function logs(bench) {
  const source = bench.file('logs/bpic2012.xes.gz');
  const made = (name) => JSON.stringify(join(bench.folder, name));
  const withLog = (code) => `const { log } = await host.run('read', { file: ${source} });\n${code}`;
  const read = (name, runs) =>
    bench.sluice(
      `
const { log } = await timed(() => host.run('read', { file: ${made(name)} }));
result = [log.caseCount, log.eventCount, log.activities.length];`,
      {},
      runs,
    );

  const write = bench.sluice(withLog(`await timed(() => host.run('write', { file: ${made('once.xes')}, log }));`));
  const [peerWrite, rustWrite] = ['line_by_line', 'r4pm'].map((variant) =>
    bench.pm4py(`
log = pm4py.read_xes(${source})
timed(lambda: pm4py.write_xes(log, ${made(`${variant}.xes`)}, variant_str='${variant}'))`),
  );
  const once = { xes: read('once.xes') };
  const writeRow = (work, variant, peer, atLeast) => {
    const agree = peer && isDeepStrictEqual(once.xes.result, read(`${variant}.xes`, 1).result);
    bench.row(work, { ours: write.seconds, theirs: peer?.seconds, atLeast, agree });
  };
  writeRow('write bpic2012 as XES', 'line_by_line', peerWrite, 8);
  writeRow('the same, against pm4py with r4pm', 'r4pm', rustWrite);

  // Each copy has ids and times of its own, so that it costs what new cases would.
  const makeFiles = `
const copies = log.selectCases(Array.from({ length: log.caseCount * 10 }, (_, index) => index % log.caseCount));
const tenfold = copies.edit({
  case: (draft, { id, index }) => draft.set('concept:name', id + '-' + Math.floor(index / log.caseCount)),
  event(draft, { time, index }) { draft.timestamp = new Date(+time + Math.floor(index / log.eventCount) * 864e5); },
});
await host.run('write', { file: ${made('once.csv')}, log });
for (const file of [${made('tenfold.csv')}, ${made('tenfold.xes')}]) await host.run('write', { file, log: tenfold });`;
  bench.sluice(withLog(makeFiles), {}, 1);

  once.csv = read('once.csv');
  const peerCsv = bench.pm4py(`
import pandas
log = timed(lambda: pm4py.format_dataframe(pandas.read_csv(${made('once.csv')})))
result = [int(log['case:concept:name'].nunique()), len(log), int(log['concept:name'].nunique())]`);
  const agree = peerCsv && isDeepStrictEqual(once.csv.result, peerCsv.result);
  bench.row('read bpic2012 as CSV', { ours: once.csv.seconds, theirs: peerCsv?.seconds, atLeast: 1, agree });

  for (const [format, small] of Object.entries(once)) {
    const large = read(`tenfold.${format}`, 1);
    const growth = { atMost: 12, note: 'the second figure is for ten times the events' };
    const agree = large.result[1] === small.result[1] * 10;
    bench.row(`read ${format}, growth in time`, { ours: small.seconds, theirs: large.seconds, agree, ...growth });
    bench.row(`read ${format}, growth in memory`, {
      ours: small.megabytes,
      theirs: large.megabytes,
      unit: 'MB',
      ...growth,
    });
  }
}
