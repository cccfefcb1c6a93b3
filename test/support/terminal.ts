import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { COMMAND, environmentIn } from './command.js';
import { findProgram } from './installed.js';

/** The `script` of other systems takes other arguments. */
export const SCRIPT = process.platform === 'linux' ? findProgram('script') : undefined;

const children = [];
afterEach(() => {
  for (const child of children.splice(0)) child.kill('SIGKILL');
});

/** Runs the command on a real pseudo-terminal. */
export function onTerminal(args, cwd) {
  const command = [process.execPath, COMMAND, ...args].map((word) => `'${word}'`).join(' ');
  const env = { ...environmentIn(cwd), TERM: 'xterm', SHELL: '/bin/sh' };
  const child = spawn(SCRIPT, ['-qfec', `stty cols 120 rows 40; exec ${command}`, '/dev/null'], { cwd, env });
  children.push(child);
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
  return {
    type: (keys) => child.stdin.write(keys),
    /** Waits for a pattern, and gives all up to its end, which later waits do not see again. */
    async until(pattern) {
      for (let waited = 0; waited < 60_000 && (child.exitCode === null || waited < 500); waited += 20) {
        const text = stripVTControlCharacters(screen);
        const match = pattern.exec(text);
        if (match) {
          screen = text.slice(match.index + match[0].length);
          return text.slice(0, match.index + match[0].length);
        }
        await sleep(20);
      }
      throw new Error(`The terminal never showed ${pattern}:\n${screen}`);
    },
    status: once(child, 'exit').then(([code]) => code),
  };
}
