import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, sluice, xesOf } from '../../support/command.js';
import { describeWith, findProgram } from '../../support/installed.js';
import { isRunning } from '../../support/python.js';
import { eventually } from '../../support/redis.mjs';

const declared = (command, more = '') => `version: 1
id: tool
summary: A program.
variables: { word: x }
inputs: { log: { type: EventLog, as: csv } }
outputs: { table: { type: Table, as: json } }
command: ${JSON.stringify(command).replaceAll('%', '$')}
${more}`;
const ECHO = `const lines = require('fs').readFileSync(0, 'utf8').trim().split('\\n').length;
console.log(JSON.stringify([{ lines, word: process.argv[2], data: require('fs').readFileSync('data/n.txt', 'utf8') }]));`;
const place = (files) => folderWith({ 'log.xes': xesOf(['ab', 'a']), ...files });
const run = (folder, step, ...flags) =>
  sluice(['run', `read log.xes | ${step}`, '--json', '--plugin', 'my/tool.yaml', ...flags], folder);

test('an argument reaches the program as it is, and its files count in the cache key', async () => {
  const folder = place({
    'my/tool.yaml': declared(['node', 'echo.cjs', '%{word}'], 'files: [data]'),
    'my/echo.cjs': ECHO,
    'my/data/n.txt': '1',
  });
  const cached = () => run(folder, "tool '$(touch x); `y` *'", '--cache', 'c');
  expect((await cached()).json.table).toEqual([{ lines: 4, word: '$(touch x); `y` *', data: '1' }]);
  expect((await cached()).stderr).toContain('2 steps came from the cache');
  writeFileSync(join(folder, 'my/data/n.txt'), '2');
  expect((await cached()).json.table[0].data).toBe('2');
  writeFileSync(join(folder, 'my/echo.cjs'), ECHO.replace('lines,', 'lines: 0,'));
  expect((await cached()).json.table[0].lines).toBe(0);
});

test('a table as CSV is refused with its cure', async () => {
  const folder = place({ 'my/tool.yaml': declared(['node']).replace('as: json', 'as: csv') });
  expect((await run(folder, 'tool')).stderr).toMatch(/line 6: CSV is read as a log. Give a Table as json/);
});

test('a timeout ends the program with its children', async () => {
  const script = `require('fs').writeFileSync('pids', process.pid + ' ' + require('child_process').spawn('sleep', ['600']).pid);`;
  const folder = place({ 'my/tool.yaml': declared(['node', '-e', script]) });
  expect((await run(folder, 'tool', '--timeout', '3')).stderr).toContain('ran out of time');
  await eventually(() => !readFileSync(join(folder, 'my/pids'), 'utf8').split(' ').some(isRunning));
});

test.each([
  [['no-such-program'], /"no-such-program" cannot be started.\nInstall it/],
  [['node', '-e', 'console.error("bad input"); process.exit(3)'], /node ended with status 3.\nbad input/],
  [['node', '-e', '', '%{table}'], /did not write "table"/],
  [['node', '%{wort}'], /tool.yaml, line 7: there is no port or variable "wort". Did you mean "word"/],
])('the command %j fails with its reason', async (command, message) => {
  expect((await run(place({ 'my/tool.yaml': declared(command) }), 'tool')).stderr).toMatch(message);
});

describeWith(findProgram('java'))('a Java program', () => {
  test('gives a tree, which is converted to the net that it declares', async () => {
    const source = `import java.nio.file.*;
public class First { public static void main(String[] args) throws Exception {
  String activity = Files.readAllLines(Path.of(args[0])).get(1).split(",")[1];
  Files.writeString(Path.of(args[1]), "<ptml><processTree root='n'><manualTask id='n' name='" + activity + "'/></processTree></ptml>");
} }`;
    const yaml = declared(['java', 'First.java', '%{log}', '%{net}']).replace(
      /^outputs.*/m,
      'outputs: { net: { type: PetriNet, as: ptml } }',
    );
    const folder = place({ 'my/tool.yaml': yaml, 'my/First.java': source });
    expect((await run(folder, 'tool | align')).json.alignments.summary).toMatchObject({ fitting: 1, cost: 1 });
    expect(existsSync(join(folder, 'my/First.class'))).toBe(false);
  });
});
