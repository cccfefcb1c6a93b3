// The rules that the miner tries, on the stand-in activities `a` and `b`.
import type { Rule } from '../rules/rules.js';
import { CHOICES, COUNTING, isSymmetric, RELATIONS, type Relation } from '../rules/templates.js';

const COUNTS = [1, 2, 3];

/** Each is equivalent to a symmetric or succession template, which is tried in its place. */
const EQUIVALENT = /^Not (Responded Existence|(Chain )?(Response|Precedence))$/;

export const UNARY_CANDIDATES: readonly Rule[] = [
  ...(['Init', 'End'] as const).map((template) => ({ template, activities: ['a'] })),
  ...COUNTING.flatMap((template) => COUNTS.map((count) => ({ template, count, activities: ['a'] }))),
];

export const BINARY_CANDIDATES: readonly Rule[] = [...CHOICES, ...(Object.keys(RELATIONS) as Relation[])]
  .filter((template) => !EQUIVALENT.test(template))
  .flatMap((template) => [
    { template, activities: ['a', 'b'] },
    ...(isSymmetric(template) ? [] : [{ template, activities: ['b', 'a'] }]),
  ]);

/** A candidate with real activities in place of the stand-ins. */
export function instantiate(candidate: Rule, a: string, b: string): Rule {
  return { ...candidate, activities: candidate.activities.map((name) => (name === 'a' ? a : b)) };
}
