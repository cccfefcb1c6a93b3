// Reads the ordinary tags that make up nearly all of a large file, much faster than the full parser does.
// It judges nothing: at anything else, right or wrong, it stops and leaves that to the parser.

/** Hears of what was read. `breaks` counts the line breaks from the start of the scan to the tag. */
export interface TagListener {
  open(name: string, attributes: Record<string, string>, breaks: number): void;
  text?(text: string): void;
  close(name: string): void;
}

/** Where a scan ended: always just after a tag. */
export interface Scan {
  readonly end: number;
  readonly breaks: number;
  /** The elements that it opened and did not close. */
  readonly unclosed: readonly string[];
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML forbids them.
const UNUSUAL = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]|\r(?!\n)|\]\]>/;
const ENTITIES = new Map(Object.entries({ '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" }));
const [SPACE, QUOTE, AMPERSAND, APOSTROPHE, SLASH, LESS, EQUALS, GREATER] = [...' "&\'/<=>'].map((char) =>
  char.charCodeAt(0),
);
/** For each ASCII character: 2 if a name can start with it, 1 if a name can only go on with it. */
const IN_NAME = new Uint8Array(128).map((_, code) =>
  /[A-Za-z_]/.test(String.fromCharCode(code)) ? 2 : Number(/[\d.:-]/.test(String.fromCharCode(code))),
);
/** With this prototype an object inherits no keys, and is faster than one without a prototype. */
const NO_KEYS = Object.create(null);

/** Whether a piece of a document is free of the characters that only the parser can judge. */
export const isPlain = (source: string): boolean => !UNUSUAL.test(source);

export class PlainTags {
  /** Names by their hashes, since a file repeats a few of them. */
  private readonly names: string[] = Array(256).fill('');
  private source = '';
  private at = 0;

  constructor(private readonly listener: TagListener) {}

  /** Reads on from just after a tag, in a source that `isPlain`. It closes only elements that it has opened. */
  scan(source: string, start: number): Scan {
    const { listener } = this;
    const unclosed: string[] = [];
    let end = start;
    let breaks = 0;
    this.source = source;
    // Every loop stops at a "<", so none reads past the end, which would make V8 compile slower code.
    const lastTag = source.lastIndexOf('<', source.length - 2);
    for (let tag = source.indexOf('<', end); tag >= 0 && tag < lastTag; tag = source.indexOf('<', end)) {
      let lines = 0;
      let isLiteral = true;
      for (let at = end; at < tag; at++) {
        const code = source.charCodeAt(at);
        if (code === 10) lines++;
        else if (code === AMPERSAND || code === 13) isLiteral = false;
      }
      const text = isLiteral ? source.slice(end, tag) : decoded(source.slice(end, tag).replaceAll('\r', ''));
      const isClosing = source.charCodeAt(tag + 1) === SLASH;
      this.at = tag + (isClosing ? 2 : 1);
      const name = this.name();
      const attributes = isClosing ? NO_KEYS : this.attributes();
      const isEmpty = !isClosing && source.charCodeAt(this.at) === SLASH;
      if (isEmpty) this.at++;
      if (text === undefined || !name || !attributes || source.charCodeAt(this.at) !== GREATER) break;
      if (isClosing && name !== unclosed[unclosed.length - 1]) break;
      end = this.at + 1;
      breaks += lines;
      if (text) listener.text?.(text);
      if (isClosing) unclosed.pop();
      else listener.open(name, attributes, breaks);
      if (isClosing || isEmpty) listener.close(name);
      else unclosed.push(name);
    }
    return { end, breaks, unclosed };
  }

  /** Empty if there is none. */
  private name(): string {
    const { source, at: start } = this;
    if (IN_NAME[source.charCodeAt(start) & 127] !== 2) return '';
    let at = start;
    let hash = 0;
    for (let code = source.charCodeAt(at); code < 128 && IN_NAME[code] > 0; code = source.charCodeAt(++at))
      hash = (hash * 31 + code) & 255;
    this.at = at;
    const known = this.names[hash];
    if (known.length !== at - start || !source.startsWith(known, start)) this.names[hash] = source.slice(start, at);
    return this.names[hash];
  }

  private attributes(): Record<string, string> | undefined {
    const { source } = this;
    const attributes: Record<string, string> = Object.create(NO_KEYS);
    while (source.charCodeAt(this.at) === SPACE) {
      this.at++;
      const name = this.name();
      if (!name) continue;
      const quote = source.charCodeAt(this.at + 1);
      if (source.charCodeAt(this.at) !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE)) return undefined;
      const start = this.at + 2;
      let at = start;
      let isLiteral = true;
      for (let code = source.charCodeAt(at); code !== quote; code = source.charCodeAt(++at)) {
        if (code < SPACE || code === LESS) return undefined;
        if (code === AMPERSAND) isLiteral = false;
      }
      const value = isLiteral ? source.slice(start, at) : decoded(source.slice(start, at));
      if (value === undefined || attributes[name] !== undefined) return undefined;
      attributes[name] = value;
      this.at = at + 1;
    }
    return attributes;
  }
}

/** Nothing if it has another entity than the five of XML. */
function decoded(text: string): string | undefined {
  if (/&(?!(amp|lt|gt|quot|apos);)/.test(text)) return undefined;
  return text.replace(/&\w+;/g, (entity) => ENTITIES.get(entity) as string);
}
