import { isAscii } from 'node:buffer';
import { InputError, type InputFile } from 'sluice-pm/sdk';

/** The text is not valid in the encoding that was tried. `bytes` holds the fault. */
export class WrongEncoding extends Error {
  constructor(
    readonly bytes: Uint8Array,
    readonly linesBefore: number,
  ) {
    super('The text is in another encoding.');
  }
}

/** The encoding that a byte-order mark, or the zero bytes of UTF-16, give away. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (b > 0xfd && a === 0xff && c === 0 && d === 0) return 'utf-32le';
  if (a === 0 && b === 0 && c === 0xfe) return 'utf-32be';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const start = head.subarray(0, 512);
  for (const [at, byte] of start.entries()) if (byte === 0) zeros[at % 2]++;
  if (Math.max(...zeros) * 8 < start.length || Math.min(...zeros) * 4 > Math.max(...zeros)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The likeliest code page of text that is not UTF-8. */
export async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const text = Buffer.from(bytes).toString('latin1');
  const words = text.match(/[A-Za-z@-~]*[\x80-\xff][@-~\x80-\xff]*/g) ?? [];
  // Western words have an accent here and there. Statistics on so few of them mislead; other scripts have nothing else.
  const foreign = words.filter(
    (word) => word.replace(/[^\x80-\xff]/g, '').length * 2 >= word.length && word.length > 3,
  );
  if (foreign.length * 2 <= words.length) return 'windows-1252';
  const { analyse } = await import('chardet');
  const guesses = analyse(Buffer.from(words.join(' '), 'latin1')).map(({ name }) => name.toLowerCase());
  return guesses.find((name) => !name.startsWith('utf') && decodes(name, bytes)) ?? 'windows-1252';
}

function decodes(encoding: string, bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(bytes.indexOf(10) + 1), { stream: true });
    return true;
  } catch {
    return false;
  }
}

const PIECE_BYTES = 1 << 16;

/** A file's text piece by piece, without its byte-order mark. A piece of plain ASCII is left as bytes. */
export async function* textPieces(file: InputFile, encoding: string): AsyncGenerator<string | Buffer> {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(
      encoding
        .replace(/^utf-?8-sig$/i, 'utf-8')
        .replace(/^latin-/i, 'latin')
        .replace(/^(cp932|ansi)$/i, (name) => (/ansi/i.test(name) ? 'windows-1252' : 'shift_jis')),
      { fatal: true },
    );
  } catch {
    throw new InputError(
      { file: file.name },
      `the encoding "${encoding}" is not supported.`,
      'Save the file as UTF-8.',
    );
  }
  let midLetter = decoder.encoding !== 'utf-8';
  const decode = (bytes?: Uint8Array): string | Buffer => {
    // Most pieces are plain ASCII, which needs no decoder unless the piece before may have ended inside a letter.
    if (bytes && !midLetter && isAscii(bytes)) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    midLetter = decoder.encoding !== 'utf-8' || (bytes?.at(-1) ?? 0) > 0x7f;
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      const valid = new TextDecoder(decoder.encoding)
        .decode(bytes)
        .replace(/^\uFFFD+/, '')
        .split('\uFFFD', 1)[0];
      throw new WrongEncoding(bytes ?? new Uint8Array(), valid.match(/\r\n?|\n/g)?.length ?? 0);
    }
  };
  for await (const chunk of file.chunks()) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield decode(chunk.subarray(at, at + PIECE_BYTES));
  }
  yield decode();
}
