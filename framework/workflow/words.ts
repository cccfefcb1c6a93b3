import { UsageError } from '../../sdk/plugin/errors.js';
import { parseJson } from '../files/json.js';

/** One character of a word, and whether quoting took its special meaning away. */
export interface Letter {
  readonly char: string;
  readonly quoted: boolean;
}

/** A word of a chain, or the `|` between two steps. */
export interface Word {
  readonly letters: readonly Letter[];
  /** Where it starts in the chain. */
  readonly start: number;
  /** Set on braces in the place of a step: the words of each step inside them. */
  readonly steps?: readonly (readonly Word[])[];
}

const STEP_SWEEP = /^&?\{/;
/** What follows a backslash in a Windows path, and never needs an escape: `out\report.html`, `out\{noise}.pnml`. */
const KEEPS_BACKSLASH = /^([\p{L}\p{N}._]|\{[A-Za-z_][\w-]*\})/u;

export function textOf(letters: readonly Letter[]): string {
  return letters.map(({ char }) => char).join('');
}

/** Whether a word is exactly this text, with no quoting. */
export function isPlain(word: Word | undefined, text: string): boolean {
  return word !== undefined && textOf(word.letters) === text && word.letters.every(({ quoted }) => !quoted);
}

/** Splits a chain into words by the POSIX shell's rules of quoting. Nothing is expanded or substituted. */
export function splitWords(chain: string, from = 0): Word[] {
  const words: Word[] = [];
  for (let at = from; at < chain.length; ) {
    if (/\s/.test(chain[at])) at++;
    else if (chain.startsWith('\\\n', at)) at += 2;
    else if (chain[at] === '#') at = `${chain}\n`.indexOf('\n', at);
    else if (chain[at] === '|') words.push({ letters: [{ char: '|', quoted: false }], start: at++ });
    else if (STEP_SWEEP.test(chain.slice(at, at + 2)) && (words.length === 0 || isPlain(words.at(-1), '|'))) {
      const { parts, end } = stepsInBraces(chain, at);
      const steps = parts.map(([start, stop]) => splitWords(chain.slice(0, stop), start));
      words.push({ letters: [...chain.slice(at, end)].map((char) => ({ char, quoted: false })), start: at, steps });
      at = end;
    } else {
      const letters: Letter[] = [];
      words.push({ letters, start: at });
      at = readWord(chain, at, letters);
    }
  }
  return words;
}

/** Where each step of `{a x=1, b}` starts and stops. A comma parts steps before a space, or right after an id. */
function stepsInBraces(chain: string, open: number): { parts: [number, number][]; end: number } {
  const parts: [number, number][] = [];
  let start = chain.indexOf('{', open) + 1;
  for (let at = start, depth = 0; at < chain.length; at++) {
    const char = chain[at];
    if (char === "'" || char === '"') at = closingQuote(chain, at);
    else if (char === '\\' && !KEEPS_BACKSLASH.test(chain.slice(at + 1))) at++;
    else if (char === '|')
      throw syntaxError(chain, at, 'Braces hold single steps. Close them before the |, or make the steps a workflow.');
    else if (char === '{' || char === '[') depth++;
    else if (depth > 0) depth -= Number(char === '}' || char === ']');
    else if (
      char === '}' ||
      (char === ',' && (/\s/.test(chain[at + 1] ?? '') || /^\s*[\w/-]+$/.test(chain.slice(start, at))))
    ) {
      if (chain.slice(start, at).trim() === '') throw syntaxError(chain, at, 'A step is missing here.');
      parts.push([start, at]);
      start = at + 1;
      if (char === '}') return { parts, end: start };
    }
  }
  throw syntaxError(chain, open, 'This { is never closed.');
}

function readWord(chain: string, start: number, letters: Letter[]): number {
  const add = (text: string, quoted: boolean): void => {
    for (const char of text) letters.push({ char, quoted });
  };
  let at = start;
  let sweepEnd = -1;
  while (at < chain.length && chain[at] !== '|' && (at < sweepEnd || !/\s/.test(chain[at]))) {
    const char = chain[at];
    const json = at === start || chain[at - 1] === '=' ? jsonAt(chain, at) : undefined;
    if (json) {
      add(json, true);
      at += json.length;
    } else if (char === "'" || char === '"') {
      const end = closingQuote(chain, at);
      const inner = chain.slice(at + 1, end);
      add(char === '"' ? inner.replace(/\\([$`"\\])|\\\n/g, '$1') : inner, true);
      at = end + 1;
    } else if (char === '\\' && KEEPS_BACKSLASH.test(chain.slice(at + 1))) {
      add(char, true);
      at++;
    } else if (char === '\\' && at + 1 < chain.length) {
      if (chain[at + 1] !== '\n') add(chain[at + 1], true);
      at += 2;
    } else {
      // A sweep may have spaces after its commas.
      if (char === '{')
        sweepEnd = Math.max(sweepEnd, at + (/^\{[^|{}]*,[^|{}]*\}/.exec(chain.slice(at))?.[0].length ?? 0));
      add(char, false);
      at++;
    }
  }
  return at;
}

function closingQuote(chain: string, start: number): number {
  const quote = chain[start];
  for (let at = start + 1; at < chain.length; at++) {
    if (chain[at] === quote) return at;
    if (quote === '"' && chain[at] === '\\') at++;
  }
  throw syntaxError(chain, start, `This ${quote} is never closed. Close it, or put a backslash before it.`);
}

/** A JSON array or object that makes up the rest of a word is taken as it stands, with its double quotes. */
function jsonAt(chain: string, start: number): string | undefined {
  if (chain[start] !== '[' && chain[start] !== '{') return undefined;
  let depth = 0;
  for (const token of chain.slice(start).matchAll(/"(?:[^"\\]|\\.)*"|[[\]{}]/g)) {
    depth += '[{'.includes(token[0]) ? 1 : ']}'.includes(token[0]) ? -1 : 0;
    if (depth > 0) continue;
    const text = chain.slice(start, start + token.index + 1);
    return /^[\s|]?$/.test(chain.charAt(start + text.length)) && parseJson(text) !== undefined ? text : undefined;
  }
  return undefined;
}

/** An error that shows the chain's line, with a mark under the place. */
export function syntaxError(chain: string, at: number, problem: string): UsageError {
  const before = chain.slice(0, at).split('\n').at(-1) ?? '';
  const after = chain.slice(at).split('\n', 1)[0];
  const shown = before.length > 60 ? `…${before.slice(-59)}` : before;
  return new UsageError(`${problem}\n  ${shown}${after.slice(0, 40)}\n  ${' '.repeat(shown.length)}^`);
}

/** Text as one word of a chain. */
export function quote(text: string): string {
  return /^[\p{L}\p{N}_%+:,./-]+$/u.test(text) && text !== 'as' ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
