import { countLines, type ParsedTag } from './markup.js';

/** Bytes to look for, compared four at a time. */
export class Pattern {
  readonly length: number;
  private readonly bytes: Buffer;
  private readonly words: number[] = [];

  constructor(text: string) {
    this.bytes = Buffer.from(text);
    this.length = this.bytes.length;
    for (let at = 0; at + 4 <= this.length; at += 4) this.words.push(this.bytes.readInt32LE(at));
  }

  /** The caller makes sure that there are enough bytes. */
  isAt(view: DataView, at: number): boolean {
    const { words, bytes, length } = this;
    for (let word = 0; word < words.length; word++) {
      if (view.getInt32(at + word * 4, true) !== words[word]) return false;
    }
    for (let byte = length & ~3; byte < length; byte++) if (view.getUint8(at + byte) !== bytes[byte]) return false;
    return true;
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
