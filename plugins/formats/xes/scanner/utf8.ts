import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, type InputFile } from 'sluice-pm/sdk';

const HEAD_BYTES = 1024;

/** An XML file's content as UTF-8, without its byte-order mark. UTF-8 itself passes through untouched. */
export async function* utf8Chunks(file: InputFile, wanted?: string): AsyncGenerator<Uint8Array> {
  let head: Uint8Array = new Uint8Array();
  let convert: ((chunk?: Uint8Array) => Uint8Array) | undefined;
  const begin = (): Uint8Array => {
    convert = converter(file.name, encodingOf(head, wanted));
    const first = convert(head);
    return first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf ? first.subarray(3) : first;
  };
  for await (const chunk of file.chunks()) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    head = head.length === 0 ? chunk : Buffer.concat([head, chunk]);
    if (head.length >= HEAD_BYTES) yield begin();
  }
  if (!convert) yield begin();
  if (convert) yield convert();
}

function encodingOf(head: Uint8Array, wanted?: string): string {
  const [a, b, c] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  if (wanted) return wanted;
  const start = Buffer.from(head.subarray(0, HEAD_BYTES)).toString('latin1');
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(start)?.[1];
  // Editors save a file as UTF-8 and leave its declaration as it was.
  const tagsEnd = head.subarray(0, head.lastIndexOf(0x3e) + 1);
  if (!declared || /^(utf-?16|unicode)/i.test(declared) || (!isAscii(tagsEnd) && isUtf8(tagsEnd))) return 'utf-8';
  return declared;
}

function converter(file: string, encoding: string): (chunk?: Uint8Array) => Uint8Array {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError({ file, line: 1 }, `the encoding "${encoding}" is unknown.`, 'Save the file as UTF-8.');
  }
  if (decoder.encoding === 'utf-8') return (chunk) => chunk ?? new Uint8Array();
  return (chunk) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      const cure = 'If it is whole, add encoding= with the one that it was saved in.';
      throw new InputError({ file }, `the text is not valid ${encoding.toUpperCase()}.`, cure);
    }
  };
}
