import { type AttributeWriter, DistinctTexts } from 'sluice-pm/experimental';
import type { TagValue } from './scanner/value.js';

const [MOST_KNOWN, LONGEST_KNOWN] = [1 << 14, 200];

/** Finds the codes of a key's strings by their bytes, so that only a new one is decoded. */
export class StringCodes {
  /** Given up for a key that has too many values, such as an id. */
  private known: DistinctTexts | undefined = new DistinctTexts();
  private readonly codes: number[] = [];

  constructor(private readonly writer: AttributeWriter) {}

  codeOf(value: TagValue): number {
    const { known, codes } = this;
    if (!known || !value.isPlain || value.end - value.start > LONGEST_KNOWN) return this.writer.codeOf(value.text());
    const number = known.numberOfBytes(value.view, value.start, value.end);
    if (number === codes.length && codes.push(this.writer.codeOf(value.text())) === MOST_KNOWN) this.known = undefined;
    return codes[number];
  }
}
