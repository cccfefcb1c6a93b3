// An analyst's questions on bpic2012.
import { join, resolve } from 'node:path';

const close = (ours, theirs) =>
  theirs && ours.result.every((value, at) => Math.abs(value - theirs.result[at]) <= 1e-6 * Math.abs(value));

export default function questions(bench) {
  const file = bench.file('logs/bpic2012.xes.gz');
  const ours = (code) => bench.sluice(`const { log } = await host.run('read', { file: ${file} });\n${code}`);
  // pm4py's XES reader drops the zones of this log's times, so it gets the same moments through CSV.
  const csv = JSON.stringify(join(bench.folder, 'log.csv'));
  bench.sluice(`await host.run('write', { file: ${csv}, ...(await host.run('read', { file: ${file} })) });`, {}, 1);
  const theirs = (code) =>
    bench.pm4py(`
import pandas
log = pandas.read_csv(${csv}, dtype={'case:concept:name': str})
log['time:timestamp'] = pandas.to_datetime(log['time:timestamp'], utc=True, format='ISO8601')
${code}`);
  const row = (work, own, peer, atLeast) =>
    bench.row(work, { ours: own.seconds, theirs: peer?.seconds, atLeast, agree: close(own, peer) });

  // Both sides give the number of paths, and the sums of their mean and median waits.
  const map = (log) => `
const { dfg } = await timed(async () => host.run('dfg', { log: ${log} }));
result = [dfg.edges.length, ...['waitSeconds', 'medianWaitSeconds'].map((key) => dfg.edges.reduce((sum, edge) => sum + edge[key], 0))];`;
  const peerMap = (options) => `
dfg = timed(lambda: pm4py.discover_performance_dfg(log${options}))[0]
result = [len(dfg)] + [float(sum(edge[key] for edge in dfg.values())) for key in ('mean', 'median')]`;
  row('the map with waiting times', ours(map('log')), theirs(peerMap('')), 20);
  const slots =
    ', business_hours=True, business_hour_slots=[(d * 86400 + 9 * 3600, d * 86400 + 17 * 3600) for d in range(5)]';
  row(
    'the same in working hours',
    ours(map("(await host.run('working-hours', { log })).log")),
    theirs(peerMap(slots)),
    50,
  );

  const table = ours(`
const rows = await timed(async () => (await host.run('case-table', { log })).cases.toJSON());
result = [rows.length, ...['seconds', 'repeats'].map((key) => rows.reduce((sum, row) => sum + row[key], 0))];`);
  const peerTable = theirs(`
from pm4py.statistics.traces.generic.pandas import case_statistics
from pm4py.statistics.rework.cases.pandas import get as rework
rows = timed(lambda: case_statistics.get_cases_description(log))
repeats = timed(lambda: rework.apply(log))
result = [len(rows), float(sum(row['caseDuration'] for row in rows.values())), int(sum(row['rework'] for row in repeats.values()))]`);
  row('a table of cases', table, peerTable, 10);

  const read = bench.sluice(`await timed(() => host.run('read', { file: ${file} }));`);
  for (const step of ['explain', 'drift']) {
    const { seconds } = ours(`await timed(() => host.run('${step}', { log }));`);
    bench.row(step, { ours: seconds, theirs: read.seconds, atLeast: 0.5, note: 'against reading the log' });
  }
  const findings = ours(`await timed(() => host.run('log-findings', { log }));`);
  const chain = `read ${JSON.stringify(resolve(JSON.parse(file)))} | write log.html`;
  const report = bench.wall(process.execPath, [bench.command, 'run', chain]);
  const note = 'against the rest of reading a log and writing its report';
  bench.row('the findings', { ours: findings.seconds, theirs: report - findings.seconds, atLeast: 3, note });
}
