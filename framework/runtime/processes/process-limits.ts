import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Limits } from '../../registry/config-schema.js';
import type { Child } from '../../registry/processes/child.js';
import { MEGABYTE, outOfMemory, outOfTime } from '../workers/limits.js';

const WATCH_MS = process.platform === 'linux' ? 25 : 500;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Aborts `stop` when a step's process passes a limit. Call the result when the step has ended. */
export function enforceLimits(
  { process: { pid = 0 } }: Child,
  { timeout, memory }: Limits,
  stop: AbortController,
): () => void {
  const clock = timeout && setTimeout(() => stop.abort(outOfTime(timeout)), Math.min(timeout * 1000, LONGEST_TIMER_MS));
  const watch =
    memory &&
    setInterval(
      async () => (await bytesOf(pid)) > memory * MEGABYTE && stop.abort(outOfMemory(memory * MEGABYTE)),
      WATCH_MS,
    );
  return () => {
    clearTimeout(clock);
    clearInterval(watch);
  };
}

/** The memory of a process and its children; on Windows, of the process alone. */
async function bytesOf(pid: number): Promise<number> {
  try {
    if (process.platform === 'linux') return linuxBytes(pid);
    const run = async (program: string, ...args: string[]): Promise<string> =>
      (await promisify(execFile)(program, args)).stdout;
    const sizes =
      process.platform === 'win32'
        ? [(await run('tasklist', '/nh', '/fo', 'csv', '/fi', `PID eq ${pid}`)).split('","')[4].replace(/\D/g, '')]
        : (await run('ps', '-o', 'rss=', '-g', String(pid))).split('\n');
    return sizes.reduce((sum, kilobytes) => sum + Number(kilobytes) * 1024, 0);
  } catch {
    // It has just ended.
    return 0;
  }
}

/** Libraries that are mapped from files do not count. */
function linuxBytes(pid: number): number {
  const sizes = readFileSync(`/proc/${pid}/status`, 'utf8').matchAll(/^Rss(?:Anon|Shmem):\s*(\d+)/gm);
  const childrenOf = (task: string): string[] => {
    try {
      return readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean);
    } catch {
      return [];
    }
  };
  const own = [...sizes].reduce((sum, [, kilobytes]) => sum + Number(kilobytes) * 1024, 0);
  return readdirSync(`/proc/${pid}/task`)
    .flatMap(childrenOf)
    .reduce((sum, child) => sum + linuxBytes(Number(child)), own);
}
