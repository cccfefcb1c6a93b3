import { UsageError } from '../../sdk/plugin/errors.js';
import { typeOf } from '../../sdk/plugin/object-type.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import type { Given } from '../registry/params.js';
import type { Entry } from '../registry/registry.js';
import { quote } from './words.js';

/** An argument with one value: in a sweep, that of one branch. */
export interface Chosen {
  readonly key?: string;
  readonly quotedKey?: boolean;
  readonly given: Given;
  readonly swept?: boolean;
}

/** A step's arguments by the name that each one sets. Bare references have none yet. */
export interface SortedArguments {
  readonly named: ReadonlyMap<string, Given>;
  readonly references: readonly Chosen[];
  /** The name that each argument went to. */
  readonly keys: Map<Chosen, string>;
}

/** Gives each argument its name. A bare value goes to the first parameter, or else to the last input. */
export function sortArguments(
  entry: Entry,
  args: readonly Chosen[],
  hostKeys: readonly string[] = [],
): SortedArguments {
  const params = [...hostKeys, ...Object.keys(entry.params.properties)];
  const known = [...params, ...Object.keys(entry.inputs)];
  const sorted = { named: new Map<string, Given>(), references: [] as Chosen[], keys: new Map<Chosen, string>() };
  for (const argument of args) {
    const { key, given } = asBareIfUnknown(argument, known);
    if (key === undefined && 'reference' in given) {
      sorted.references.push(argument);
      continue;
    }
    const name = key ?? params[0] ?? known.at(-1);
    if (name === undefined) throw new UsageError(`It takes no arguments, but got ${givenText(given)}.`);
    if (!known.includes(name)) {
      const choices = known.length > 0 ? `It takes: ${known.join(', ')}.` : 'It takes no arguments.';
      throw new UsageError(`It has no parameter or input "${name}".${didYouMean(name, known)}\n${choices}`);
    }
    if (sorted.named.has(name)) {
      const hint = key
        ? ''
        : ` ${givenText(given)} has no key: put quotes round a value with spaces, and | between steps.`;
      throw new UsageError(`"${name}" is given twice.${hint}`);
    }
    sorted.named.set(name, given);
    sorted.keys.set(argument, name);
  }
  return sorted;
}

function asBareIfUnknown(argument: Chosen, known: readonly string[]): Chosen {
  const { key, quotedKey, given } = argument;
  return key && quotedKey && !known.includes(key) ? { given: { text: `${key}=${plainText(given)}` } } : argument;
}

/** The text of `file=`, `format=` or `entry=`. For `file`, the first bare value serves too. */
export function hostArgument(args: readonly Chosen[], name: string): string | undefined {
  const bare =
    name === 'file'
      ? args.find(({ key, quotedKey, given }) => (!key || quotedKey) && !('reference' in given))
      : undefined;
  const keyed = args.find(({ key }) => key === name);
  const argument = keyed ?? (bare && asBareIfUnknown(bare, []));
  if (argument && 'value' in argument.given && typeof argument.given.value !== 'string') {
    throw new UsageError(`${name} must be text.`);
  }
  return argument && plainText(argument.given);
}

export function plainText(given: Given): string {
  if ('text' in given) return given.text;
  if ('reference' in given) return `@${given.reference}`;
  const type = typeOf(given.value);
  if (type) return `<${type.typeId}>`;
  return typeof given.value === 'object' ? JSON.stringify(given.value) : String(given.value);
}

function givenText(given: Given): string {
  return 'reference' in given || ('value' in given && typeOf(given.value)) ? plainText(given) : quote(plainText(given));
}

/** A step as a user would write it. */
export function stepText(id: string, args: readonly Chosen[], name?: string): string {
  const words = args.map(({ key, given }) => `${key ? `${key}=` : ''}${givenText(given)}`);
  return [id, ...words, ...(name ? ['as', name] : [])].join(' ');
}
