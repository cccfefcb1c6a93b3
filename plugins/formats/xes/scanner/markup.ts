// The grammar of XML 1.0, one piece of markup at a time. It is the slow, general path of the scanner.

/** Input that is not XML, or is past a limit. `offset` is the place within the text that was given. */
export class MarkupError extends Error {
  constructor(
    problem: string,
    readonly offset = 0,
    readonly cure = 'Correct it there, or export the file again.',
  ) {
    super(problem);
  }
}

/** A tag, taken apart. */
export interface ParsedTag {
  readonly name: string;
  readonly form: 'open' | 'empty' | 'close';
  readonly attributes: Map<string, string>;
  /** Where the content of the attribute `value` starts and ends in the text. */
  readonly hole?: readonly [number, number];
}

const S = '[ \\t\\r\\n]';
const NAME_START =
  ':A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF' +
  '\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME = `[${NAME_START}][\\u0300-\\u036F${NAME_START}.0-9\\xB7\\u203F\\u2040-]*`;
const TAG_NAME = new RegExp(`</?(${NAME})`, 'uy');
const ATTRIBUTE_START = new RegExp(`${S}+(${NAME})${S}*=${S}*(["'])`, 'uy');
const TAG_END = new RegExp(`${S}*(/?)>$`, 'y');
const INSTRUCTION = new RegExp(`^<\\?(${NAME})(?:${S}|\\?>$)`, 'u');
const pseudoAttribute = (name: string, value: string): string => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^<\\?xml${pseudoAttribute('version', '1\\.\\d+')}(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', '(?:yes|no)')})?${S}*\\?>$`,
);
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML forbids.
const FORBIDDEN = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

export function checkCharacters(text: string): void {
  const at = text.search(FORBIDDEN);
  if (at < 0) return;
  const code = text.charCodeAt(at).toString(16).toUpperCase().padStart(4, '0');
  throw new MarkupError(`XML does not allow the character U+${code}.`, at, 'Remove it, or export the file again.');
}

export function parseTag(text: string): ParsedTag {
  const name = matchAt(TAG_NAME, text, 0)?.[1];
  if (!name) throw new MarkupError('a "<" starts no tag.', 0, 'In text, write it as &lt;.');
  const closing = text[1] === '/';
  const attributes = new Map<string, string>();
  let hole: [number, number] | undefined;
  let at = TAG_NAME.lastIndex;
  for (let found = matchAt(ATTRIBUTE_START, text, at); found && !closing; found = matchAt(ATTRIBUTE_START, text, at)) {
    const [, key, quote] = found;
    const start = ATTRIBUTE_START.lastIndex;
    const end = text.indexOf(quote, start);
    if (end < 0) break;
    if (attributes.has(key)) throw new MarkupError(`<${name}> has "${key}" twice.`, start);
    attributes.set(key, attributeValue(text.slice(start, end), start));
    if (key === 'value') hole = [start, end];
    at = end + 1;
  }
  const end = matchAt(TAG_END, text, at);
  if (!end || (closing && end[1])) {
    throw new MarkupError(`the tag <${name}> is malformed.`, at, 'Check its quotes; in a value, write " as &quot;.');
  }
  return { name, form: closing ? 'close' : end[1] ? 'empty' : 'open', attributes, hole };
}

/** What a quoted value stands for: line ends and tabs become spaces, and references become characters. */
export function attributeValue(raw: string, offset: number): string {
  if (!/[&\t\r\n]/.test(raw)) return raw;
  return resolveReferences(raw.replace(/\r\n?|[\t\n]/g, ' '), offset);
}

export function resolveReferences(text: string, offset: number): string {
  return text.replace(/&(?:(#?\w+);)?/g, (whole, name: string | undefined, at: number) => {
    const character = name && (ENTITIES.get(name) ?? numbered(name));
    if (character) return character;
    if (!name) throw new MarkupError('an "&" starts no reference.', offset + at, 'Write it as &amp;.');
    const problem = `${whole.slice(0, 40)} is no entity or character that XML knows.`;
    throw new MarkupError(problem, offset + at, 'Write the character itself.');
  });
}

function numbered(name: string): string | undefined {
  if (!/^#(\d+|x[\da-fA-F]+)$/.test(name)) return undefined;
  const code = Number(`0${name.slice(1)}`);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return undefined;
  const character = String.fromCodePoint(code);
  return FORBIDDEN.test(character) ? undefined : character;
}

export function checkComment(text: string): void {
  const at = text.indexOf('--', 4);
  if (at < text.length - 3) throw new MarkupError('a comment holds "--".', at);
}

export function checkInstruction(text: string, atStart: boolean): void {
  const target = INSTRUCTION.exec(text)?.[1];
  if (!target) throw new MarkupError('a "<?" starts no instruction.');
  if (target.toLowerCase() !== 'xml') return;
  if (!atStart) throw new MarkupError('an XML declaration comes late.', 0, 'If two files were joined, split them.');
  if (!DECLARATION.test(text)) throw new MarkupError('the XML declaration is malformed.');
}

/** The number of line ends in a text, up to an offset. */
export function countLines(text: string, end = text.length): number {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) lines++;
  for (let at = text.indexOf('\r'); at >= 0 && at < end; at = text.indexOf('\r', at + 1))
    if (text[at + 1] !== '\n') lines++;
  return lines;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
