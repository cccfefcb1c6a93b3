import { UsageError } from '../../sdk/plugin/errors.js';
import type { Given } from '../registry/params.js';
import { isPlain, type Letter, splitWords, syntaxError, textOf, type Word } from './words.js';

/** An argument of a step. With several `choices` it is swept. */
export interface Argument {
  readonly key?: string;
  /** Set when the key was inside quotes, so that the whole word may be a bare value instead. */
  readonly quotedKey?: boolean;
  readonly choices: readonly Given[];
  readonly swept?: boolean;
}

/** A step as it was written, in a chain, a workflow file or a call. */
export interface StepSyntax {
  readonly id: string;
  readonly args: readonly Argument[];
  readonly name?: string;
  /** How messages point to it: `step 2`, `flow.yaml, line 5`. */
  readonly place: string;
  /** The steps that it waits for besides its inputs, by index. */
  readonly after: readonly number[];
}

export const MAX_BRANCHES = 10_000;
export const OBJECT_NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;

/** Parses `id key=value as NAME | id …`. Each step waits for the one before it. */
export function parseChain(chain: string): StepSyntax[] {
  const groups: Word[][] = [[]];
  const words = splitWords(chain);
  if (words.length === 0) throw new UsageError('The chain is empty. Try: read orders.xes | log-summary');
  for (const word of words) {
    if (!isPlain(word, '|')) groups[groups.length - 1].push(word);
    else if (groups[groups.length - 1].length > 0 && word !== words.at(-1)) groups.push([]);
    else throw syntaxError(chain, word.start, 'A | must stand between two steps.');
  }
  return groups.map((group, index) => ({
    ...parseStep(chain, group),
    place: `step ${index + 1}`,
    after: index === 0 ? [] : [index - 1],
  }));
}

function parseStep(chain: string, [id, ...rest]: Word[]): Pick<StepSyntax, 'id' | 'args' | 'name'> {
  const as = rest.findIndex((word) => isPlain(word, 'as'));
  if (as < 0) return { id: textOf(id.letters), args: rest.map(parseArgument) };
  if (as !== rest.length - 2) throw syntaxError(chain, rest[as].start, '"as" takes one name and ends its step.');
  const name = textOf(rest[as + 1].letters);
  if (!OBJECT_NAME.test(name)) {
    throw syntaxError(chain, rest[as + 1].start, 'A name starts with a letter, and has only letters, digits, - and _.');
  }
  return { id: textOf(id.letters), args: rest.slice(0, as).map(parseArgument), name };
}

function parseArgument({ letters }: Word): Argument {
  const key = /^[A-Za-z_][\w-]*(?==)/.exec(textOf(letters))?.[0];
  const start = key ? key.length + 1 : 0;
  const alternatives = expandSweeps(letters.slice(start));
  return {
    key,
    quotedKey: letters.slice(0, start).some(({ quoted }) => quoted),
    choices: alternatives.map(toGiven),
    swept: alternatives.length > 1,
  };
}

function toGiven(letters: readonly Letter[]): Given {
  const text = textOf(letters);
  return letters[0]?.char === '@' && !letters[0].quoted ? { reference: text.slice(1) } : { text };
}

/** Expands each unquoted `{a,b}`. Braces without a comma stay, as they do in a shell. */
function expandSweeps(letters: readonly Letter[]): (readonly Letter[])[] {
  // Quoted letters are masked, so that only the special ones match.
  const mask = letters.map(({ char, quoted }) => (quoted || char.length > 1 ? '_' : char)).join('');
  const sweep = /\{[^{}]*,[^{}]*\}/.exec(mask);
  if (!sweep) return [letters];
  const end = sweep.index + sweep[0].length;
  const tails = expandSweeps(letters.slice(end));
  let from = sweep.index + 1;
  const parts = sweep[0].slice(1, -1).split(',');
  if (parts.length * tails.length > MAX_BRANCHES) throw tooManyBranches();
  return parts.flatMap((part) => {
    const choice = letters.slice(from + part.length - part.trimStart().length, from + part.trimEnd().length);
    from += part.length + 1;
    return tails.map((tail) => [...letters.slice(0, sweep.index), ...choice, ...tail]);
  });
}

export function tooManyBranches(): UsageError {
  return new UsageError(
    `The sweeps multiply to more than ${MAX_BRANCHES} branches, which is the limit. Split the run.`,
  );
}

/** A call from code as a step. */
export function callSyntax(id: string, args: Readonly<Record<string, unknown>> = {}): StepSyntax {
  const given = Object.entries(args).filter(([, value]) => value !== undefined);
  return { id, args: given.map(([key, value]) => ({ key, choices: [{ value }] })), place: '', after: [] };
}
