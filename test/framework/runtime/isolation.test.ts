import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, environmentIn, folderWith, inProcess, runTrial, TRIAL, xesOf } from '../../support/command.js';

test.each([
  ['hang', ['--timeout', '1'], /out of time: the limit is 1 s/],
  ['wait', ['--timeout', '1'], /out of time/],
  ['exit', ['--jobs', '2'], /process\.exit\(0\)/],
  ['stray', ['--jobs', '2'], /thrown in a timer/],
  ['reject', ['--jobs', '2'], /left unhandled/],
  ['stray', ['--jobs', '1'], /thrown in a timer/],
  ['heap', ['--memory', '96'], /out of memory: the limit is 96 MB/],
  ['arrays', ['--memory', '96'], /out of memory/],
  ['shared', ['--memory', '96'], /out of memory/],
  ['function', ['--jobs', '2'], /holds a function.*codec/s],
])('a plugin that fails by "%s" on a worker fails its own branch and no other', async (fault, flags, cause) => {
  const { status, json, stderr } = await runTrial(`misbehave fault={${fault},none}`, undefined, ...flags);
  expect(json[0].error).toMatch(cause);
  expect(json[0].error).toContain('misbehave');
  expect(json[1].outputs).toEqual({ table: [{}] });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(1);
});

test.each([
  ['exit', /process\.exit/],
  ['wait', /can never happen/],
  ['stray', /thrown in a timer/],
])('an inline plugin that fails by "%s" does not pass for a success', async (fault, cause) => {
  const { status, stderr, stdout } = await runTrial(`misbehave ${fault}`);
  expect(stderr).toMatch(cause);
  expect([status, stdout]).toEqual([1, '']);
});

test('garbage does not count against the memory budget', async () => {
  expect((await runTrial('misbehave garbage', undefined, '--memory', '64')).status).toBe(0);
});

test('a timer that one step leaves behind does not fail the next', async () => {
  expect(
    (await runTrial('misbehave later | misbehave pause', undefined, '--timeout', '60', '--jobs', '1')).status,
  ).toBe(0);
});

test.each([[[]], [['--timeout', '60']]])('what a plugin prints stays out of the JSON, with flags %j', async (flags) => {
  const { json, stderr } = await runTrial('misbehave chatter', undefined, ...flags);
  expect(json).toEqual({ table: [{}] });
  expect(stderr).toMatch(/^chatter$/m);
});

test("an inline plugin's own writes stay out of the JSON", async () => {
  const { json, stderr } = await runTrial('misbehave scribble');
  expect([json, stderr]).toEqual([{ table: [{}] }, expect.stringMatching(/^scribble$/m)]);
});

test('branches, and the calls of context.map, run at the same time on different threads', async () => {
  const flags = ['--jobs', '2', '--timeout', '60'];
  const swept = await runTrial('meet {a,b}', undefined, ...flags);
  expect(new Set(swept.json.map(({ outputs }) => outputs.table[0].threadId)).size).toBe(2);
  const mapped = await runTrial('spread meet calls=[{"me":"a"},{"me":"b"}]', undefined, '--jobs', '2');
  expect(new Set(mapped.json.table.map(({ table }) => table[0].threadId)).size).toBe(2);
});

test('steps that wait for calls of their own do not use up the jobs, and results keep their order', async () => {
  const inner = (...counts) => ({ id: 'tally', calls: counts.map((count) => ({ count })) });
  const chain = `spread spread calls=${JSON.stringify([inner(1, 2, 3), inner(4, 5)])}`;
  const [inline, workers] = [
    await runTrial(chain, undefined, '--jobs', '1'),
    await runTrial(chain, undefined, '--jobs', '1', '--timeout', '60'),
  ];
  expect(workers.json.table.flatMap(({ table }) => table.map(({ tally }) => tally.count))).toEqual([1, 2, 3, 4, 5]);
  expect(workers.stdout).toBe(inline.stdout);
});

test("progress, warnings, a plugin's own type and a log in shared memory cross to a worker and back", async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab', 'abc']) });
  const seen = await inProcess(
    `const seen = { shares: [], messages: [] };
    const host = await createHost({ plugins: [TRIAL], isolate: true, onMessage: ({ text }) => seen.messages.push(text) });
    host.hooks.progress.tap('test', (step, share) => step.plugin.id === 'tally' && seen.shares.push(share));
    const sum = await host.chain('tally 13 | tally 2 | add');
    const { log } = await host.run('read', { file: 'log.xes' });
    const back = await host.run('inspect', { log });
    console.log(JSON.stringify({ ...seen, sum, ...back.table.rows[0], isSame: back.log === log }));`,
    folder,
  );
  expect(seen).toEqual({
    shares: [0.5, 0.5],
    messages: ['unlucky'],
    sum: { tally: { count: 15 } },
    isMainThread: false,
    isShared: true,
    isSame: true,
  });
});

test('a signal stops a step on a worker, lets a polite one clean up, and leaves the host usable', async () => {
  const folder = folderWith();
  const results = await inProcess(
    `let cancel;
    const host = await createHost({ plugins: [TRIAL], isolate: true, onMessage: () => cancel.abort(new Error('enough')) });
    const results = [];
    for (const fault of ['hang', 'polite']) {
      cancel = new AbortController();
      results.push(await host.run('misbehave', { fault }, { signal: cancel.signal }).catch((error) => error.message));
    }
    console.log(JSON.stringify([...results, await host.run('tally', { count: 1 })]));
    await host.close();`,
    folder,
  );
  expect(results).toEqual(['enough', 'enough', { tally: { count: 1 } }]);
  expect(existsSync(join(folder, 'cleaned'))).toBe(true);
});

test.each([false, true])(
  "a run's service is shared by its steps and disposed when it ends (on a worker: %s)",
  async (isolate) => {
    const folder = folderWith();
    const counts = await inProcess(
      `import { readFileSync } from 'node:fs';
    const host = await createHost({ plugins: [TRIAL], isolate: ${isolate}, jobs: 1 });
    const runs = [await host.chain('use-session | use-session'), await host.chain('use-session')];
    console.log(JSON.stringify([...runs.map(({ tally }) => tally.toJSON().count), readFileSync('disposed', 'utf8')]));`,
      folder,
    );
    expect(counts).toEqual([2, 1, '2\n1\n']);
  },
);

test.each([[[]], [['--timeout', '60']]])(
  'Ctrl-C in a busy exporter leaves the old file and no other, with flags %j',
  async (flags) => {
    const cwd = folderWith({ 'out.endless': 'old' });
    const child = spawn(
      process.execPath,
      [COMMAND, 'run', 'tally 1 | write out.endless', '--plugin', TRIAL, ...flags],
      { cwd, env: environmentIn(cwd) },
    );
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(readdirSync(cwd)).toEqual(['out.endless']);
    expect(readFileSync(join(cwd, 'out.endless'), 'utf8')).toBe('old');
  },
);

test.each([
  ['--timeout', 'soon'],
  ['--timeout', '0'],
  ['--memory', '1'],
  ['--jobs', '0'],
])('%s %s is a usage error', async (...flags) => {
  expect((await runTrial('tally 1', undefined, ...flags)).status).toBe(2);
});
