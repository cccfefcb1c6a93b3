import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

const nodeProgram = (code, options) => `
import { createHost } from 'sluice-pm';
const host = await createHost({ jobs: 1, onMessage() {}, ...${JSON.stringify(options)} });
let seconds = 0, result = null;
const timed = async (work) => { const start = performance.now(); const value = await work(); seconds += (performance.now() - start) / 1000; return value; };
${code}
await host.close();
console.log(JSON.stringify({ seconds, result, megabytes: process.resourceUsage().maxRSS / 1024 }));`;

const pythonProgram = (code) => `
import json, resource, time, pm4py
seconds, result = 0, None
def timed(work):
    global seconds
    start = time.perf_counter()
    value = work()
    seconds += time.perf_counter() - start
    return value
${code}
print(json.dumps({'seconds': seconds, 'result': result, 'megabytes': resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}))`;

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** What a suite measures with. A measurement is `{ seconds, megabytes, result }`; the memory is the process's peak. */
export class Bench {
  misses = [];
  /** A temporary folder for the suites. */
  folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));
  command = join(ROOT, 'dist/sluice.js');

  constructor({ pm4py, python, data, runs }) {
    Object.assign(this, { python, data, runs });
    this.env = { ...process.env, ...(pm4py && { PYTHONPATH: resolve(pm4py) }), SLUICE_HOME: join(this.folder, 'home') };
    this.hasPeer = spawnSync(python, ['-c', 'import pm4py'], { env: this.env }).status === 0;
  }

  /** The path of a reference file as a string literal, for both JavaScript and Python. */
  file(name) {
    return JSON.stringify(resolve(this.data, name));
  }

  /** The median of several cold runs of code that has `host`, calls `timed(() => …)` and sets `result`. One thread, unless `options` say otherwise. */
  sluice(code, options = {}, runs = this.runs) {
    const all = Array.from({ length: runs }, () =>
      this.measure(process.execPath, ['--input-type=module', '-e', nodeProgram(code, options)]),
    );
    return all.find(({ seconds }) => seconds === median(all.map((run) => run.seconds)));
  }

  /** One run of Python that has `pm4py`, calls `timed(lambda: …)` and sets `result`; `undefined` without pm4py. */
  pm4py(code) {
    return this.hasPeer ? this.measure(this.python, ['-c', pythonProgram(code)]) : undefined;
  }

  /** The wall-clock seconds of a whole process. */
  wall(program, args, cwd = this.folder, env = {}) {
    const start = performance.now();
    execFileSync(program, args, { cwd, env: { ...this.env, ...env }, stdio: 'pipe', maxBuffer: 1 << 28 });
    return (performance.now() - start) / 1000;
  }

  /** Prints `theirs / ours` and returns it. It is a miss if it is under `atLeast` or over `atMost`, or if `agree` is false. */
  row(work, { ours, theirs, unit = 's', atLeast, atMost, agree, note = '' }) {
    const ratio = theirs === undefined ? undefined : theirs / ours;
    const missed = ratio < atLeast || ratio > atMost || agree === false;
    if (missed) this.misses.push(work);
    const figure = (value) =>
      (value === undefined || !unit ? '' : `${Number(value.toPrecision(3))} ${unit}`).padStart(10);
    const target = atLeast ? `target ≥ ${atLeast}` : atMost ? `target ≤ ${atMost}` : '';
    const remarks = [
      target,
      agree === undefined ? '' : agree ? 'results agree' : 'RESULTS DIFFER',
      note,
      missed ? 'MISSED' : '',
    ];
    const shown = ratio === undefined ? 'no peer' : `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
    console.log(
      `  ${work.padEnd(48)}${figure(ours)}${figure(theirs)}${shown.padStart(9)}  ${remarks.filter(Boolean).join(', ')}`,
    );
    return ratio;
  }

  close() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  measure(program, args) {
    const output = execFileSync(program, args, {
      cwd: ROOT,
      env: this.env,
      stdio: 'pipe',
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    return JSON.parse(output.trim().split('\n').at(-1));
  }
}
