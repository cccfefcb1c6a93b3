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
  /** Its values go one by one with those of the sweep before it, and do not multiply with them. */
  readonly paired?: boolean;
}

/** A plugin's id with its arguments. */
export type StepCall = Pick<StepSyntax, 'id' | 'args'>;

/** A step as it was written, in a chain, a workflow file or a call. */
export interface StepSyntax {
  readonly id: string;
  readonly args: readonly Argument[];
  /** Set on a sweep over steps: the steps to try. `id` and `args` are then the first one's. */
  readonly alternatives?: readonly StepCall[];
  /** Whether those go one by one with the sweep before them. */
  readonly paired?: boolean;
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

function parseStep(chain: string, [first, ...rest]: readonly Word[]): Omit<StepSyntax, 'place' | 'after'> {
  const as = rest.findIndex((word) => isPlain(word, 'as'));
  const name = as < 0 ? undefined : nameAfter(chain, rest.slice(as));
  const args = (as < 0 ? rest : rest.slice(0, as)).map(parseArgument);
  if (!first.steps) return { id: textOf(first.letters), args, name };
  const alternatives = first.steps.map((words) => {
    const step = parseStep(chain, words);
    if (step.name || step.alternatives)
      throw syntaxError(
        chain,
        words[0].start,
        'Put "as NAME" after the braces, and no braces round a step inside them.',
      );
    // Arguments after the braces go to every step in them.
    return { id: step.id, args: [...step.args, ...args] };
  });
  return { ...alternatives[0], alternatives, paired: first.letters[0].char === '&', name };
}

function nameAfter(chain: string, [as, word, more]: readonly Word[]): string {
  if (!word || more) throw syntaxError(chain, as.start, '"as" takes one name and ends its step.');
  const name = textOf(word.letters);
  if (OBJECT_NAME.test(name)) return name;
  throw syntaxError(chain, word.start, 'A name starts with a letter, and has only letters, digits, - and _.');
}

/** The one call that a step stands for, or those of a sweep over steps. */
export function callsOf(step: StepSyntax): readonly StepCall[] {
  return step.alternatives ?? [step];
}

export function isSwept(step: StepSyntax): boolean {
  return step.alternatives !== undefined || step.args.some(({ swept }) => swept);
}

function parseArgument({ letters }: Word): Argument {
  const key = /^[A-Za-z_][\w-]*(?==)/.exec(textOf(letters))?.[0];
  const start = key ? key.length + 1 : 0;
  const pairMark = maskOf(letters).search(/&\{[^{}]*,[^{}]*\}/);
  const alternatives = expandSweeps(letters.filter((_, index) => index >= start && index !== pairMark));
  return {
    key,
    quotedKey: letters.slice(0, start).some(({ quoted }) => quoted),
    choices: alternatives.map(toGiven),
    swept: alternatives.length > 1,
    ...(pairMark >= 0 && { paired: true }),
  };
}

function toGiven(letters: readonly Letter[]): Given {
  const text = textOf(letters);
  return letters[0]?.char === '@' && !letters[0].quoted ? { reference: text.slice(1) } : { text };
}

/** The text with its quoted letters hidden, so that only the special ones match a pattern. */
function maskOf(letters: readonly Letter[]): string {
  return letters.map(({ char, quoted }) => (quoted || char.length > 1 ? '_' : char)).join('');
}

/** Expands each unquoted `{a,b}`. Braces without a comma stay, as they do in a shell. */
function expandSweeps(letters: readonly Letter[]): (readonly Letter[])[] {
  const sweep = /\{[^{}]*,[^{}]*\}/.exec(maskOf(letters));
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
