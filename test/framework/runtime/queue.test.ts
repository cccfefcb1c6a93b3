import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { Parcels } from '../../../framework/runtime/queue/parcels.js';
import { COMMAND, environmentIn, folderWith, inProcess, ROOT, sluice, TRIAL } from '../../support/command.js';
import { describeWith, EXAMPLE, findProgram } from '../../support/installed.js';
import { eventually, freePort, started, startRedis } from '../../support/redis.mjs';

const SOURCE = readFileSync(TRIAL, 'utf8');
const PERSISTENT = ['--appendonly', 'yes', '--appendfsync', 'always'];

describeWith(findProgram('redis-server'))('a queue on Redis', () => {
  const stops = [];
  let [port, url, data, home, gate] = [0, '', '', '', ''];

  beforeEach(async () => {
    [port, data, home] = [await freePort(), folderWith(), folderWith({ 'log.xes': EXAMPLE, 'trial.ts': SOURCE })];
    [url, gate] = [`redis://127.0.0.1:${port}`, join(data, 'gate')];
  });
  afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

  const kept = (process) => stops.push(() => process.stop()) && process;
  const redis = async (...flags) => kept(await startRedis(port, data, ...flags));
  const launch = (args, cwd, env = {}) =>
    kept(
      started(process.execPath, [COMMAND, ...args, '--plugin', 'trial.ts'], {
        cwd,
        env: { ...environmentIn(cwd), ...env },
      }),
    );
  /** Each has a folder of its own, with its own copy of the plugins. */
  async function worker({ source = SOURCE, files = {}, env = {} } = {}) {
    const folder = folderWith({ 'trial.ts': source, ...files });
    return Object.assign(
      await launch(['worker', '--queue', url, '--jobs', '1', '--lease', '2'], folder, env).until(/Serving/),
      { folder },
    );
  }
  const client = (chain, ...flags) => launch(['run', chain, '--json', '--queue', url, ...flags], home);
  const run = (chain, flags = [], env = {}) =>
    sluice(['run', chain, '--json', '--plugin', 'trial.ts', ...flags], home, { env });
  const held = (counts) => `hold gate=${gate} count={${counts}}`;
  const runs = () => (existsSync(`${gate}.runs`) ? readFileSync(`${gate}.runs`, 'utf8').trim().split('\n').sort() : []);
  const countsOf = async (process) =>
    (await process.exited) && JSON.parse(process.stdout).map(({ outputs }) => outputs.tally.count);
  function connection() {
    const own = new Redis(url, { maxRetriesPerRequest: null });
    stops.push(() => own.disconnect());
    return own;
  }

  test('results, errors and files are those of a local run, and an input travels once and expires', async () => {
    await redis();
    const workers = await Promise.all([worker(), worker()]);
    const chain =
      'read log.xes | filter-variants top={2,5} | inductive-miner noise={0,0.2} | write m-{top}-{noise}.pnml | align | tally count={1,-1}';
    const models = () =>
      readdirSync(home)
        .filter((name) => name.endsWith('.pnml'))
        .map((name) => readFileSync(join(home, name), 'utf8'));
    const remote = { ...(await run(chain, ['--queue', url])), models: models() };
    expect(remote).toEqual({ ...(await run(chain, ['--jobs', '1'])), models: models() });
    expect([remote.status, remote.models.length]).toEqual([1, 4]);
    for (const { output, folder } of workers)
      expect([/Finished/.test(output), readdirSync(folder)]).toEqual([true, ['trial.ts']]);

    const own = connection();
    const [monitor, stored] = [await own.monitor(), []];
    stops.push(() => monitor.disconnect());
    monitor.on(
      'monitor',
      (_, [command, key, value]) => command === 'set' && key.includes('object') && stored.push(value),
    );
    const aligned = 'read log.xes | inductive-miner noise={0.1,0.3} | align';
    expect((await run(aligned, ['--queue', url])).stdout).toBe((await run(aligned)).stdout);
    expect([
      stored.length > 0,
      stored.filter((value) => /^\{"type":"(EventLog|Column|StringPool)"/.test(value)),
    ]).toEqual([true, []]);
    const lives = await Promise.all((await own.keys('sluice:o*')).map((key) => own.ttl(key)));
    expect(Math.min(...lives)).toBeGreaterThan(0);
  });

  test('the calls of context.map go to the workers, with their progress, from code too', async () => {
    await redis();
    const code = `import { writeFileSync } from 'node:fs';
      const { startWorker } = await import(${JSON.stringify(join(ROOT, 'dist/index.js'))});
      const notes = [];
      const worker = await startWorker('${url}', { plugins: [TRIAL], jobs: 1, onMessage: ({ text }) => notes.push(text) });
      const host = await createHost({ plugins: [TRIAL], queue: '${url}' });
      host.hooks.progress.tap('test', () => writeFileSync('${gate}', ''));
      const { table } = await host.run('spread', { id: 'hold', calls: [1, 2].map((count) => ({ gate: '${gate}', count })) });
      await host.close();
      await worker.close();
      console.log(JSON.stringify([table, notes.filter((text) => text.startsWith('Finished hold')).length]));`;
    expect(await inProcess(code)).toEqual([[{ tally: { count: 1 } }, { tally: { count: 2 } }], 2]);
  });

  test("a worker's death in mid-step loses nothing, and repeats no warning", async () => {
    await redis();
    const doomed = await worker();
    const sweep = client(held('1,2'));
    await eventually(() => runs().length === 1);
    await Promise.all([doomed.stop(), worker()]);
    writeFileSync(gate, '');
    expect(await countsOf(sweep)).toEqual([1, 2]);
    expect([runs().length, sweep.output.match(/held \d/g).sort()]).toEqual([3, ['held 1', 'held 2']]);
  });

  test.each([
    ['persistent', PERSISTENT],
    ['forgetful', []],
  ])('a restart of a %s Redis loses nothing', async (kind, flags) => {
    const first = await redis(...flags);
    const serving = await worker();
    const sweep = client(held('0,1,2,3'));
    await eventually(() => runs().length === 2);
    await first.stop();
    writeFileSync(gate, '');
    await serving.until(/connection to the queue is lost/);
    await redis(...flags);
    expect(await countsOf(sweep)).toEqual([0, 1, 2, 3]);
    if (kind === 'persistent') expect(runs()).toEqual(['0', '1', '2', '3']);
  });

  test('a worker says when a failover has made its server a replica, and serves again once it is the primary', async () => {
    await redis();
    const serving = await worker();
    const own = connection();
    await own.replicaof('127.0.0.1', await freePort());
    await serving.until(/read-only replica/);
    await own.replicaof('NO', 'ONE');
    await serving.until(/serves again/);
    expect((await run('tally count={1,2}', ['--queue', url])).json).toHaveLength(2);
  });

  test.each([
    [['--cluster-enabled', 'yes'], /Redis Cluster/],
    [['--maxmemory', '1', '--maxmemory-policy', 'noeviction'], /is full/],
    [['--user', 'default', 'on', 'nopass', '~other:*', '+@all'], /denies this user a right/],
  ])('a server with %j is refused with the cure', async (flags, message) => {
    await redis(...flags);
    const { status, stderr } = await sluice(['worker', '--queue', url], home);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  test('after a client is killed, the same command takes up its results and runs no step twice', async () => {
    await redis();
    await worker();
    const first = client(held('0,1,2,3'));
    await eventually(() => runs().length === 2);
    await first.stop();
    writeFileSync(gate, '');
    expect(await countsOf(client(held('0,1,2,3')))).toEqual([0, 1, 2, 3]);
    expect(runs()).toEqual(['0', '1', '2', '3']);
  });

  test("Ctrl-C cancels the running step and the waiting ones, and the client's limits hold on the worker", async () => {
    await redis();
    const serving = await worker();
    const sweep = client(held('1,2,3'));
    await eventually(() => runs().length === 1);
    await sweep.stop('SIGINT');
    await serving.until(/Cancelled hold/);
    const { json } = await run('misbehave fault={hang,none}', ['--queue', url, '--timeout', '1']);
    expect([json[0].error, json[1].outputs, runs()]).toEqual([
      expect.stringContaining('out of time'),
      { table: [{}] },
      ['1'],
    ]);
  });

  test('a step that kills every worker fails after three tries, and spares the other branch', async () => {
    await redis();
    const workers = await Promise.all([1, 2, 3, 4].map(() => worker()));
    const { json } = await run('misbehave fault={kill,none}', ['--queue', url]);
    expect([json[0].error, json[1].outputs]).toEqual([
      expect.stringContaining('died each of the 3 times'),
      { table: [{}] },
    ]);
    expect(workers.filter(({ isAlive }) => isAlive)).toHaveLength(1);
  });

  test('a worker refuses a plugin that it lacks, or has in another version', async () => {
    await redis();
    const other = await worker({ source: SOURCE.replace('unlucky', 'lucky') });
    expect((await run('tally count={1,2}', ['--queue', url])).json[0].error).toMatch(
      /refuses "tally": it has another build/,
    );
    await other.stop('SIGTERM');
    await worker({ source: SOURCE.replace("id: 'peek'", "id: 'poke'") });
    expect((await run('peek {a,b}', ['--queue', url])).json[0].error).toMatch(/has no plugin "peek"/);
  });

  test('a worker touches no path that a job names: such a step runs on the client', async () => {
    await redis();
    const { folder } = await worker({ files: { 'side.txt': "the worker's", 'log.xes': EXAMPLE } });
    writeFileSync(join(home, 'side.txt'), "the client's");
    expect((await run('peek {side.txt,none}', ['--queue', url])).json[0].outputs.table).toEqual([
      { text: "the client's" },
    ]);
    await run('tally count={1,2} | spread write calls=[{"file":"copy.xes","log":"log.xes"}]', [
      '--queue',
      url,
      '--jobs',
      '1',
    ]);
    expect([home, folder].map((place) => existsSync(join(place, 'copy.xes')))).toEqual([true, false]);

    // No client sends an importer, so this job is made by hand, with the fingerprints of a real one.
    const own = connection();
    const frames = await Promise.all(
      (await own.keys('sluice:object:*')).map(async (key) => [key.split(':')[2], await own.get(key)]),
    );
    const [plugins] = frames.find(([, text]) => text.includes('"defaults"'));
    const request = await new Parcels(own, {}).send({
      id: 'xes-importer',
      params: { file: join(folder, 'log.xes') },
      inputs: {},
      limits: {},
    });
    const queue = new Queue('steps', { connection: own, prefix: 'sluice' });
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const outcomes = [];
    for (const sluice of [version, '0.0.0']) {
      await queue.add('forged', { sluice, request, plugins: [plugins] }, { jobId: `v${sluice}` });
      await eventually(() => own.exists(`sluice:outcome:v${sluice}`));
      outcomes.push(JSON.parse(await own.get(`sluice:outcome:v${sluice}`)));
    }
    await queue.close();
    expect(outcomes).toMatchObject([
      { kind: 'needs-files' },
      { failure: { message: expect.stringContaining('not 0.0.0') } },
    ]);
  });

  test('an unreachable queue and one without workers say so', async () => {
    expect(await run('tally 1', ['--queue', url])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot be reached'),
    });
    await redis();
    expect(await run('tally 1', ['--queue', url])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('has no workers'),
    });
  });

  test('a password and TLS come from the URL or the environment, and the password is shown nowhere', async () => {
    const [key, certificate] = ['key.pem', 'cert.pem'].map((name) => join(data, name));
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
      { stdio: 'ignore' },
    );
    const tls = [
      '--tls-port',
      port,
      '--port',
      0,
      '--tls-cert-file',
      certificate,
      '--tls-key-file',
      key,
      '--tls-auth-clients',
      'no',
    ];
    await redis(...tls, '--requirepass', 'sesame/1');
    const env = { NODE_EXTRA_CA_CERTS: certificate };
    url = `rediss://127.0.0.1:${port}`;
    const serving = await worker({ env: { ...env, SLUICE_QUEUE_PASSWORD: 'sesame/1' } });
    const attempt = (password, flag = '--queue', trust = env) =>
      run('tally count={1,2}', [flag, url.replace('//', `//:${password}@`), '--record', 'run.json', '--debug'], trust);
    const results = [
      await attempt('sesame%2F1'),
      await attempt('sesame2'),
      await attempt('sesame/1'),
      await attempt('sesame2', '--json'),
      await attempt('sesame%2F1', '--queue', {}),
    ];
    expect(results.map(({ status }) => status)).toEqual([0, 1, 2, 2, 1]);
    expect(JSON.stringify([results, serving.output, readFileSync(join(home, 'run.json'), 'utf8')])).not.toContain(
      'sesame',
    );
  });
});
