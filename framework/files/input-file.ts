import { DiskFile } from '../../sdk/plugin/bulk/disk-file.js';
import { type Monitor, unmonitored } from '../../sdk/plugin/context.js';
import { InputError } from '../../sdk/plugin/errors.js';
import type { InputFile } from '../../sdk/plugin/files.js';
import { contentOf, evidentEncoding } from './content.js';
import type { FileRef } from './file-errors.js';

/** Just under the longest string that V8 can hold. */
const MAX_WHOLE_BYTES = 500 << 20;

/** The ways to read a file. `opened` is the same file, held open by the host for objects that stay in it. */
export function inputFile(file: FileRef, monitor: Monitor, opened?: DiskFile): Omit<InputFile, 'load'> {
  const name = file.entry ? `${file.name} (${file.entry})` : file.name;

  async function* chunks(): AsyncGenerator<Uint8Array> {
    let share = 0;
    for await (const chunk of contentOf(file, (read) => (share = read))) {
      monitor.checkpoint();
      yield chunk;
      monitor.progress(share, 1);
    }
  }

  async function bytes(): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks()) {
      size += chunk.length;
      if (size > MAX_WHOLE_BYTES) {
        throw new InputError({ file: name }, 'it is larger than 500 MB, the limit for this format.', 'Split it.');
      }
      pieces.push(chunk);
    }
    return Buffer.concat(pieces);
  }

  async function seekable(): ReturnType<InputFile['seekable']> {
    const whole = opened && (await startsAlike(opened, chunks())) ? opened : await copied(chunks());
    const { size } = whole;
    const read = (position: number, length: number): Uint8Array<ArrayBuffer> => {
      if (!(position >= 0 && length >= 0 && position + length <= size))
        throw new InputError({ file: name }, 'it is damaged or cut short: a part is missing.', 'Use another copy.');
      const part = new Uint8Array(length);
      whole.read(part, position);
      return part;
    };
    return { size, read };
  }

  return {
    name,
    path: file.path,
    chunks,
    bytes,
    seekable,
    text: async (encoding) => decode(name, await bytes(), encoding),
  };
}

/** Whether a file is its own content, and so not packed. A pipe has no size, and can be read only once. */
async function startsAlike(file: DiskFile, content: AsyncIterable<Uint8Array>): Promise<boolean> {
  if (file.size === 0) return false;
  for await (const chunk of content) {
    const head = Buffer.alloc(Math.min(chunk.length, file.size, 64));
    file.read(head, 0);
    return head.equals(chunk.subarray(0, head.length));
  }
  return false;
}

async function copied(content: AsyncIterable<Uint8Array>): Promise<DiskFile> {
  const copy = DiskFile.temporary();
  let size = 0;
  for await (const chunk of content) {
    copy.write(chunk, size);
    size += chunk.length;
  }
  return copy;
}

/** The text of one of the host's own files: a workflow, a configuration, a record. */
export async function readText(file: FileRef): Promise<string> {
  // The YAML parser does not take a bare CR for the end of a line.
  return (await inputFile(file, unmonitored).text()).replace(/\r(?!\n)/g, '\n');
}

function decode(file: string, bytes: Uint8Array, wanted = 'utf-8'): string {
  const encoding = evidentEncoding(bytes) ?? wanted;
  let lenient: TextDecoder;
  try {
    lenient = new TextDecoder(encoding);
  } catch {
    throw new InputError({ file }, `the encoding "${encoding}" is unknown.`, 'Save the file as UTF-8.');
  }
  try {
    // Streaming avoids a fast path of Node 20 that reads windows-1252 as Latin-1.
    const strict = new TextDecoder(encoding, { fatal: true });
    return encoding === 'utf-8' ? strict.decode(bytes) : strict.decode(bytes, { stream: true }) + strict.decode();
  } catch {
    const line = lenient.decode(bytes).split('\uFFFD', 1)[0].split('\n').length;
    throw new InputError({ file, line }, `the text is not valid ${encoding.toUpperCase()}.`, 'Save the file as UTF-8.');
  }
}
