// A streaming XML scanner for files that repeat a few tags a million times. A tag is parsed in full once; its
// shape is then remembered with what followed it, and later tags are only compared with the shapes expected next.
import { InputError } from 'sluice-pm/sdk';
import { endOf, kindAt, type MarkupKind } from './delimit.js';
import { checkComment, checkInstruction, countLines, MarkupError, parseTag, resolveReferences } from './markup.js';
import { Shape } from './shape.js';
import { decodeText, TagValue } from './value.js';

export const MAX_DEPTH = 256;
export const MAX_TAG_BYTES = 16 << 20;
const MOST_SHAPES = 10_000;
const LONGEST_SHAPE = 1000;
const NOT_SPACE = /[^ \t\r\n]/;

/** Hears the document. An empty-element tag is only opened. */
export interface ScanHandler<Memo> {
  /** `value` holds only if the shape `hasValue`, and only during the call. */
  open(shape: Shape<Memo>, value: TagValue, line: number): void;
  close(): void;
  /** Text that is more than white space. */
  text(line: number): void;
}

/** Takes UTF-8 in pieces of any size, and checks that it is well-formed. */
export class Scanner<Memo> {
  private store = Buffer.alloc(0);
  private pending = 0;
  private line = 1;
  private stage: 'start' | 'prolog' | 'typed' | 'root' = 'start';
  private readonly open: string[] = [];
  private readonly shapes = new Map<string, Shape<Memo>>();
  private readonly sightings = new Int32Array(1 << 14);
  private readonly value = new TagValue();
  private last = new Shape<Memo>(parseTag('<start>'));

  constructor(
    private readonly file: string,
    private readonly handler: ScanHandler<Memo>,
  ) {}

  write(chunk: Uint8Array): void {
    const size = this.pending + chunk.length;
    if (size > this.store.length) this.store = Buffer.concat([this.store], Math.ceil(size * 1.25));
    this.store.set(chunk, this.pending);
    const bytes = this.store.subarray(0, size);
    const view = new DataView(bytes.buffer, bytes.byteOffset, size);
    this.value.within(bytes, view);
    let at = 0;
    this.explained(() => {
      for (let next = 0; next >= 0; next = this.readAny(bytes, at)) at = this.readExpected(view, next);
      checkLength(size - at);
    });
    this.store.copyWithin(0, at, size);
    this.pending = size - at;
  }

  end(): void {
    // DOS tools end a file with Ctrl-Z.
    const rest = this.store.toString('utf8', 0, this.pending).replace('\x1A', '');
    if (this.open.length === 0 && !rest.includes('<')) this.explained(() => this.readText(rest));
    if (this.stage === 'root' && this.open.length === 0 && !rest.includes('<')) return;
    const place = { file: this.file, line: this.line + countLines(rest) };
    const inside = this.open.length > 0 ? `inside <${this.open.at(-1)}>` : 'too early';
    throw new InputError(place, `the file ends ${inside}, so it was cut short.`, 'Download or export it again.');
  }

  private explained(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof MarkupError)) throw error;
      throw new InputError({ file: this.file, line: this.line }, error.message, error.cure);
    }
  }

  /** Reads tags for as long as each has a shape that has followed the one before. */
  private readExpected(view: DataView, from: number): number {
    const { value } = this;
    const limit = view.byteLength;
    let at = from;
    let rank = 0;
    while (rank < this.last.followers.length) {
      const { followers } = this.last;
      const shape = followers[rank++];
      let end = at + shape.head.length;
      if (end > limit || !shape.head.isAt(view, at)) continue;
      if (shape.quote !== 0) {
        end = value.scan(end, Math.min(limit, at + MAX_TAG_BYTES), shape.quote);
        if (end < 0 || end + shape.tail.length > limit || !shape.tail.isAt(view, end)) continue;
        end += shape.tail.length;
      }
      if (rank > 1) {
        followers[rank - 1] = followers[rank - 2];
        followers[rank - 2] = shape;
      }
      this.line += shape.linesBefore;
      this.emit(shape);
      this.line += shape.linesWithin;
      at = end;
      rank = 0;
    }
    return at;
  }

  private emit(shape: Shape<Memo>): void {
    const { open } = this;
    this.last = shape;
    if (shape.form === 'close') {
      const name = open.pop();
      if (name !== shape.name) {
        throw new MarkupError(`</${shape.name}> comes where ${name ? `<${name}>` : 'nothing'} is open.`);
      }
      this.handler.close();
      return;
    }
    if (open.length === 0) {
      if (this.stage === 'root')
        throw new MarkupError('a second root starts.', 0, 'If two files were joined, split them.');
      this.stage = 'root';
    } else if (open.length >= MAX_DEPTH) {
      throw new MarkupError(`elements nest more than ${MAX_DEPTH} deep, which is the limit.`, 0, 'Flatten them.');
    }
    if (shape.form === 'open') open.push(shape.name);
    this.handler.open(shape, this.value, this.line);
  }

  /** Reads the next piece of markup and the text before it. Gives its end, or -1 if it is not all there yet. */
  private readAny(bytes: Buffer, at: number): number {
    const start = bytes.indexOf(0x3c, at);
    if (start < 0) return -1;
    const { line } = this;
    let place = at;
    try {
      const before = decodeText(bytes, at, start);
      place = start;
      const kind = kindAt(bytes, start);
      const end = kind ? endOf(kind, bytes, start) : -1;
      if (!kind || end < 0) return -1;
      checkLength(end - at);
      place = at;
      this.readText(before);
      place = start;
      this.line = line + countLines(before);
      const markup = decodeText(bytes, start, end);
      if (kind === 'tag') this.readTag(markup, NOT_SPACE.test(before) ? '' : before);
      else this.readOther(kind, markup);
      this.line += countLines(markup);
      return end;
    } catch (error) {
      if (error instanceof MarkupError) {
        const text = bytes.toString('utf8', place, place + error.offset * 4 + 1);
        this.line = line + countLines(bytes.toString('latin1', at, place)) + countLines(text, error.offset);
      }
      throw error;
    }
  }

  private readText(text: string): void {
    const at = text.search(NOT_SPACE);
    if (at < 0) return;
    if (this.open.length === 0) {
      throw new MarkupError('there is text outside the root element.', at, 'Check that this is an XES file.');
    }
    if (text.includes(']]>')) throw new MarkupError('"]]>" stands in text.', text.indexOf(']]>'));
    resolveReferences(text, 0);
    this.handler.text(this.line + countLines(text, at));
  }

  private readTag(text: string, space: string): void {
    const tag = parseTag(text);
    const [head, tail] = tag.hole ? [text.slice(0, tag.hole[0]), text.slice(tag.hole[1])] : [text, ''];
    const spelling = space + head + tail;
    let shape = spelling.length > LONGEST_SHAPE ? undefined : this.shapes.get(spelling);
    if (!shape) {
      shape = new Shape<Memo>(tag);
      if (this.recurs(spelling)) this.remember(spelling, shape.spelt(space, head, tail));
    }
    if (shape.head.length > 0) this.last.precedes(shape);
    this.value.set(tag.attributes.get('value') ?? '');
    this.emit(shape);
  }

  /** The statistics at the top of some logs have thousands of tags that never come again. */
  private recurs(spelling: string): boolean {
    if (spelling.length > LONGEST_SHAPE) return false;
    let hash = 0;
    for (let at = 0; at < spelling.length; at++) hash = (Math.imul(hash, 0x01000193) + spelling.charCodeAt(at)) | 0;
    const slot = (hash ^ (hash >>> 15)) & (this.sightings.length - 1);
    if (this.sightings[slot] === hash) return true;
    this.sightings[slot] = hash;
    return false;
  }

  private remember(spelling: string, shape: Shape<Memo>): void {
    if (this.shapes.size === MOST_SHAPES) {
      for (const known of this.shapes.values()) known.followers.length = 0;
      this.shapes.clear();
    }
    this.shapes.set(spelling, shape);
  }

  private readOther(kind: MarkupKind, text: string): void {
    if (kind === 'comment') checkComment(text);
    else if (kind === 'instruction') checkInstruction(text, this.stage === 'start');
    else if (kind === 'cdata' && this.open.length > 0) this.handler.text(this.line);
    else if (kind === 'doctype' && (this.stage === 'start' || this.stage === 'prolog')) this.stage = 'typed';
    else throw new MarkupError(`a ${kind.toUpperCase()} is out of place.`);
    if (this.stage === 'start') this.stage = 'prolog';
  }
}

function checkLength(bytes: number): void {
  if (bytes <= MAX_TAG_BYTES) return;
  throw new MarkupError(
    `a value or text is longer than ${MAX_TAG_BYTES >> 20} MB, which is the limit.`,
    0,
    'Shorten it.',
  );
}
