import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { checkContract } from 'sluice-pm/testing';
import { folderWith, hostIn, sluice } from '../../../support/command.js';
import { describeWith } from '../../../support/installed.js';
import { traces } from '../../../support/logs.js';
import { POSTGRES, startPostgres } from '../../../support/postgres.mjs';
import { eventually, freePort } from '../../../support/redis.mjs';

describeWith(POSTGRES)('PostgreSQL', () => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  beforeAll(async () => {
    server = await startPostgres();
    await server.sql(`
      create table events (case_id numeric, activity text, time timestamptz);
      insert into events values (9007199254740993, 'b', '2024-03-01 10:00+01'), (9007199254740992, 'c', '2024-03-01 10:00Z'),
        (9007199254740993, 'a', '2024-03-01 10:00+02');
      create sequence counter;
      alter database postgres set DateStyle = 'German'; alter database postgres set TimeZone = 'Europe/Amsterdam'`);
  });
  afterAll(() => server?.stop());

  const read = async (query, options = {}) => {
    const host = await hostIn(folderWith());
    const { log } = await host.run('read', { file: server.address, query, ...options });
    return { log, said: host.messages.join('\n') };
  };
  const withCase = (columns) => `select 1 as "case", 'a' as activity, ${columns}`;

  test('the importer keeps the contract', async () => {
    const { checked } = await checkContract(`read ${server.address} query='select * from events'`);
    expect(checked).toContain('postgres-importer');
  });

  test('long ids stay apart, and rows are sorted by their moments', async () => {
    expect(traces((await read('select * from events')).log)).toEqual(['9007199254740993: a b', '9007199254740992: c']);
  });

  test.each([
    ['9223372036854775807', 2n ** 63n - 1n],
    ['123456789012345678901234567890', '123456789012345678901234567890'],
    ['1.234::numeric', 1.234],
    ['0.1::float8 + 0.2', 0.1 + 0.2],
    ["'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'::uuid", 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
    ["'007'::text", '007'],
    ["'NULL'::text", 'NULL'],
    ["'ab'::char(5)", 'ab'],
    ["'ab '::varchar(5)", 'ab '],
    ["' '::char(5)", undefined],
    ["'1 day 02:00:00.25'::interval", 93_600.25],
    ['null::int', undefined],
    ['false', false],
    ["'\\xff01'::bytea", '\\xff01'],
    ["'2024-07-01 12:00:00.5+05:45'::timestamptz", new Date('2024-07-01T06:15:00.500Z')],
    ["'1900-01-01 00:00Z'::timestamptz", new Date('1900-01-01T00:00Z')],
    ["'2024-02-03'::date", new Date('2024-02-03T00:00Z')],
  ])('%s comes through', async (literal, expected) => {
    const { log } = await read(withCase(`${literal} as value`), { time: 'none' });
    expect(log.eventAt(0).get('value')).toEqual(expected);
  });

  test.each(['1 year 2 mons -3 days +04:05:06.7', '-00:00:01.5', '100:00:00', '-2 years', '0'])(
    'the interval %s has the seconds that the server gives it',
    async (text) => {
      const { log } = await read(
        withCase(`'${text}'::interval as wait, extract(epoch from '${text}'::interval)::float8 as seconds`),
      );
      expect(log.eventAt(0).get('wait')).toBe(log.eventAt(0).get('seconds'));
    },
  );

  describe('an address connects where psql does, and in the same way', () => {
    const certificates = folderWith();
    const USES_TLS = 'select ssl::text from pg_stat_ssl where pid = pg_backend_pid()';
    async function expectAsPsql(template: string, expected: string) {
      const port = new URL(server.address).port;
      const rest = template
        .replaceAll('PORT', port)
        .replaceAll('CLOSED', String(await freePort()))
        .replace('FILES', certificates);
      const file = `postgres://sluice:${server.password}@${rest}`;
      const psql = spawnSync(join(POSTGRES, 'psql'), ['-XAtc', USES_TLS, file], { encoding: 'utf8' });
      const own = await read(withCase(`(${USES_TLS}) as tls`), { file }).then(
        ({ log }) => log.eventAt(0).get('tls'),
        (error) => (error.exitCode ? 'refused' : error),
      );
      expect([own, psql.stdout.trim() || 'refused']).toEqual([expected, expected]);
    }

    test.each([
      ['127.0.0.1:PORT/postgres?sslmode=prefer', 'false'],
      ['127.0.0.1:PORT/postgres?sslmode=require', 'refused'],
      ['127.0.0.1:PORT/postgres?sslmode=maybe', 'refused'],
      ['127.0.0.1:CLOSED,127.0.0.1:PORT/postgres', 'false'],
      ['/postgres?host=127.0.0.1,127.0.0.1&port=CLOSED,PORT', 'false'],
      ['127.0.0.1:CLOSED,127.0.0.1:PORT/postgres?target_session_attrs=read-write', 'false'],
      ['127.0.0.1:PORT/postgres?target_session_attrs=standby', 'refused'],
      ['127.0.0.1:PORT/postgres?target_session_attrs=prefer-standby', 'false'],
    ])('without TLS on the server, %s: %s', expectAsPsql);

    describe('with TLS on the server', () => {
      const useTls = async (value: string) => {
        await server.sql(`alter system set ssl = ${value}`);
        await server.sql('select pg_reload_conf()');
        await eventually(async () => (await server.sql('show ssl')).rows[0].ssl === value);
      };
      beforeAll(async () => {
        const data = (await server.sql('show data_directory')).rows[0].data_directory;
        for (const name of ['server', 'other']) {
          const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=${name}.test -keyout ${name}.key -out ${name}.crt`;
          execFileSync('openssl', request.split(' '), { cwd: certificates, stdio: 'pipe' });
        }
        for (const name of ['server.key', 'server.crt']) {
          writeFileSync(join(data, name), readFileSync(join(certificates, name)), { mode: 0o600 });
          chownSync(join(data, name), statSync(data).uid, statSync(data).gid);
        }
        await useTls('on');
      });
      afterAll(() => useTls('off'));

      test.each([
        ['', 'true'],
        ['sslmode=disable', 'false'],
        ['sslmode=allow', 'false'],
        ['sslmode=require', 'true'],
        ['sslmode=require&sslrootcert=FILES/other.crt', 'refused'],
        ['sslmode=verify-ca', 'refused'],
        ['sslmode=verify-ca&sslrootcert=FILES/server.crt', 'true'],
        ['sslmode=verify-full', 'refused'],
        ['sslmode=verify-full&sslrootcert=FILES/server.crt', 'refused'],
      ])('?%s: %s', (query, expected) => expectAsPsql(`127.0.0.1:PORT/postgres?${query}`, expected));
    });
  });

  test('the library, whose connection the reader reaches into, is pinned to the version that these tests run', () => {
    const manifest = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    expect(manifest('.').dependencies.pg).toBe(manifest('node_modules/pg').version);
  });

  test('a time without a zone is in timezone=, and keeps its microseconds', async () => {
    const { log } = await read(withCase("'2024-07-01 12:00:00.000123'::timestamp as time"), { timezone: 'Asia/Tokyo' });
    const expected = { value: new Date('2024-07-01T03:00Z'), nanos: 123_000 };
    expect(log.eventAt(0).attribute('time:timestamp')).toMatchObject(expected);
  });

  test('what cannot be kept gets a warning', async () => {
    const { said } = await read(withCase("'infinity'::timestamp as due, 1.2345678901234567891 as amount"));
    expect(said).toMatch(/"due" has times outside[\s\S]*"amount" has numbers such as .* rounded/);
  });

  test('many batches arrive whole, and no rows make an empty log', async () => {
    const query = `select n / 7 as "case", 'a' || n % 7 as activity from generate_series(0, 69999) n`;
    const { log } = await read(query);
    expect([log.caseCount, log.eventCount, log.variants().length]).toEqual([10_000, 70_000, 1]);
    expect((await read('select * from events where false')).log.caseCount).toBe(0);
  });

  test.each([
    ['delete from events', /single SELECT/],
    ['with gone as (delete from events returning *) select * from gone', /read-only[\s\S]*may only read/],
    ['select 1; commit; delete from events', /multiple commands/],
    [withCase("nextval('counter')"), /read-only/],
    ['select * from evnts', /"evnts" does not exist/],
    [withCase('1 / (5000 - n) from generate_series(1, 9000) n'), /division by zero/],
  ])('%s fails and changes nothing', async (query, message) => {
    await expect(read(query)).rejects.toThrow(message);
    expect((await server.sql('select * from events')).rowCount).toBe(3);
  });

  test('a connection that drops is an error, and no shorter log', async () => {
    const quit = 'case when n = 5000 then pg_terminate_backend(pg_backend_pid()) end from generate_series(1, 9000) n';
    await expect(read(withCase(quit))).rejects.toThrow(/connection was lost after [\d,]+ rows/);
  });

  test('--timeout ends the query on the server too', async () => {
    const chain = `read ${server.address} query='select pg_sleep(600)'`;
    expect((await sluice(['run', chain, '--timeout', '2'], folderWith())).status).toBe(1);
    await eventually(
      async () => (await server.sql("select from pg_stat_activity where wait_event = 'PgSleep'")).rowCount === 0,
    );
  });

  test('a cached chain sees new rows, with the password from the environment', async () => {
    await server.sql('create table growing as select * from events');
    const folder = folderWith();
    const args = ['run', `read ${server.bare} query='table growing' | log-summary`, '--json', '--cache', 'cache'];
    const count = async () =>
      (await sluice(args, folder, { env: { PGPASSWORD: server.password } })).json.summary.events;
    expect(await count()).toBe(3);
    await server.sql('insert into growing table events');
    expect(await count()).toBe(6);
  });

  test('the password is in no message, report, history, workspace or record', async () => {
    const folder = folderWith();
    const step = `read ${server.address} query='table events'`;
    const wrong = server.address.replace(server.password, `${server.password}-not`);
    const runs = [
      await sluice(['run', `${step} | write r.html`, '--record', 'r.json', '--cache', 'cache', '--debug'], folder),
      await sluice(['shell'], folder, { stdin: `${step}\nhistory\nsave w.sluice\nexport flow.yaml\n` }),
      await sluice(['run', `read ${wrong} query='table events'`, '--debug'], folder),
      await sluice(['run', `${step} nonsense=1`], folder),
    ];
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 1, 2]);
    expect(runs[2].stderr).toContain('refused the password');
    const files = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => readFileSync(join(parentPath, name)))
      .flatMap((bytes) => (bytes.subarray(0, 2).toString() === 'PK' ? Object.values(unzipSync(bytes)) : [bytes]));
    const texts = [
      ...runs.map(({ stdout, stderr }) => stdout + stderr),
      ...files.map((bytes) => `${Buffer.from(bytes)}`),
    ];
    expect(texts.filter((text) => text.includes('sluice:***@')).length).toBeGreaterThanOrEqual(4);
    expect(texts.filter((text) => text.includes(server.password))).toEqual([]);
  });
});
