import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCAFFOLD_KINDS } from '../../../framework/cli/scaffold/kinds.js';
import {
  COMMAND,
  environmentIn,
  execute,
  folderWith,
  hostIn,
  plain,
  ROOT,
  sluice,
  xesOf,
} from '../../support/command.js';
import { bash, describeWith, EXAMPLE, findProgram } from '../../support/installed.js';
import { isRunning, pythonWith } from '../../support/python.js';
import { eventually, freePort, started, startRedis } from '../../support/redis.mjs';

const SOURCE = readFileSync(join(ROOT, 'test/fixtures/plugins/trial.py'), 'utf8');
const place = (more = {}) => folderWith({ 'trial.py': SOURCE, 'log.xes': xesOf(['abc', 'abc', 'ad']), ...more });
const run = (folder, chain, ...flags) => sluice(['run', chain, '--json', '--plugin', 'trial.py', ...flags], folder);
const pidsOf = (folder, fault) => readFileSync(join(folder, `pids-${fault}`), 'utf8').split(' ');
const SCORE = 'read log.xes as all | filter-variants top=1 | inductive-miner | align log=@all | score weight=2';

describeWith(pythonWith('pyarrow'))('a Python plugin', () => {
  test('gets a log, a net and a tree whole, and gives them back whole', async () => {
    const csv = `case,activity,time,cost,n,ok,case:tier,note
7,a,1969-12-31T23:59:59.123Z,1.5,-5000000000,true,gold,é😀
7,b,2024-01-01T00:00:00Z,,3,false,gold,
8,a,2024-01-02T00:00:00Z,2.25,,,,x
`;
    const host = await hostIn(place({ 'typed.csv': csv, 'example.xes': EXAMPLE }), { plugins: ['trial.py'] });
    for (const file of ['typed.csv', 'example.xes']) {
      const { log } = await host.chain(`read ${file} | working-hours`);
      const { tree } = await host.run('inductive-miner', { log });
      const { net } = await host.run('tree-to-net', { tree });
      const again = await host.run('rebuild', { log, net, tree });
      const cases = (each) =>
        [...each.cases()].map(({ attributes, events }) => [attributes, events.map((event) => event.attributes)]);
      expect(cases(again.log)).toEqual(cases(log));
      expect([again.log.workingHours, again.tree.text, again.net.arcs()]).toEqual([
        log.workingHours,
        tree.text,
        net.arcs(),
      ]);
    }
  });

  test('is run again when a module changes that it imports only inside a function', async () => {
    const plugin = `from sluice_pm import *
@analyser(summary="x")
def late() -> Table:
    import helper
    return Table([{"k": helper.K}])`;
    const folder = folderWith({ 'trial.py': plugin, 'helper.py': 'from deeper import K' });
    for (const k of [1, 22]) {
      writeFileSync(join(folder, 'deeper.py'), `K = ${k}`);
      expect((await run(folder, 'late', '--cache', 'cache')).json.table).toEqual([{ k }]);
    }
  });

  test('warns of the cases that a data frame cannot hold', async () => {
    const trace = (events) => `<trace><string key="concept:name" value="1"/>${events}</trace>`;
    const event = '<event><string key="concept:name" value="a"/></event>';
    const folder = place({ 'odd.xes': `<log>${trace(event)}${trace(event)}${trace('')}</log>` });
    const { stderr } = await run(folder, 'read odd.xes | inductive-miner | tree-to-net | rebuild');
    expect(stderr).toMatch(/without events \(1\).*earlier one has \(1\)/s);
  });

  test('keeps its process between steps, reads other types as data, and passes its own through workers', async () => {
    const host = await hostIn(place({ 'a.txt': 'hello' }), { plugins: ['trial.py'], isolate: true });
    const [first, second] = [plain(await host.chain(SCORE)), plain(await host.chain(SCORE))];
    expect(first).toEqual({ score: { cost: 6, type: 'float', pid: second.score.pid } });
    expect(plain(await host.chain(`${SCORE} | write a.html | rescore a.txt`)).table).toEqual([
      { cost: 6, cases: 2, text: 'hello' },
    ]);
    await host.close();
    await eventually(() => !isRunning(first.score.pid));
  });

  test('is cached until its code or a file that it opened changes', async () => {
    const folder = place({ 'a.txt': 'one' });
    const cached = async () =>
      /(\d+) steps? came from/.exec((await run(folder, `${SCORE} | rescore a.txt`, '--cache', 'c')).stderr)?.[1];
    await cached();
    const all = Number(await cached());
    writeFileSync(join(folder, 'a.txt'), 'two');
    expect(Number(await cached())).toBe(all - 1);
    writeFileSync(join(folder, 'trial.py'), `${SOURCE}\n`);
    expect(Number(await cached())).toBeLessThan(all - 1);
  });

  test('fails only its own step when it hangs, leaks, is killed or exits, and leaves no process', async () => {
    const folder = place();
    const faults = ['hang', 'polite', 'heap', 'kill', 'exit', 'import', 'none'];
    const { json } = await run(folder, `py-fault {${faults}}`, '--timeout', '3', '--memory', '128');
    expect(json.map(({ error = 'fine' }) => error)).toEqual(
      [
        /out of time/,
        /out of time/,
        /out of memory/,
        /ended by SIGKILL/,
        /SystemExit.*trial\.py:\d+/,
        /-m pip install no_such_module/,
        /fine/,
      ].map((text) => expect.stringMatching(text)),
    );
    expect(existsSync(join(folder, 'cleaned'))).toBe(true);
    await eventually(() => !faults.flatMap((fault) => pidsOf(folder, fault)).some(isRunning));
  });

  test('ends with its children when the host is killed', async () => {
    const cwd = place();
    const host = started(process.execPath, [COMMAND, 'run', 'py-fault hang', '--plugin', 'trial.py'], {
      cwd,
      env: environmentIn(cwd),
    });
    await eventually(() => existsSync(join(cwd, 'pids-hang')) && pidsOf(cwd, 'hang').length === 2);
    await host.stop();
    await eventually(() => !pidsOf(cwd, 'hang').some(isRunning));
  });

  test.each([
    ['def broken(:\n', {}, /SyntaxError.*trial\.py:1/],
    [
      'from sluice_pm import *\n@miner(summary="x")\ndef m(log, n: int) -> PetriNet: ...',
      {},
      /"log" needs a type hint/,
    ],
    [SOURCE, { SLUICE_PYTHON: '/no/python' }, /cannot be started.*\n.*Install Python/],
  ])('that cannot be loaded is set aside with the cure: %#', async (source, env, message) => {
    const { status, stderr } = await sluice(
      ['run', 'read log.xes', '--plugin', 'trial.py'],
      place({ 'trial.py': source }),
      { env },
    );
    expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
  });

  test.each(SCAFFOLD_KINDS)('that is a new %s passes its own test', async (kind) => {
    const folder = folderWith();
    await sluice(['new', kind, 'fresh-idea', '--python'], folder);
    expect((await execute(process.execPath, ['--test-reporter=tap', '--test'], folder)).stdout).toContain('# pass 1');
  });

  test('ships in a package', async () => {
    const script = `sluice example; sluice new miner snake --python --package; (cd snake; npm pack); sluice plugins install snake/*.tgz
rm -r snake; sluice run 'read example.xes | snake top=1 | tree-summary' --json`;
    expect((await bash(script, folderWith(), { npm_config_offline: 'true' })).stdout).toContain(
      '{"summary":{"height":3',
    );
  });

  (findProgram('redis-server') ? test : test.skip)('runs on a queue worker that has it', async () => {
    const [port, there] = [await freePort(), place()];
    const [redis, url] = [await startRedis(port, folderWith()), `redis://127.0.0.1:${port}`];
    const worker = started(process.execPath, [COMMAND, 'worker', '--queue', url, '--plugin', 'trial.py'], {
      cwd: there,
      env: environmentIn(there),
    });
    try {
      await worker.until(/Serving/);
      const { json } = await run(place(), SCORE.replace('=2', '={1,2}'), '--queue', url);
      expect([json.map(({ outputs }) => outputs.score.cost), worker.output]).toEqual([
        [3, 6],
        expect.stringContaining('Finished score'),
      ]);
    } finally {
      await Promise.all([worker.stop(), redis.stop()]);
    }
  });
});
