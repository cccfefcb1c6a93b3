// Keeps a run from replacing a file that it reads. Every file that Sluice writes for a run passes this.
import { realpathSync, statSync } from 'node:fs';
import { UsageError } from '../../sdk/plugin/errors.js';
import type { FileRef } from './file-errors.js';

/** A file that a run reads. */
export interface ReadFile {
  readonly file: FileRef;
  /** The type of object that it is read as. Without one, nothing may replace it. */
  readonly holds?: string;
}

/** Whether what is about to be written is an edited version of an object of this type. */
export type Edits = (typeId: string) => boolean;

export class InputGuard {
  private readonly inputs = new Map<string, ReadFile>();

  constructor(inputs: Iterable<ReadFile> = []) {
    for (const input of inputs) this.add(input);
  }

  add(input: ReadFile): void {
    const identity = identityOf(input.file.path);
    if (identity !== undefined && !this.inputs.has(identity)) this.inputs.set(identity, input);
  }

  /** Writing a log over itself is an edit. Writing its summary there would destroy it, and so this throws. */
  async check(target: FileRef, edits: Edits = () => false): Promise<void> {
    const input = this.inputs.size > 0 && this.inputs.get(identityOf(target.path) ?? '');
    if (!input) return;
    const { file, holds } = input;
    const name = file.path === target.path ? target.name : `${file.name} (which ${target.name} leads to)`;
    if (holds === undefined || !edits(holds)) {
      throw new UsageError(
        `That would replace ${name}, the ${holds ?? 'file'} that this run reads.\nWrite to another file.`,
      );
    }
    const others = await otherContentOf(file);
    if (others)
      throw new UsageError(
        `That would replace ${name}, and its other ${others} would be lost.\nWrite to another file.`,
      );
  }
}

/** The same for every name of one file: through a link, or in other letter case where the file system ignores that. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network drives number no files.
    return ino === 0n ? realpathSync.native(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** What a zip, or a workbook (which is a zip), holds beside the one part that an importer reads. */
async function otherContentOf(file: FileRef): Promise<'files' | 'sheets' | undefined> {
  const members = await (await import('./zip.js')).zipMembers(file).catch((): string[] => []);
  if (file.entry) return members.length > 1 ? 'files' : undefined;
  return members.filter((name) => /(^|\/)\w*sheets\/[^/]+\.xml$/i.test(name)).length > 1 ? 'sheets' : undefined;
}
