// Turns the bytes of an XML file into text. The byte-order mark decides, then the declaration, then UTF-8.
import { isAscii } from 'node:buffer';
import { InputError, type InputFile } from 'sluice-pm/sdk';

/** A file, or anything else with a name and bytes. */
export type XmlSource = Pick<InputFile, 'name' | 'chunks'>;

const HEAD_BYTES = 1024;
/** It switches character sets in the ISO 2022 encodings. */
const ESCAPE = 27;
const DECLARED = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']*)["']/i;

/** How to decode a file. */
export interface Decoding {
  /** Overrides the declaration. */
  readonly encoding?: string;
  /** Hears of a declaration that the bytes contradict. */
  readonly warn?: (message: string) => void;
}

/** The file's text, piece by piece. `lineNow` is the line that the pieces so far have reached. */
export async function* decodeXml(file: XmlSource, options: Decoding, lineNow: () => number): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let declared: string | undefined;
  const decode = (bytes?: Uint8Array): string => {
    try {
      return decoder?.decode(bytes, { stream: bytes !== undefined }) ?? '';
    } catch {
      const encoding = decoder?.encoding ?? '';
      const valid = new TextDecoder(encoding).decode(bytes).replace(/^\uFFFD+/, '');
      const line = lineNow() + valid.split('\uFFFD', 1)[0].split('\n').length - 1;
      const cure = 'Save the file as UTF-8, or name its encoding, as in encoding=windows-1252.';
      throw new InputError({ file: file.name, line }, `the text is not valid ${encoding.toUpperCase()}.`, cure);
    }
  };
  for await (const chunk of withWholeHead(file.chunks())) {
    if (declared === undefined) {
      declared = DECLARED.exec(latin1(chunk.subarray(0, HEAD_BYTES)))?.[1].trim() || 'utf-8';
      const certain = markedEncoding(chunk) ?? options.encoding;
      if (certain) decoder = decoderFor(certain, file);
    }
    // While all is ASCII, every encoding that is left agrees, and the choice can wait for evidence.
    if (!decoder && (!isAscii(chunk) || chunk.includes(ESCAPE))) decoder = choose(declared, chunk, file, options);
    yield decoder ? decode(chunk) : latin1(chunk);
  }
  yield decode();
}

async function* withWholeHead(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const chunk of chunks) {
    if (!head) yield chunk;
    else head = Buffer.concat([head, chunk]);
    if (head && head.length >= HEAD_BYTES) {
      yield head;
      head = undefined;
    }
  }
  if (head) yield head;
}

function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0) ? 'utf-16be' : undefined;
}

/** Editors save as UTF-8 and leave the declaration alone; text in a Western code page is hardly ever valid UTF-8. */
function choose(declared: string, chunk: Uint8Array, file: XmlSource, { warn }: Decoding): TextDecoder {
  if (/^utf-?(8|16|32)|^unicode$/i.test(declared)) return decoderFor('utf-8', file);
  const decoder = decoderFor(declared, file);
  if (decoder.encoding !== 'windows-1252' || !looksLikeUtf8(chunk)) return decoder;
  warn?.(`${file.name} declares ${declared} but holds UTF-8, and is read as that.`);
  return decoderFor('utf-8', file);
}

function looksLikeUtf8(chunk: Uint8Array): boolean {
  try {
    return /\P{ASCII}/u.test(new TextDecoder('utf-8', { fatal: true }).decode(chunk, { stream: true }));
  } catch {
    return false;
  }
}

function decoderFor(encoding: string, file: XmlSource): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError({ file: file.name }, `the encoding "${encoding}" is unknown.`, 'Save the file as UTF-8.');
  }
}
