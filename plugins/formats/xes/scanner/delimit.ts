import { MarkupError } from './markup.js';

export type MarkupKind = 'tag' | 'comment' | 'cdata' | 'instruction' | 'doctype';

const [LESS, GREATER, BRACKET, DOUBLE_QUOTE, SINGLE_QUOTE, BANG, QUESTION] = Buffer.from('<>["\'!?');
const OPENERS = [
  ['<!--', 'comment'],
  ['<![CDATA[', 'cdata'],
  ['<!DOCTYPE', 'doctype'],
] as const;

/** What starts at a `<`, or `undefined` if more bytes are needed to tell. */
export function kindAt(bytes: Buffer, at: number): MarkupKind | undefined {
  if (at + 1 >= bytes.length) return undefined;
  if (bytes[at + 1] === QUESTION) return 'instruction';
  if (bytes[at + 1] !== BANG) return 'tag';
  const start = bytes.toString('latin1', at, at + 9);
  for (const [opener, kind] of OPENERS) {
    if (start.startsWith(opener)) return kind;
    if (opener.startsWith(start)) return undefined;
  }
  throw new MarkupError('a "<!" starts no comment.');
}

/** Where the markup that starts at `at` ends, or -1 if it goes on past the bytes. */
export function endOf(kind: MarkupKind, bytes: Buffer, at: number): number {
  if (kind === 'comment') return after(bytes, '-->', at + 4);
  if (kind === 'cdata') return after(bytes, ']]>', at + 9);
  if (kind === 'instruction') return after(bytes, '?>', at + 2);
  let quote = 0;
  for (let next = at + 1; next < bytes.length; next++) {
    const byte = bytes[next];
    if (byte === LESS) {
      const cure = 'Look for a missing quote or ">"; in a value, write it as &lt;.';
      throw new MarkupError('a "<" stands inside a tag.', 0, cure);
    }
    if (quote !== 0) quote = byte === quote ? 0 : quote;
    else if (byte === DOUBLE_QUOTE || byte === SINGLE_QUOTE) quote = byte;
    else if (byte === GREATER) return next + 1;
    else if (byte === BRACKET && kind === 'doctype') {
      const problem = 'the DOCTYPE declares entities or other markup, which is never expanded.';
      throw new MarkupError(problem, 0, 'Remove the DOCTYPE, and write the text itself.');
    }
  }
  return -1;
}

function after(bytes: Buffer, closer: string, from: number): number {
  const at = bytes.indexOf(closer, from, 'latin1');
  return at < 0 ? -1 : at + closer.length;
}
