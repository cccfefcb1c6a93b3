import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { ROOT } from '../installation.js';
import { Child } from './child.js';
import { type Frame, framesIn, piecesOf } from './frames.js';

// The first entry of the path is the working folder, whose files must not stand in for modules.
const START =
  'import sys; sys.path[:1] = sys.argv[1:2] + [p for p in sys.path[:1] if p]; from sluice_pm._worker import serve; serve(sys.argv[2])';

/** SLUICE_PYTHON, or else that of the active environment. */
function interpreter(): string {
  const { SLUICE_PYTHON, VIRTUAL_ENV, CONDA_PREFIX } = process.env;
  const homes = [VIRTUAL_ENV, CONDA_PREFIX].flatMap((home) => home || []);
  const active = homes.flatMap((home) =>
    ['bin/python', 'Scripts/python.exe', 'python.exe'].map((name) => join(home, name)),
  );
  return SLUICE_PYTHON || (active.find(existsSync) ?? (process.platform === 'win32' ? 'python' : 'python3'));
}

/** Those that are between steps, by the version of the file that they have loaded. */
const idle = new Map<string, PythonProcess[]>();

/** An interpreter with one plugin file loaded. It lasts between steps, since importing a library can take seconds. */
export class PythonProcess {
  readonly child: Child;
  private readonly frames: AsyncGenerator<Frame>;
  private readonly program = interpreter();

  private constructor(path: string) {
    const env = {
      ...process.env,
      PYTHONDONTWRITEBYTECODE: '1',
      PYTHONIOENCODING: 'utf-8',
      PYTHONHASHSEED: process.env.PYTHONHASHSEED ?? '0',
    };
    this.child = new Child(this.program, ['-u', '-c', START, fileURLToPath(new URL('sdk/python', ROOT)), path], {
      env,
    });
    const { stdin, stdout, stderr } = this.child.process;
    stdin?.on('error', () => {});
    stderr?.on('data', (text) => process.stderr.write(text));
    this.frames = framesIn(stdout as Readable);
  }

  static start(path: string): PythonProcess {
    return new PythonProcess(path);
  }

  /** One that is between steps, if there is any. Give it back with `rest`. */
  static wake(version: string): PythonProcess | undefined {
    const found = idle.get(version)?.pop();
    if (found && (found.child.process.exitCode !== null || found.child.process.signalCode))
      return PythonProcess.wake(version);
    found?.child.hold(true);
    return found;
  }

  static endIdle(isWanted: (version: string) => boolean): void {
    for (const version of [...idle.keys()].filter(isWanted)) {
      for (const { child } of idle.get(version) ?? []) child.kill();
      idle.delete(version);
    }
  }

  rest(version: string): void {
    this.child.hold(false);
    idle.set(version, [...(idle.get(version) ?? []), this]);
  }

  send(frame: Frame): void {
    for (const piece of piecesOf(frame)) this.child.process.stdin?.write(piece);
  }

  /** Throws with the reason if the process has ended. */
  async next(): Promise<Frame> {
    const { value } = await this.frames.next();
    if (value) return value;
    const ending = await this.child.ended.catch(() => {
      throw new SluiceError(
        `It needs Python, and "${this.program}" cannot be started.\nInstall Python 3.10 or later (as with "apt install python3" or "winget install Python.Python.3.12"), or name one in SLUICE_PYTHON.`,
      );
    });
    throw new SluiceError(
      `Its Python process ended ${ending ?? 'by itself'}. ${this.child.errors.trim().split('\n').at(-1)}`.trim(),
    );
  }
}

/** The error of a frame of the kind `error`. */
export function pythonError({ head }: Frame): Error {
  const { message, trace, isExplained } = head as unknown as { message: string; trace: string; isExplained: boolean };
  return Object.assign(isExplained ? new SluiceError(message) : new Error(message), { stack: trace });
}
