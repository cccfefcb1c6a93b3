// The names that RuM, Declare4Py, MINERful and the Declare designer have for the templates.
import { didYouMean, SluiceError } from 'sluice-pm/sdk';
import { isCounting, TEMPLATES, type Template } from './templates.js';

/** `count` is the N of Existence, Absence or Exactly, if the name gives one. */
interface Spelt {
  readonly template: Template;
  readonly count?: number;
}

const squeezed = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

const SPELLINGS = new Map<string, Spelt>([
  ...TEMPLATES.map((template) => [squeezed(template), { template }] as const),
  ...TEMPLATES.map((template) => [squeezed(template.replace('Alternate', 'Alt')), { template }] as const),
  ['participation', { template: 'Existence' }],
  ['atleast', { template: 'Existence' }],
  ['uniqueness', { template: 'Absence', count: 2 }],
  ['stronginit', { template: 'Init' }],
  ['last', { template: 'End' }],
]);
const NUMBERS = ['one', 'two', 'three'];
const MAX_COUNT = 10_000;

export function findTemplate(name: string): Spelt | undefined {
  const [, word, number] = /^(\D*?)(\d*|one|two|three)$/.exec(squeezed(name)) ?? [];
  const count = NUMBERS.indexOf(number) + 1 || Number(number);
  // AtMost2 allows two events, and so does Absence3.
  if (word === 'atmost' && number) return { template: 'Absence', count: count + 1 };
  const spelt = SPELLINGS.get(word);
  if (!spelt || !number) return spelt;
  return isCounting(spelt.template) ? { template: spelt.template, count } : undefined;
}

/** Throws a `SluiceError` for an unknown name; the caller knows where. */
export function templateNamed(name: string): Spelt {
  const spelt = findTemplate(name);
  if (spelt) return spelt;
  const hint = didYouMean(squeezed(name).replace(/\d/g, ''), TEMPLATES) || ` They are: ${TEMPLATES.join(', ')}.`;
  throw new SluiceError(`"${name.trim()}" is no template.${hint}`);
}

/** What a rule says of its N: nothing, unless its template counts. */
export function countOf({ template, count = 1 }: Spelt): { count?: number } {
  if (count < 1 || count > MAX_COUNT) throw new SluiceError(`the number after ${template} must be from 1 to 10,000.`);
  return isCounting(template) ? { count } : {};
}
