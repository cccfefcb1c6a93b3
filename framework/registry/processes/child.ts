// Starts a process so that it can be ended with all its children, and so that none of them outlives the host.
import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from 'node:child_process';
import type { Socket } from 'node:net';

const IS_WINDOWS = process.platform === 'win32';
const KEPT_TEXT = 4000;

// The host may be killed with no chance to clean up. The keeper then sees its input end, and ends the groups.
const KEEPER = `const groups = new Set();
require('readline').createInterface({ input: process.stdin })
  .on('line', (line) => (line > 0 ? groups.add(-line) : groups.delete(+line)))
  .on('close', () => groups.forEach((group) => { try { process.kill(group, 'SIGKILL'); } catch {} }));`;

let keeper: ChildProcess | undefined;

function tellKeeper(line: number): void {
  if (!keeper) {
    keeper = spawn(process.execPath, ['-e', KEEPER], { stdio: ['pipe', 'ignore', 'ignore'], detached: true, env: {} });
    keeper.on('error', () => {}).unref();
    (keeper.stdin as Socket).on('error', () => {}).unref();
  }
  keeper.stdin?.write(`${line}\n`);
}

export class Child {
  readonly process: ChildProcess;
  /** Settles with how it ended, such as `with status 7`, or with `undefined` if all went well. It rejects if it never started. */
  readonly ended: Promise<string | undefined>;
  /** The end of what it has written to standard error. */
  errors = '';

  constructor(program: string, args: readonly string[], options: SpawnOptions) {
    // On Windows, Node itself ends its children when it ends.
    this.process = spawn(program, args, { ...options, detached: !IS_WINDOWS, windowsHide: true });
    const { pid, stderr } = this.process;
    if (pid && !IS_WINDOWS) tellKeeper(pid);
    stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.errors = (this.errors + text).slice(-KEPT_TEXT);
    });
    // What it has left running would hold its pipes open.
    this.process.on('exit', () => {
      this.kill();
      if (pid && !IS_WINDOWS) tellKeeper(-pid);
    });
    this.ended = new Promise((resolve, reject) => {
      this.process
        .on('error', reject)
        .on('close', (status, signal) =>
          resolve(signal ? `by ${signal}` : status ? `with status ${status}` : undefined),
        );
    });
    this.ended.catch(() => {});
  }

  kill(): void {
    const { pid, exitCode } = this.process;
    try {
      if (pid && !IS_WINDOWS) process.kill(-pid, 'SIGKILL');
      else if (pid && exitCode === null) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    } catch {
      // All of them have ended.
    }
  }

  /** Whether the host waits for it before it ends. */
  hold(isHeld: boolean): void {
    for (const part of [this.process, ...(this.process.stdio as unknown as (Socket | null)[])])
      part?.[isHeld ? 'ref' : 'unref']();
  }
}
