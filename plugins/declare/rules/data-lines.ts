// The lines of a .decl file that bind attributes to activities and give their values. They check nothing, so a
// mistyped rule must not pass for one.
import { findTemplate } from './spellings.js';

const BINDING = /^bind\s[^|]*:[^|]*$/i;
const RANGE = /^[^|[]+:\s*(?:integer|float)\s+between\s+\S+\s+and\s+\S+$/i;
/** A key may have colons, as `org:group` does, so the values start at one with a space after it. */
const LIST = /^([^|[]+?):\s[^|[]+$/;

export class DataLines {
  private readonly bound: ReadonlySet<string>;

  constructor(lines: readonly string[]) {
    // The activity and the first key may both have colons, so whatever follows one may be the key.
    const keysIn = (line: string) =>
      line
        .split(',')
        .flatMap((item) => [item, ...Array.from(item.matchAll(/:/g), ({ index }) => item.slice(index + 1))]);
    this.bound = new Set(
      lines.filter((line) => BINDING.test(line)).flatMap((line) => keysIn(line).map((key) => key.trim())),
    );
  }

  /** Whether the line can be nothing but a binding or a definition. */
  isCertain(line: string): boolean {
    if (BINDING.test(line) || RANGE.test(line)) return true;
    const [, keys] = /^(.+?):(?:\s|$)/.exec(line) ?? /^(.+):/.exec(line) ?? [];
    return keys?.split(',').every((key) => this.bound.has(key.trim())) ?? false;
  }

  /** The keys of a list of values that nothing binds, unless a template's name among them makes it a mistyped rule. */
  unboundKeys(line: string): string | undefined {
    const [, keys] = LIST.exec(line) ?? [];
    const words = keys?.split(/[^A-Za-z\d]+/, 4) ?? [];
    return words.some((_, at) => findTemplate(words.slice(0, at + 1).join(''))) ? undefined : keys;
  }
}
