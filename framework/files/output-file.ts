import { writeSync } from 'node:fs';
import type { OutputFile } from '../../sdk/plugin/files.js';
import { explainFileError, type FileRef } from './file-errors.js';

const BUFFER_BYTES = 1 << 18;

/** Collects small pieces, and writes them to a descriptor, which every thread of the process can use. */
export class BufferedOutput implements Omit<OutputFile, 'store'> {
  readonly name: string;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used = 0;
  private closed = false;

  constructor(
    private readonly file: FileRef,
    private readonly descriptor: number,
    /** Throws once the host has given the step up, after which the descriptor may belong to another file. */
    private readonly checkpoint: () => void,
  ) {
    this.name = file.name;
  }

  write(content: string | Uint8Array): void {
    if (this.closed) throw new Error(`${this.name} was written to after its step had ended.`);
    const most = typeof content === 'string' ? content.length * 3 : content.length;
    if (this.used + most > BUFFER_BYTES) this.flush();
    if (most > BUFFER_BYTES) {
      this.emit(typeof content === 'string' ? Buffer.from(content) : content);
    } else if (typeof content === 'string') {
      this.used += this.buffer.write(content, this.used);
    } else {
      this.buffer.set(content, this.used);
      this.used += content.length;
    }
  }

  flush(): void {
    this.emit(this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  close(): void {
    this.closed = true;
  }

  private emit(bytes: Uint8Array): void {
    this.checkpoint();
    try {
      for (let done = 0; done < bytes.length; ) done += writeSync(this.descriptor, bytes, done);
    } catch (error) {
      throw explainFileError(this.file, error);
    }
  }
}
