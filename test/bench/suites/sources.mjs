// A million rows from a PostgreSQL server on this machine, against the same rows from CSV.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { POSTGRES, startPostgres } from '../../support/postgres.mjs';

const EVENTS = `create table events as select 'order-' || n / 20 as case_id, 'activity ' || n * 7 % 24 as activity,
  timestamptz '2024-01-01Z' + n * interval '17.123 seconds' as time, 'clerk ' || n % 61 as resource,
  (n % 9973 / 100.0)::numeric(8, 2) as cost from generate_series(0, 999999) n`;

export default async function sources(bench) {
  if (!POSTGRES) return console.log('  PostgreSQL is not installed.');
  const server = await startPostgres();
  try {
    const file = join(bench.folder, 'million.csv');
    await server.sql(EVENTS);
    await server.sql('vacuum analyze events');
    const copy = `\\copy events to '${file}' csv header`;
    execFileSync(join(POSTGRES, 'psql'), ['--no-psqlrc', '-c', copy, server.address], { stdio: 'pipe' });
    const read = (args) =>
      bench.sluice(`
const { log } = await timed(() => host.run('read', ${JSON.stringify(args)}));
result = await host.run('attributes', { log });`);
    const [queried, parsed] = [read({ file: server.address, query: 'select * from events' }), read({ file })];
    bench.row('a million rows from PostgreSQL', {
      ours: queried.seconds,
      theirs: parsed.seconds,
      atLeast: 0.5,
      agree: isDeepStrictEqual(queried.result, parsed.result),
      note: 'against CSV',
    });
  } finally {
    await server.stop();
  }
}
