import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const COMMAND = process.env.SLUICE_COMMAND ?? join(ROOT, 'dist/sluice.js');

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder with these files, removed after the test file. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** An environment that no result may depend on, and in which the user's own packages play no part. */
export function environmentIn(cwd) {
  return { ...process.env, TZ: 'Asia/Kathmandu', NO_COLOR: '1', SLUICE_HOME: join(cwd, '.sluice-home') };
}

/** Runs a program and gives `{ status, stdout, stderr, json }`. */
export function execute(program, args, cwd, { stdin = '', env = {} } = {}) {
  const options = { cwd, env: { ...environmentIn(cwd), ...env }, maxBuffer: 1 << 28 };
  return new Promise((resolve) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      const status = error?.signal ?? error?.code ?? 0;
      resolve(Object.defineProperty({ status, stdout, stderr }, 'json', { get: () => JSON.parse(stdout) }));
    });
    child.stdin.on('error', () => {}).end(stdin);
  });
}

/** Runs the built command. */
export function sluice(args, cwd, options) {
  return execute(process.execPath, [COMMAND, ...args], cwd, options);
}

/** A small XES log from traces such as `['abc', 'ac']`, with an hour between events. */
export function xesOf(traces) {
  const escaped = (text) => text.replace(/[&<"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const event = (activity, hour) =>
    `<event><string key="concept:name" value="${escaped(activity)}"/>` +
    `<date key="time:timestamp" value="${new Date(Date.UTC(2024, 0, 1, hour)).toISOString()}"/></event>`;
  const cases = traces.map(
    (trace, index) =>
      `<trace><string key="concept:name" value="${index + 1}"/>${[...trace].map(event).join('\n')}</trace>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<log xes.version="1849-2016" xmlns="http://www.xes-standard.org/">
<extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
<extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
${cases.join('\n')}
</log>
`;
}

/** The plugins of test/fixtures/plugins/trial.ts. */
export const TRIAL = join(ROOT, 'test/fixtures/plugins/trial.ts');

/** Runs a chain or a workflow file with the trial plugins and `--json`. */
export function runTrial(chain, cwd = folderWith(), ...flags) {
  return sluice(['run', chain, '--json', '--plugin', TRIAL, ...flags], cwd);
}

const hosts = [];
afterEach(() => Promise.all(hosts.splice(0).map((host) => host.close())));

/** A host in a folder, closed after the test. `messages` collects its warnings and notes. */
export async function hostIn(cwd, options = {}) {
  const { createHost } = await import('sluice-pm');
  const messages = [];
  const host = await createHost({
    cwd,
    configured: false,
    jobs: 1,
    onMessage: ({ text }) => messages.push(text),
    ...options,
  });
  hosts.push(host);
  return Object.assign(host, { messages });
}

/** What `--json` would print, parsed. */
export const plain = (value) => JSON.parse(JSON.stringify(value));

/** Runs a module that has `createHost` and `TRIAL`, in a process of its own, and gives what it printed as JSON. */
export async function inProcess(code, cwd = folderWith()) {
  const entry = JSON.stringify(pathToFileURL(join(ROOT, 'dist/index.js')).href);
  const program = `import { createHost, rerun } from ${entry};\nconst TRIAL = ${JSON.stringify(TRIAL)};\n${code}`;
  const result = await execute(process.execPath, ['--input-type=module', '-e', program], cwd);
  if (result.status !== 0) throw new Error(result.stderr);
  return result.json;
}
