import { InputError, type InputFile } from 'sluice-pm/sdk';
import { guessCodePage, markedEncoding, textPieces, WrongEncoding } from './encoding.js';

/** One attempt at a text that comes in pieces. */
export interface TextReader<T> {
  write(piece: string): void;
  /** May take a piece of plain ASCII as it is, and says whether it did. */
  writeBytes?(piece: Buffer): boolean;
  end(encoding: string): T;
  /** The line that the next piece starts on. */
  linesSoFar(): number;
}

/** Gives a file's text to a reader. It is tried as UTF-8 first, and read again in a code page if it is not. */
export async function readText<T>(
  file: InputFile,
  asked: string | undefined,
  warn: (message: string) => void,
  begin: () => TextReader<T>,
): Promise<T> {
  let certain: string | undefined;
  for await (const head of file.chunks()) {
    certain = markedEncoding(head) ?? asked;
    if (!certain?.match(/16|32/) && head.subarray(0, 512).filter((byte) => byte === 0).length > 2)
      throw notText(file.name, head);
    break;
  }
  let encoding = certain ?? 'utf-8';
  for (let attempt = certain ? 2 : 1; ; attempt++) {
    const reading = begin();
    let sawUtf8 = false;
    try {
      for await (const piece of textPieces(file, encoding)) {
        if (typeof piece === 'string') {
          sawUtf8 ||= Buffer.byteLength(piece) > piece.length;
          reading.write(piece);
        } else if (!reading.writeBytes?.(piece)) reading.write(piece.toString('latin1'));
      }
      return reading.end(encoding);
    } catch (error) {
      if (!(error instanceof WrongEncoding)) throw error;
      const place = { file: file.name, line: reading.linesSoFar() + error.linesBefore };
      // A file that began as UTF-8 is damaged or mixed, and a code page would garble its good part.
      if (attempt > 1 || error.bytes.length === 0 || sawUtf8 || hasUtf8(error.bytes)) {
        const cure = 'Save the file as UTF-8, or name its encoding, as in encoding=windows-1252.';
        throw new InputError(place, `the text is not valid ${encoding.toUpperCase()}.`, cure);
      }
      encoding = await guessCodePage(error.bytes);
      warn(`${file.name} is not UTF-8, and is read as ${encoding}. If letters look wrong, add encoding=.`);
    }
  }
}

function hasUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  return (text.match(/[^\p{ASCII}\uFFFD]/gu)?.length ?? 0) > 2 * (text.match(/\uFFFD/g)?.length ?? 0);
}

function notText(file: string, [a, b]: Uint8Array): InputError {
  if (a !== 0xd0 || b !== 0xcf) return new InputError({ file }, 'this is not text.', 'Export the table as CSV.');
  return new InputError({ file }, 'this is an old or encrypted Excel workbook.', 'Save it as .xlsx or as CSV.');
}
