// A log past the budget, as a user meets it: in real processes, with TMPDIR in the test's own folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { COMMAND, environmentIn, execute, folderWith, sluice } from '../../support/command.js';
import { interleavedCsv, LENGTH } from '../../support/many-events.js';

const CASES = 30_000;
const SMALL = ['--memory', '96'];
const folder = folderWith({
  'log.csv': interleavedCsv(CASES),
  'bad.csv': `${interleavedCsv(CASES)}last,a,never\n`,
  'stay.ts': `import { Analyser, EventLog } from 'sluice-pm/sdk';
@Analyser({ id: 'stay', summary: 'Never ends.', inputs: { log: EventLog }, outputs: { log: EventLog } })
export class Stay {
  run(_, context) {
    context.warn('staying');
    for (;;) context.checkpoint();
  }
}`,
});
const env = { TMPDIR: join(folder, 'tmp') };
mkdirSync(env.TMPDIR);
const run = (chain, ...flags) => sluice(['run', chain, '--json', ...flags], folder, { env });
const text = (name) => readFileSync(join(folder, name), 'utf8');
const onLinux = existsSync('/proc/self/fd') ? test : test.skip;
const SLOW = 60_000;

const children = [];
afterEach(() => {
  for (const child of children.splice(0)) child.kill('SIGKILL');
});

async function until(isSo) {
  for (let tries = 0; !isSo() && tries < 1500; tries++) await sleep(20);
  expect(isSo()).toBe(true);
}

/** A running command. `buffers` counts the files in TMPDIR that it has open and has written to. */
function start(...args) {
  const options = { cwd: folder, env: { ...environmentIn(folder), ...env } };
  const child = spawn(process.execPath, [COMMAND, ...args, ...SMALL, '--plugin', 'stay.ts'], options);
  children.push(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (piece) => (output += piece));
  const isBuffer = (name) => {
    try {
      const link = `/proc/${child.pid}/fd/${name}`;
      return readlinkSync(link).startsWith(env.TMPDIR) && statSync(link).size > 0;
    } catch {
      return false;
    }
  };
  return {
    child,
    says: (words) => until(() => output.includes(words)),
    type: (line) => child.stdin.write(`${line}\n`),
    buffers: () => readdirSync(`/proc/${child.pid}/fd`).filter(isBuffer).length,
  };
}

test(
  'results do not depend on the budget, on workers, or on the cache',
  async () => {
    const chain = (name) =>
      `read log.csv | filter-cases contains=check | inductive-miner | performance-map | write ${name}.csv`;
    const flags = { free: [], paged: [...SMALL, '--jobs', '2', '--cache', 'cache'] };
    for (const [name, given] of [...Object.entries(flags), ['cached', flags.paged]])
      expect((await run(chain(name), ...given)).status).toBe(0);
    expect(text('free.csv')).toContain(`,check,${CASES / 3},3600`);
    expect([text('paged.csv') === text('free.csv'), text('cached.csv') === text('free.csv')]).toEqual([true, true]);
    const cached = await run('read log.csv | write cached.slog', ...flags.paged);
    const free = await run('read log.csv | write free.slog');
    expect([cached.status, free.status, text('cached.slog') === text('free.slog')]).toEqual([0, 0, true]);
  },
  SLOW,
);

test(
  'a saved workspace holds a log that was on disk',
  async () => {
    const shell = (stdin) => sluice(['shell', ...SMALL], folder, { stdin, env });
    expect((await shell('read log.csv\nwrite before.csv\nsave all.sluice\n')).status).toBe(0);
    expect((await shell('load all.sluice\nwrite after.csv\n')).status).toBe(0);
    expect(text('after.csv').split('\n').length).toBe(CASES * LENGTH + 2);
    expect(text('after.csv') === text('before.csv')).toBe(true);
  },
  SLOW,
);

onLinux(
  'buffers go when the log is dropped, and when its import fails',
  async () => {
    const shell = start('shell');
    shell.type('read log.csv');
    await shell.says('Variants');
    expect(shell.buffers()).toBe(1);
    shell.type('inductive-miner | write tree.ptml');
    await shell.says('Wrote tree.ptml');
    shell.type('drop log1');
    await until(() => shell.buffers() === 0);
    shell.type('read bad.csv');
    await shell.says('is not a date');
    await until(() => shell.buffers() === 0);
  },
  SLOW,
);

onLinux.each(['SIGINT', 'SIGKILL'])(
  'nothing is left after %s',
  async (signal) => {
    const { child, says, buffers } = start('run', 'read log.csv | stay');
    await says('staying');
    expect(buffers()).toBe(1);
    child.kill(signal);
    await once(child, 'exit');
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  },
  SLOW,
);

test(
  'a full disk, or a TMPDIR that is not there, is a clear error',
  async () => {
    const args = [COMMAND, 'run', 'read log.csv | log-summary', ...SMALL];
    const full = await execute('sh', ['-c', 'ulimit -f 1000; exec "$@"', 'sh', process.execPath, ...args], folder, {
      env,
    });
    expect(full.stderr).toContain(`goes to ${env.TMPDIR}, but that disk is full.\nFree some space, set TMPDIR`);
    const missing = await execute(process.execPath, args, folder, { env: { TMPDIR: join(folder, 'none') } });
    expect(missing.stderr).toMatch(/none, but it cannot be written/);
    expect([full.status, missing.status]).toEqual([1, 1]);
  },
  SLOW,
);
