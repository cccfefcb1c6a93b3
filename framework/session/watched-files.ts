import { relative } from 'node:path';
import { stampOf } from '../files/stamp.js';
import type { Traces } from './result-store.js';

/** The files that a document's results were read from, so that its user can be told when one changes. */
export class WatchedFiles<Reader> {
  /** By name, when each was last found changed. */
  readonly changedAt = new Map<string, number>();
  private readonly reads = new Map<Reader, Traces['files']>();

  constructor(private readonly root: string) {}

  /** The first stamp of a file stays. Else a step that met a change before the next check would hide it. */
  add(reader: Reader, files: Traces['files']): void {
    if (files.size > 0) this.reads.set(reader, new Map([...files, ...(this.reads.get(reader) ?? [])]));
  }

  forget(reader: Reader): void {
    this.reads.delete(reader);
  }

  /** Those whose files have changed. They are forgotten until they read again. */
  staleReaders(): Reader[] {
    return [...this.reads].flatMap(([reader, files]) => {
      const changed = [...files].filter(([path, stamp]) => stampOf(path) !== stamp);
      for (const [path] of changed) this.changedAt.set(relative(this.root, path), Date.now());
      return changed.length > 0 && this.reads.delete(reader) ? [reader] : [];
    });
  }
}
