// The files that plugins receive: those of the files folder, which can also hold a stored object.
import type { DiskFile } from '../../sdk/plugin/bulk/disk-file.js';
import type { Monitor } from '../../sdk/plugin/context.js';
import type { InputFile, OutputFile } from '../../sdk/plugin/files.js';
import type { FileRef } from '../files/file-errors.js';
import { inputFile } from '../files/input-file.js';
import { BufferedOutput } from '../files/output-file.js';
import { fromArchive, sourceInFile, sourceInMemory, toArchive } from './archive.js';
import type { TypeSource } from './codec.js';

/** `opened` is the same file, held open by the host so that a large object can stay in it. */
export function importedFile(ref: FileRef, monitor: Monitor, types: TypeSource, opened?: DiskFile): InputFile {
  const file = inputFile(ref, monitor, opened);
  async function load(): Promise<object> {
    const plain = opened && sourceInFile(opened);
    // A packed file cannot be read at random.
    const isPlain = plain && plain.size > 6 && plain.read(0, 6).toString() === 'sluice';
    return fromArchive('object', isPlain ? plain : sourceInMemory(file.name, [await file.bytes()]), types);
  }
  return { ...file, load };
}

export class ExportedFile extends BufferedOutput implements OutputFile {
  store(object: object): void {
    for (const piece of toArchive('object', object)) this.write(piece);
  }
}
