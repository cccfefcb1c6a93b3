// A Redis server and queue workers of a test's own, on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A process, with all that it has printed as `output`. */
export function started(program, args, options) {
  const child = spawn(program, args, options);
  const exited = once(child, 'close');
  const watched = {
    ...{ output: '', stdout: '', exited },
    get isAlive() {
      return child.exitCode === null && child.signalCode === null;
    },
    async until(pattern) {
      await eventually(() => pattern.test(watched.output) || !watched.isAlive);
      if (!pattern.test(watched.output)) throw new Error(`It ended before it printed ${pattern}:\n${watched.output}`);
      return watched;
    },
    stop(signal = 'SIGKILL') {
      child.kill(signal);
      return exited;
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (watched.output += text));
  child.stdout.on('data', (text) => (watched.stdout += text));
  return watched;
}

export async function eventually(isSo) {
  for (const end = Date.now() + 90_000; !(await isSo()); await sleep(20)) {
    if (Date.now() > end) throw new Error(`This never came true: ${isSo}`);
  }
}

export function startRedis(port, folder, ...flags) {
  const args = ['--bind', '127.0.0.1', '--port', port, '--dir', folder, '--save', '', ...flags];
  return started('redis-server', args.map(String)).until(/[Rr]eady to accept/);
}
