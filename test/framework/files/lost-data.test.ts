import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { folderWith, sluice, xesOf } from '../../support/command.js';
import { bash } from '../../support/installed.js';

const CSV = 'case,activity\n1,a\n1,b\n2,a\n';

test.each([
  ["a sweep's table", ['read in.csv | inductive-miner noise={0,0.1} | tree-summary | write in.csv']],
  ['a record', ['read in.csv | log-summary', '--record', 'in.csv']],
  ['a summary, through a link', ['read in.csv | log-summary | write link.csv']],
  ['a summary, after reading through a link', ['read link.csv | log-summary | write in.csv']],
])("%s does not replace the run's input", async (_, args) => {
  const folder = folderWith({ 'in.csv': CSV });
  symlinkSync('in.csv', join(folder, 'link.csv'));
  const { status, stderr } = await sluice(['run', ...args], folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining('That would replace')]);
  expect(readFileSync(join(folder, 'in.csv'), 'utf8')).toBe(CSV);
});

test('a log may be written over itself, and a later line of the shell may not put a table there', async () => {
  const folder = folderWith({ 'in.csv': CSV });
  expect((await sluice(['run', 'read in.csv | filter-cases contains=b | write in.csv'], folder)).status).toBe(0);
  const { stderr } = await sluice(['shell'], folder, { stdin: 'read in.csv\nvariants\nwrite in.csv' });
  expect(stderr).toContain('That would replace in.csv');
  expect((await sluice(['run', 'read in.csv | log-summary', '--json'], folder)).json.summary.events).toBe(2);
});

(existsSync('/dev/full') ? test : test.skip)('a failed write to standard output is a failure', async () => {
  const { status, stderr } = await bash('sluice run "read in.csv" --json > /dev/full', folderWith({ 'in.csv': CSV }));
  expect([status, stderr]).toEqual([1, expect.stringContaining('standard output')]);
});

test('a closed standard error does not stop the job', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab']) });
  await bash('sluice run "read log.xes | sample-cases cases=9 | write out.csv" 2>&1 >/dev/null | true', folder);
  expect(existsSync(join(folder, 'out.csv'))).toBe(true);
});

test("a killed process's temporary file goes with the next write to its folder, and a living one's stays", async () => {
  const folder = folderWith({ 'in.csv': CSV });
  const nameOf = (pid) => `.sluice-${hostname().replace(/\W/g, '_')}-${pid}-0123456789abcdef.tmp`;
  for (const pid of [spawnSync('true').pid, process.pid]) writeFileSync(join(folder, nameOf(pid)), '');
  await sluice(['run', 'read in.csv | write out.xes'], folder);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([nameOf(process.pid)]);
});
