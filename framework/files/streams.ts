// Lets steps read and write what is no file: standard input and output, and buffers and streams from code.
import { createReadStream, createWriteStream, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { explainFileError, type FileRef } from './file-errors.js';
import { removeScratch, scratchPath } from './scratch.js';

export const STANDARD_STREAM = '-';

/** What `read` takes from code in place of a file's name. */
export type Content = Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array>;

/** Receives the bytes of a file, piece by piece. */
export type Sink = (piece: Uint8Array) => void | Promise<void>;

/**
 * One run's `-`. Importers may read twice or at random, and a failed export must give nothing, so both directions go
 * through a temporary file.
 */
export class Streams {
  private readonly folder = scratchPath();
  private spooled?: Promise<FileRef>;
  private readonly outputs: FileRef[] = [];

  constructor(
    private readonly source: () => Content,
    private readonly sink: Sink,
    /** How messages name the input. Its extension tells the format. */
    private readonly name = 'standard input',
  ) {}

  get isRead(): boolean {
    return this.spooled !== undefined;
  }

  get isWritten(): boolean {
    return this.outputs.length > 0;
  }

  input(): Promise<FileRef> {
    this.spooled ??= this.spool(this.fileCalled(this.name, 'in'));
    return this.spooled;
  }

  output(): FileRef {
    return this.outputs[this.outputs.push(this.fileCalled(STANDARD_STREAM, `out-${this.outputs.length}`)) - 1];
  }

  /** Hands on what was written, in the order of the steps. */
  async deliver(): Promise<void> {
    for (const { path } of this.outputs.filter((file) => existsSync(file.path)))
      for await (const piece of createReadStream(path)) await this.sink(piece);
  }

  close(): void {
    if (this.isRead || this.isWritten) removeScratch(this.folder);
  }

  private fileCalled(name: string, stored: string): FileRef {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    return { name, path: join(this.folder, stored), isStream: true };
  }

  private async spool(file: FileRef): Promise<FileRef> {
    const content = this.source();
    const pieces = 'stream' in content ? content.stream() : 'byteLength' in content ? [bytesIn(content)] : content;
    await pipeline(Readable.from(pieces as AsyncIterable<Uint8Array>), createWriteStream(file.path)).catch(
      (error: unknown) => {
        throw explainFileError(file, error);
      },
    );
    return file;
  }
}

const bytesIn = (content: Uint8Array | ArrayBuffer): Uint8Array =>
  'buffer' in content ? content : new Uint8Array(content);

/** A sink that waits for a stream to take each piece. */
export function sinkOf(write: (piece: Uint8Array, done: (error?: Error | null) => void) => unknown): Sink {
  return (piece) => new Promise((resolve, reject) => void write(piece, (error) => (error ? reject(error) : resolve())));
}
