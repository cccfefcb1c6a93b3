import { isAscii } from 'node:buffer';
import { viewOf } from 'sluice-pm/experimental';
import type { TextColumn } from './text-column.js';
import { plainText } from './typed-cells.js';

/** Texts end to end, each behind its length in four bytes. They are read where they lie, with no object for each. */
export class PackedTexts {
  constructor(
    private readonly bytes: Uint8Array,
    readonly length: number,
  ) {}

  /** Fills `codes` with each text's code in a column. */
  codeInto(column: TextColumn, codes: Int32Array): void {
    const { bytes } = this;
    const view = viewOf(bytes);
    const isAllAscii = isAscii(bytes);
    for (let at = 0, end = 0; at < codes.length; at++) {
      const start = end + 4;
      end = start + view.getInt32(end, true);
      if (end < start || end > bytes.length) throw new Error('a text is cut short');
      if (end === start) continue;
      codes[at] =
        isAllAscii || isAsciiWithin(bytes, start, end)
          ? column.codeOfBytes(view, start, end)
          : column.codeOf(plainText(bytes.subarray(start, end)));
    }
  }
}

function isAsciiWithin(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return false;
  return true;
}
