import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { InputError } from '../../sdk/plugin/errors.js';
import { explainFileError, type FileRef } from './file-errors.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const COPY_BYTES = 1 << 20;

/**
 * A file in the making. It has no name until it is whole, so it vanishes with a process that is killed in a busy step,
 * when no signal handler could run.
 */
export class Draft {
  readonly descriptor: number;
  private readonly target: string;

  constructor(private readonly file: FileRef) {
    try {
      checkWritable(file);
      fs.mkdirSync(dirname(file.path), { recursive: true });
      this.target = fs.existsSync(file.path) ? fs.realpathSync(file.path) : file.path;
      const temporary = this.temporaryPath();
      this.descriptor = fs.openSync(temporary, 'wx+', 0o600);
      fs.unlinkSync(temporary);
    } catch (error) {
      throw explainFileError(file, error);
    }
  }

  /** Gives it its name, gzipped if that ends in `.gz`, and returns its size. */
  async commit(): Promise<number> {
    const temporary = this.temporaryPath();
    const release = removeOnSignal(temporary);
    try {
      const mode = fs.statSync(this.target, { throwIfNoEntry: false })?.mode;
      const sink = fs.createWriteStream(temporary, { fd: fs.openSync(temporary, 'wx', mode) });
      await (/\.gz$/i.test(this.file.path)
        ? pipeline(this.content(), createGzip(), sink)
        : pipeline(this.content(), sink));
      fs.renameSync(temporary, this.target);
      return sink.bytesWritten;
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw explainFileError(this.file, error);
    } finally {
      release();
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

  private temporaryPath(): string {
    return join(dirname(this.target), `.sluice-${randomBytes(6).toString('hex')}.tmp`);
  }
}

/** Writes a file whole or not at all. */
export async function writeWhole(file: FileRef, pieces: Iterable<string | Uint8Array>): Promise<void> {
  const draft = new Draft(file);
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
    while (!fs.existsSync(folder)) folder = dirname(folder);
    fs.accessSync(`${folder}/.`, fs.constants.W_OK);
  } catch (error) {
    throw explainFileError(file, error);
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
