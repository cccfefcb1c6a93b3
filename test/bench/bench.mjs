import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { IMPORT_PEAK } from './peak.mjs';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const RELEASE_COMMIT = '01239db';
const OUTPUT = { stdio: 'pipe', encoding: 'utf8', maxBuffer: 1 << 28 };

const nodeProgram = (code, options) => `
import { createHost } from 'sluice-pm';
${IMPORT_PEAK}
const host = await createHost({ jobs: 1, onMessage() {}, ...${JSON.stringify(options)} });
let seconds = 0, result = null;
const timed = async (work) => { console.log('clock started at', Date.now()); const start = performance.now(); const value = await work(); seconds += (performance.now() - start) / 1000; return value; };
${code}
await host.close();
console.log(JSON.stringify({ seconds, result, megabytes: peakMegabytes() }));`;

const pythonProgram = (module, code) => `
import json, resource, sys, time, ${module}
def peak_megabytes():
    if sys.platform != 'linux':
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024
seconds, result = 0, None
def timed(work):
    global seconds
    print('clock started at', int(time.time() * 1000), flush=True)
    start = time.perf_counter()
    value = work()
    seconds += time.perf_counter() - start
    return value
${code}
print(json.dumps({'seconds': seconds, 'result': result, 'megabytes': peak_megabytes()}))`;

/** A peer that takes under this many seconds is run as often as Sluice is, and a slower one once. */
const REPEAT_UNDER = 2;

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const middleRun = (runs) => runs.find(({ seconds }) => seconds === median(runs.map((run) => run.seconds)));

/**
 * What a suite measures with. A measurement is `{ seconds, megabytes, result }`; the memory is the process's peak.
 * Every side is timed alike: a fresh process imports its package, and the clock runs during the first call of the work.
 */
export class Bench {
  misses = [];
  /** A temporary folder for the suites. */
  folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));
  command = join(ROOT, 'dist/sluice.js');
  #installed = new Map();

  constructor({ python, data, runs, release }) {
    Object.assign(this, { python, data, runs });
    this.releaseFolder = release || join(this.folder, 'release');
    this.env = { ...process.env, SLUICE_HOME: join(this.folder, 'home') };
  }

  get hasPeer() {
    return this.has('pm4py');
  }

  /** Whether the peers' Python has a module. */
  has(module) {
    if (!this.#installed.has(module))
      this.#installed.set(module, spawnSync(this.python, ['-c', `import ${module}`], { env: this.env }).status === 0);
    return this.#installed.get(module);
  }

  /** The path of a reference file as a string literal, for both JavaScript and Python. */
  file(name) {
    return JSON.stringify(resolve(this.data, name));
  }

  /** The median of several cold runs of code that has `host`, calls `timed(() => …)` and sets `result`. One thread, unless `options` say otherwise. */
  sluice(code, options = {}, runs = this.runs) {
    const args = ['--input-type=module', '-e', nodeProgram(code, options)];
    return middleRun(Array.from({ length: runs }, () => this.measure(process.execPath, args)));
  }

  /** The same code on release 0.1.0. After `limit` seconds it is stopped, and gives `{ seconds, over: true }`. */
  release(code, options = {}, { limit } = {}) {
    const args = ['--input-type=module', '-e', nodeProgram(code, options)];
    return this.#repeated(() => this.measure(process.execPath, args, { cwd: this.builtRelease(), limit }));
  }

  /** The folder of release 0.1.0, which is built from the repository's history unless `--release` names one. */
  builtRelease() {
    const folder = this.releaseFolder;
    if (!existsSync(join(folder, 'dist'))) {
      mkdirSync(folder, { recursive: true });
      const input = execFileSync('git', ['archive', RELEASE_COMMIT], { cwd: ROOT, maxBuffer: 1 << 28 });
      execFileSync('tar', ['x'], { cwd: folder, input });
      symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
      execFileSync(process.execPath, ['.scripts/build.mjs'], { ...OUTPUT, cwd: folder });
    }
    return folder;
  }

  /**
   * Python that has imported `module`, calls `timed(lambda: …)` and sets `result`; `undefined` without the module.
   * `threads` bounds the pools of Polars and of Rust's rayon. `limit` is as for `release`.
   */
  peer(module, code, { threads = 1, limit } = {}) {
    if (!this.has(module)) return undefined;
    const env = { POLARS_MAX_THREADS: `${threads}`, RAYON_NUM_THREADS: `${threads}` };
    return this.#repeated(() => this.measure(this.python, ['-c', pythonProgram(module, code)], { env, limit }));
  }

  pm4py(code, options) {
    return this.peer('pm4py', code, options);
  }

  /**
   * The median of each of some measurements, which take turns. The machine's speed drifts, and so it does for all alike.
   * This is for sides that are close to each other.
   */
  inTurn(...sides) {
    const { runs } = this;
    this.runs = 1;
    const rounds = Array.from({ length: 2 * runs + 1 }, () => sides.map((measure) => measure()));
    this.runs = runs;
    return sides.map((_, side) => rounds[0][side] && middleRun(rounds.map((round) => round[side])));
  }

  /** The wall-clock seconds of a whole process. */
  wall(program, args, cwd = this.folder, env = {}) {
    const start = performance.now();
    execFileSync(program, args, { ...OUTPUT, cwd, env: { ...this.env, ...env } });
    return (performance.now() - start) / 1000;
  }

  /**
   * Prints `theirs / ours` and returns it. It is a miss if it is under `atLeast` or over `atMost`, or if `agree` is
   * false. `over` says that the peer was stopped, so that the true ratio is higher.
   */
  row(work, { ours, theirs, unit = 's', atLeast, atMost, agree, over = false, note = '' }) {
    const ratio = theirs === undefined ? undefined : theirs / ours;
    const missed = ratio < atLeast || ratio > atMost || agree === false;
    if (missed) this.misses.push(work);
    const figure = (value) =>
      (value === undefined || !unit ? '' : `${Number(value.toPrecision(3))} ${unit}`).padStart(10);
    const target = atLeast ? `target ≥ ${Number(atLeast.toPrecision(3))}` : atMost ? `target ≤ ${atMost}` : '';
    const remarks = [
      target,
      agree === undefined ? '' : agree ? 'results agree' : 'RESULTS DIFFER',
      note,
      missed ? 'MISSED' : '',
    ];
    const shown = ratio === undefined ? 'no peer' : `${over ? 'over ' : ''}${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
    console.log(
      `  ${work.padEnd(48)}${figure(ours)}${figure(theirs)}${shown.padStart(12)}  ${remarks.filter(Boolean).join(', ')}`,
    );
    return ratio;
  }

  close() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  measure(program, args, { cwd = ROOT, env = {}, limit } = {}) {
    const timeout = limit && Math.ceil(limit * 1000);
    try {
      const options = { ...OUTPUT, cwd, env: { ...this.env, ...env }, timeout, killSignal: 'SIGKILL' };
      return JSON.parse(execFileSync(program, args, options).trim().split('\n').at(-1));
    } catch (error) {
      if (error.code !== 'ETIMEDOUT') throw error;
      // Starting and reading are not timed, so only the time since the clock last started can be claimed.
      const started = Number([...error.stdout.matchAll(/^clock started at (\d+)/gm)].at(-1)?.[1]);
      if (!started) throw new Error(`${program} did not reach the timed work within ${limit} s.`);
      return { seconds: (Date.now() - started) / 1000, over: true };
    }
  }

  #repeated(run) {
    const first = run();
    if (first.over || first.seconds >= REPEAT_UNDER) return first;
    return middleRun([first, ...Array.from({ length: this.runs - 1 }, run)]);
  }
}
