// A rule in plain words: "After Pay, Ship follows within 2 days."
import type { Rule, TimeCondition } from './rules.js';
import { type Demand, demandsOf, type Scope, type Template } from './templates.js';

/** `a` is the activating activity, `b` the target, and `when` the time condition with a space before it, or empty. */
type Wording = (a: string, b: string, when: string) => string;

const WANTED: Readonly<Record<Scope, Wording>> = {
  anywhere: (a, b, when) => `if ${a} happens, ${b} happens too${when}`,
  later: (a, b, when) => `after ${a}, ${b} follows${when}`,
  untilNext: (a, b, when) => `after ${a}, ${b} follows${when}, before it happens again`,
  next: (a, b, when) => `right after ${a} comes ${b}${when}`,
  earlier: (a, b, when) => `${a} happens only after ${b}${when}`,
  sincePrevious: (a, b, when) => `each ${a} needs a new ${b} before it${when}`,
  previous: (a, b, when) => `${a} happens only right after ${b}${when}`,
};

const FORBIDDEN: Readonly<Partial<Record<Scope, Wording>>> = {
  anywhere: (a, b, when) => `if ${a} happens, ${b} does not${when}`,
  later: (a, b, when) => `after ${a}, ${b} never follows${when}`,
  next: (a, b, when) => `right after ${a} never comes ${b}${when}`,
  earlier: (a, b, when) => `${a} never happens after ${b}${when}`,
  previous: (a, b, when) => `${a} never happens right after ${b}${when}`,
};

/** Without conditions, both demands of these can be said at once. */
const JOINED: Readonly<Partial<Record<Template, Wording>>> = {
  'Co-Existence': (a, b) => `${a} and ${b} both happen, or neither does`,
  'Alternate Succession': (a, b) => `${a} and ${b} take turns: first ${a}, then ${b}`,
  'Chain Succession': (a, b) => `${a} and ${b} happen only together, one right after the other`,
  'Not Co-Existence': (a, b) => `${a} and ${b} never happen in the same case`,
  'Not Succession': FORBIDDEN.later,
  'Not Chain Succession': FORBIDDEN.next,
};

const UNITS = { s: 'second', m: 'minute', h: 'hour', d: 'day' } as const;

export function sentenceOf(rule: Rule): string {
  const text = clauseOf(rule);
  // An activity keeps its own spelling at the start of a sentence.
  const startsWithName = rule.activities.some((name) => text.startsWith(`${name} `));
  return `${startsWithName ? text : text[0].toUpperCase() + text.slice(1)}.`;
}

function clauseOf({ template, activities, count = 1, activation, target, time }: Rule): string {
  const named = (at: number, condition?: string) =>
    condition ? `${activities[at]} (where ${condition})` : activities[at];
  const when = time ? ` ${timeText(time)}` : '';
  const worded = ({ by, scope, forbids }: Demand) =>
    ((forbids && FORBIDDEN[scope]) || WANTED[scope])(named(by, activation), named(1 - by, target), when);
  const demands = demandsOf(template);
  const joined = activation || target || time ? undefined : JOINED[template];
  if (demands.length > 0) return joined?.(activities[0], activities[1], '') ?? demands.map(worded).join(', and ');
  const [a, b, early] = [named(0, activation), named(1, target ?? activation), when && `${when} of the case's start`];
  const times = (n: number) => ['', 'once', 'twice'][n] ?? `${n} times`;
  if (template === 'Existence') return `${a} happens at least ${times(count)}${early}`;
  if (template === 'Exactly') return `${a} happens exactly ${times(count)}${early}`;
  if (template === 'Absence')
    return `${a} ${count === 1 ? 'never happens' : `happens at most ${times(count - 1)}`}${early}`;
  if (template === 'Init' || template === 'End')
    return `a case ${template === 'Init' ? 'starts' : 'ends'} with ${a}${early}`;
  return `${a} or ${b} happens${early}${template === 'Choice' ? '' : ', but not both'}`;
}

function timeText({ min, max, unit }: TimeCondition): string {
  return `within ${min > 0 ? `${min} to ` : ''}${max} ${UNITS[unit]}${max === 1 ? '' : 's'}`;
}
