// A step in words, from the phrases of its parameters: "Without Reject order".
import type { FormHints } from '../../sdk/plugin/form-hints.js';
import { formatValue } from '../../sdk/view/format.js';
import type { Schema } from '../registry/declaration.js';
import type { Args } from '../runtime/call.js';

const MAX_ITEMS = 4;
const PLACEHOLDER = /\{(\w*)(?:\|([^}]*))?\}/g;

/** `maxStates` as `Max states`. */
export function spaced(name: string): string {
  const words = name
    .replace(/^sluice\//, '')
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('-', ' ');
  return capitalised(words);
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

function valueText(value: unknown, schema: Schema & FormHints = {}, isPhrased = false): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (typeof value === 'number')
    return schema.unit === 'seconds'
      ? formatValue(value, 'duration')
      : `${value}${schema.unit === 'percent' ? '%' : ''}`;
  if (typeof value === 'string') return value.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)\S*Z$/, '$1 $2 UTC');
  if (!Array.isArray(value)) return formatValue(value);
  const shown = value.slice(0, value.length > MAX_ITEMS + 1 ? MAX_ITEMS : undefined).map((item) => valueText(item));
  const rest = value.length > shown.length ? ` and ${value.length - shown.length} more` : '';
  return shown.join(schema.joiner ?? (isPhrased ? ' or ' : ', ')) + rest;
}

/** Parameters without a phrase are listed by name, after the step's `title`. */
export function sentenceOf(title: string, params: Readonly<Record<string, Schema & FormHints>>, args: Args): string {
  const names = [...new Set([...Object.keys(params), ...Object.keys(args)])];
  const given = names.filter(
    (name) => args[name] !== undefined && JSON.stringify(args[name]) !== JSON.stringify(params[name]?.default),
  );
  const isNegated = given.some((name) => params[name]?.negates && args[name] === false);
  const own = given.filter((name) => !params[name]?.negates);
  if (own.length === 0 || own.some((name) => !params[name]?.phrase)) {
    const listed = given.map(
      (name) =>
        `${(params[name]?.title ?? spaced(name)).replace(/;.*/, '').toLowerCase()} ${valueText(args[name], params[name])}`,
    );
    return [title, listed.join('; ')].filter(Boolean).join(': ');
  }
  const phrasesOf = (name: string): string[] => [params[name].phrase ?? []].flat();
  // One that another's phrase speaks of needs none of its own.
  const told = own.filter(
    (name) => !own.some((other) => [...phrasesOf(other)[0].matchAll(PLACEHOLDER)].some(([, used]) => used === name)),
  );
  const hasOpposite = isNegated && told.length === 1 && phrasesOf(told[0]).length > 1;
  const parts = told.map((name) =>
    phrasesOf(name)[hasOpposite ? 1 : 0].replace(PLACEHOLDER, (_, other: string, otherwise = '') =>
      args[other || name] === undefined ? otherwise : valueText(args[other || name], params[other || name], true),
    ),
  );
  const text = `${isNegated && !hasOpposite ? 'all but: ' : ''}${parts.join(', ')}`;
  // An attribute's name keeps its spelling.
  return phrasesOf(told[0])[0].startsWith('{') && !text.startsWith('all but') ? text : capitalised(text);
}
