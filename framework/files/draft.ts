import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { InputError } from '../../sdk/plugin/errors.js';
import { explainFileError, type FileRef } from './file-errors.js';
import type { Edits, InputGuard } from './input-guard.js';
import { rememberFolder, sweepTemporaries, temporaryIn } from './scratch.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The pauses double, so they add up to about 5 seconds. */
const LONGEST_PAUSE_MS = 3000;
const COPY_BYTES = 1 << 20;

/**
 * A file in the making. It has no name until it is whole, so it vanishes with a process that is killed in a busy step,
 * when no signal handler could run.
 */
export class Draft {
  readonly descriptor: number;
  private readonly target: string;

  /** `guard` knows the files that must not be replaced; `null` is for Sluice's own files, such as cache entries. */
  static async open(file: FileRef, guard: InputGuard | null, edits?: Edits): Promise<Draft> {
    await guard?.check(file, edits);
    return new Draft(file);
  }

  private constructor(private readonly file: FileRef) {
    try {
      checkWritable(file);
      fs.mkdirSync(dirname(file.path), { recursive: true });
      this.target = fs.existsSync(file.path) ? fs.realpathSync(file.path) : file.path;
      sweepTemporaries(dirname(this.target));
      const temporary = temporaryIn(dirname(this.target));
      this.descriptor = fs.openSync(temporary, 'wx+', 0o600);
      fs.unlinkSync(temporary);
    } catch (error) {
      throw explainFileError(file, error);
    }
  }

  /** Gives it its name, gzipped if that ends in `.gz` and it is not to stay `asItIs`, and returns its size. */
  async commit(asItIs = false): Promise<number> {
    const temporary = temporaryIn(dirname(this.target));
    const release = removeOnSignal(temporary);
    const forget = rememberFolder(dirname(temporary));
    try {
      const mode = fs.statSync(this.target, { throwIfNoEntry: false })?.mode;
      const sink = fs.createWriteStream(temporary, { fd: fs.openSync(temporary, 'wx', mode) });
      await (!asItIs && /\.gz$/i.test(this.file.path)
        ? pipeline(this.content(), createGzip(), sink)
        : pipeline(this.content(), sink));
      await renameOver(temporary, this.target);
      return sink.bytesWritten;
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw explainFileError(this.file, error);
    } finally {
      release();
      forget();
    }
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  private *content(): Generator<Buffer> {
    for (let position = 0; ; ) {
      const chunk = Buffer.allocUnsafe(COPY_BYTES);
      const size = fs.readSync(this.descriptor, chunk, 0, COPY_BYTES, position);
      if (size === 0) return;
      position += size;
      yield chunk.subarray(0, size);
    }
  }
}

/** Writes a file whole or not at all. */
export async function writeWhole(
  file: FileRef,
  pieces: Iterable<string | Uint8Array>,
  guard: InputGuard | null,
): Promise<void> {
  const draft = await Draft.open(file, guard);
  try {
    for (const piece of pieces) fs.writeFileSync(draft.descriptor, piece);
    await draft.commit();
  } catch (error) {
    throw explainFileError(file, error);
  } finally {
    draft.close();
  }
}

/** Throws if the file could not be written, so that a long run does not find out at its end. */
export function checkWritable(file: FileRef): void {
  try {
    const stats = fs.statSync(file.path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) {
      const what = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new InputError({ file: file.name }, `this is ${what}.`, 'Name a file to write.');
    }
    if (stats) fs.accessSync(file.path, fs.constants.W_OK);
    let folder = dirname(file.path);
    for (; !fs.existsSync(folder); folder = dirname(folder)) {
      if (folder === dirname(folder))
        throw new InputError({ file: file.name }, `there is no drive ${folder}.`, 'Check the path.');
    }
    fs.accessSync(`${folder}/.`, fs.constants.W_OK);
  } catch (error) {
    throw explainFileError(file, error);
  }
}

/** Windows refuses for as long as another program has the target open, as a virus scanner or a preview briefly does. */
async function renameOver(temporary: string, target: string): Promise<void> {
  for (let pause = 10; ; pause *= 2) {
    try {
      return fs.renameSync(temporary, target);
    } catch (error) {
      const isHeld =
        process.platform === 'win32' && /^(EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!isHeld) throw error;
      if (pause > LONGEST_PAUSE_MS) throw Object.assign(error as Error, { code: 'EBUSY' });
      await sleep(pause);
    }
  }
}

const unfinished = new Set<string>();

function removeOnSignal(path: string): () => void {
  if (unfinished.size === 0) for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  unfinished.add(path);
  return () => {
    unfinished.delete(path);
    if (unfinished.size === 0) for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  };
}

function onSignal(signal: NodeJS.Signals): void {
  // With another listener the process lives on, and so the copy can finish.
  if (process.listenerCount(signal) > 1) return;
  for (const path of unfinished) fs.rmSync(path, { force: true });
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}
