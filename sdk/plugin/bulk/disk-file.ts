import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf, SluiceError } from '../errors.js';

const [IS_USED, IS_CLOSED] = [0, 1];

let openFiles = 0;
const closer = new FinalizationRegistry<() => void>((close) => close());
const closers = new WeakMap<DiskFile, () => void>();

/**
 * An open file that any thread can read. The thread that opened it closes it once nothing there refers to it, so a
 * worker may use one only during the step that was given it.
 */
export class DiskFile {
  static readonly typeId: string = 'DiskFile';

  private constructor(
    /** For messages. */
    readonly name: string,
    private readonly descriptor: number,
    private readonly state: Int32Array,
  ) {}

  /** How many this thread has open. */
  static get openCount(): number {
    return openFiles;
  }

  static open(name: string, path: string, flags = 'r'): DiskFile {
    const [descriptor, state] = [openSync(path, flags, 0o600), new Int32Array(new SharedArrayBuffer(8))];
    const file = new DiskFile(name, descriptor, state);
    const close = closerOf(descriptor, state);
    openFiles++;
    closers.set(file, close);
    closer.register(file, close);
    return file;
  }

  /** An empty file without a name, which vanishes with the process however that ends. */
  static temporary(): DiskFile {
    const path = join(tmpdir(), `sluice-${crypto.randomUUID()}`);
    try {
      const file = DiskFile.open(tmpdir(), path, 'wx+');
      unlinkSync(path);
      return file;
    } catch (error) {
      throw noRoom(error);
    }
  }

  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  /** Notes that an array lies in it. */
  use(): void {
    Atomics.store(this.state, IS_USED, 1);
  }

  closeIfUnused(): void {
    if (Atomics.load(this.state, IS_USED) === 0) closers.get(this)?.();
  }

  read(bytes: Uint8Array, position: number): void {
    this.checkOpen();
    for (let done = 0; done < bytes.length; ) {
      const count = readSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      if (count === 0) throw this.damaged();
      done += count;
    }
  }

  write(bytes: Uint8Array, position: number): void {
    this.checkOpen();
    try {
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      }
    } catch (error) {
      throw noRoom(error);
    }
  }

  damaged(): InputError {
    return new InputError({ file: this.name }, 'it is damaged or cut short: a checksum is wrong.', 'Use another copy.');
  }

  private checkOpen(): void {
    if (this.state[IS_CLOSED] !== 0)
      throw new SluiceError('An object on disk was kept past the step that was given it.');
  }
}

// Outside the class, so that the function holds no reference to the file.
function closerOf(descriptor: number, state: Int32Array): () => void {
  return () => {
    if (Atomics.exchange(state, IS_CLOSED, 1) !== 0) return;
    openFiles--;
    closeSync(descriptor);
  };
}

export function noRoom(cause?: unknown): SluiceError {
  const isFull = /^(ENOSPC|EDQUOT|EFBIG)$/.test((cause as NodeJS.ErrnoException | undefined)?.code ?? '');
  const problem = isFull ? 'that disk is full' : `it cannot be written${cause ? ` (${messageOf(cause)})` : ''}`;
  return new SluiceError(
    `What does not fit in memory goes to ${tmpdir()}, but ${problem}.\nFree some space, set TMPDIR to another folder, or raise --memory.`,
  );
}
