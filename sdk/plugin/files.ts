/** A file to import. The host has already looked inside `.gz` and `.zip`. Each method reads from the start. */
export interface InputFile {
  /** The file as the user named it, for messages. */
  readonly name: string;
  /** Where it lies, to find its neighbours for `context.open`. */
  readonly path: string;
  /** The content piece by piece, never held whole. The host reports progress and checks for cancellation. */
  chunks(): AsyncIterable<Uint8Array>;
  bytes(): Promise<Uint8Array>;
  /** The content as text: by its byte-order mark, else in `encoding` (UTF-8). Invalid bytes are an error. */
  text(encoding?: string): Promise<string>;
  /** The content for reading at any position, during this step. A packed file is first unpacked into TMPDIR. */
  seekable(): Promise<{ readonly size: number; read(position: number, length: number): Uint8Array<ArrayBuffer> }>;
  /** The object that `OutputFile.store` put there. In a large file, its bulk arrays stay on disk until they are used. */
  load(): Promise<object>;
}

/** A file to export. It appears under its name only once the step has succeeded, gzipped if the name ends in `.gz`. */
export interface OutputFile {
  readonly name: string;
  /** Appends text as UTF-8, or bytes. Small pieces are buffered, and a buffer may be reused after the call. */
  write(content: string | Uint8Array): void;
  /** Fills the file with an object, in the host's versioned and checksummed binary format. */
  store(object: object): void;
}
