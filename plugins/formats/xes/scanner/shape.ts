import { countLines, type ParsedTag } from './markup.js';

/** Bytes to look for. They are compared eight at a time, as floats: no text that XML allows spells 0 or NaN. */
export class Pattern {
  readonly length: number;
  private readonly bytes: Buffer;
  private readonly words: Float64Array;

  constructor(text: string) {
    const bytes = Buffer.from(text);
    const { length } = bytes;
    this.bytes = bytes;
    this.length = length;
    // The last word overlaps the one before it.
    this.words = new Float64Array(length < 8 ? 0 : Math.ceil(length / 8)).map((_, word) =>
      bytes.readDoubleLE(Math.min(word * 8, length - 8)),
    );
  }

  /** The caller makes sure that there are enough bytes. */
  isAt(view: DataView, at: number): boolean {
    const { words, bytes, length } = this;
    if (length < 8) {
      for (let byte = 0; byte < length; byte++) if (view.getUint8(at + byte) !== bytes[byte]) return false;
      return true;
    }
    const last = words.length - 1;
    for (let word = 0; word < last; word++) if (view.getFloat64(at + word * 8, true) !== words[word]) return false;
    return view.getFloat64(at + length - 8, true) === words[last];
  }
}

const NOTHING = new Pattern('');
const MOST_FOLLOWERS = 48;

/** All the tags that are spelt alike, the white space before them included, but for their attribute `value`. */
export class Shape<Memo = unknown> {
  readonly name: string;
  readonly form: ParsedTag['form'];
  /** Its XML attributes. `value` is that of the first such tag, so use the scanner's instead. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly hasValue: boolean;
  /** The byte that ends the value, or 0 if there is no value. */
  quote = 0;
  head = NOTHING;
  tail = NOTHING;
  linesBefore = 0;
  linesWithin = 0;
  /** The shapes that have come next, the likelier first. */
  readonly followers: Shape<Memo>[] = [];
  /** Whatever the handler has worked out about it. */
  memo: Memo | undefined = undefined;

  constructor({ name, form, attributes, hole }: ParsedTag) {
    this.name = name;
    this.form = form;
    this.attributes = attributes;
    this.hasValue = hole !== undefined;
  }

  /** Learns the text before and after the value, so that the shape can be recognised. */
  spelt(space: string, head: string, tail: string): this {
    this.quote = tail ? tail.charCodeAt(0) : 0;
    this.head = new Pattern(space + head);
    this.tail = new Pattern(tail);
    this.linesBefore = countLines(space);
    this.linesWithin = countLines(head) + countLines(tail);
    return this;
  }

  precedes(next: Shape<Memo>): void {
    if (this.followers.includes(next)) return;
    this.followers[Math.min(this.followers.length, MOST_FOLLOWERS - 1)] = next;
  }
}
