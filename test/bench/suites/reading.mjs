// Reading bpic2012 in each format, against the fastest peers and release 0.1.0, and writing its report.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';

/** Also notes the processor time of all threads, which is what a single core would need. */
const read = (file) => `
const before = process.cpuUsage();
const { log } = await timed(() => host.run('read', { file: ${file} }));
const { user, system } = process.cpuUsage(before);
let milliseconds = 0;
for (let event = 0; event < log.eventCount; event++) milliseconds += log.times.get(event) % 864e5;
result = { cpu: (user + system) / 1e6, log: [log.caseCount, log.eventCount, log.variants().length, milliseconds] };`;

/** The same figures of a Polars frame that is sorted by case. */
const FIGURES = `
import polars as pl
cases = frame.group_by('case:concept:name').agg(pl.col('concept:name').str.join('|'))
milliseconds = (frame['time:timestamp'].dt.epoch('ms') % 86400000).sum()
result = {'cpu': cpu, 'log': [len(cases), len(frame), cases['concept:name'].n_unique(), milliseconds]}`;

const agree = (ours, theirs) => theirs && isDeepStrictEqual(ours.result.log, theirs.result.log);

export default function reading(bench) {
  const made = (name) => JSON.stringify(join(bench.folder, name));
  const packed = bench.file('logs/bpic2012.xes.gz');
  writeFileSync(JSON.parse(made('bpic.xes')), gunzipSync(readFileSync(resolve(JSON.parse(packed)))));
  bench.wall(process.execPath, [bench.command, 'run', 'read bpic.xes | write bpic.csv | write bpic.parquet']);
  const row = (work, ours, theirs, rest) =>
    bench.row(work, { ours: ours.seconds, theirs: theirs?.seconds, agree: agree(ours, theirs), ...rest });

  for (const [name, file] of Object.entries({ XES: made('bpic.xes'), 'XES in gzip': packed })) {
    // Of r4pm's two readers, this one is the faster and the smaller. Its frame is made only after the memory is noted.
    const byR4pm = `
before = time.process_time()
item = timed(lambda: r4pm.import_item('EventLog', ${file}))
cpu, peak = time.process_time() - before, peak_megabytes()
frame = r4pm.item_to_df(item)
${FIGURES}
result['megabytes'] = peak`;
    const [ours, theirs] = bench.inTurn(
      () => bench.sluice(read(file)),
      () => bench.peer('r4pm', byR4pm),
    );
    row(`read ${name}, against r4pm`, ours, theirs, { atLeast: 1 });
    bench.row(`read ${name}, processor time`, {
      ours: ours.result.cpu,
      theirs: theirs?.result.cpu,
      note: 'all threads',
    });
    const memory = { ours: ours.megabytes, theirs: theirs?.result.megabytes, unit: 'MB', atLeast: 1 };
    bench.row(`read ${name}, peak memory`, memory);
  }

  // Polars is four times as fast when it is told the pattern of the dates.
  const byPolars = `
dates = polars.col('time:timestamp', 'case:REG_DATE').str.to_datetime('%Y-%m-%dT%H:%M:%S%.3f%:z')
order = ['case:concept:name', 'time:timestamp']
frame, cpu = timed(lambda: polars.read_csv(${made('bpic.csv')}).with_columns(dates).sort(order, maintain_order=True)), 0
${FIGURES}`;
  const inBoth = (code) => [() => bench.sluice(code), () => bench.release(code)];
  const [csv, released, polars] = bench.inTurn(...inBoth(read(made('bpic.csv'))), () => bench.peer('polars', byPolars));
  row('read CSV, against the release', csv, released, { atLeast: 2 });
  row('read CSV, against Polars on one thread', csv, polars, { atLeast: 1 / 3 });
  row('read Parquet, against the release', ...bench.inTurn(...inBoth(read(made('bpic.parquet')))), { atLeast: 5 });
  reportRows(bench);
}

/** Only the last step of a chain is timed. */
function reportRows(bench) {
  const cwd = join(bench.folder, 'report');
  const code = `
let finish, clock;
host.hooks.beforeStep.tap('clock', ({ plugin }) => {
  if (plugin.id === 'report') clock = timed(() => new Promise((resolve) => (finish = resolve)));
});
await host.chain('read ../bpic.xes | inductive-miner noise=0.2 | align | write report.html');
finish();
await clock;
const html = (await import('node:fs')).readFileSync(${JSON.stringify(join(cwd, 'report.html'))}, 'utf8');
result = [...html.matchAll(/<h3>([^<]*)/g)].map(([, title]) => title);`;
  mkdirSync(cwd);
  const both = (jobs) =>
    bench.inTurn(
      () => bench.sluice(code, { cwd, jobs }),
      () => bench.release(code, { cwd, jobs }),
    );
  const [whole, released] = both(2);
  const note = 'with the findings and the precision, which the release lacks';
  bench.row('write the whole report, two threads', { ours: whole.seconds, theirs: released.seconds, note });
  // The findings are new, and the summary of the alignments has gained a precision.
  writeFileSync(join(cwd, 'sluice.config.yaml'), 'version: 1\ndeny: [log-findings, alignments-view]\n');
  for (const jobs of [2, 1]) {
    const [ours, theirs] = both(jobs);
    bench.row(`write the report, the same parts, ${jobs > 1 ? 'two threads' : 'one thread'}`, {
      ours: ours.seconds,
      theirs: theirs.seconds,
      atLeast: jobs > 1 ? 2 : undefined,
      agree: isDeepStrictEqual(ours.result, theirs.result),
    });
  }
}
