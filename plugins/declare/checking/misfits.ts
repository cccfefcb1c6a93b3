// A value that is no number makes every comparison with numbers false, and a rule with such a condition checks nothing.
import type { Expression } from 'sluice-pm/plugins/expressions';
import type { EventLog } from 'sluice-pm/sdk';
import { attributesIn, isEquality, partsOf } from '../rules/condition-tree.js';
import { caseKey } from './bound-condition.js';

/** A value in a condition that cannot be what it is compared with. With `is`, it may yet be meant: it is never equal. */
export interface Misfit {
  readonly problem: string;
  readonly isEquality: boolean;
}

type Kind = 'number' | 'date';

const SAMPLED = 1000;
const WANTED = { number: 'a number, such as 1500 or 1.5', date: 'a date, such as 2024-03-01' };
const TIME_CURE = ' The time between two events is the third condition, as in | | |0,3,d.';

export function misfitsIn(node: Expression, log: EventLog): Misfit[] {
  const parts = partsOf(node);
  const isLoose = node.kind === 'call' && isEquality(node.name);
  return parts.flatMap((part, at): Misfit[] => {
    const other = parts[at === 0 ? 1 : 0];
    if (part.kind === 'chain' && node.kind === 'call' && kindOf(other, log) === 'date') {
      const problem = `compares a date with the result of arithmetic, which is a number.${TIME_CURE}`;
      return [...misfitsIn(part, log), { problem, isEquality: isLoose }];
    }
    if (part.kind !== 'literal') return misfitsIn(part, log);
    const { value, digits: text = '' } = part;
    const wanted = node.kind === 'chain' ? 'number' : kindOf(other, log);
    if (!wanted || wanted === (value instanceof Date ? 'date' : typeof value)) return [];
    const cure = /^[\d.]+ ?(s|m|min|h|d)$/.test(text) ? TIME_CURE : '';
    return [{ problem: `has "${text}" where it needs ${WANTED[wanted]}.${cure}`, isEquality: isLoose }];
  });
}

/** Of an attribute, the kind that all its first values have. */
function kindOf(operand: Expression, log: EventLog): Kind | undefined {
  if (operand.kind === 'literal') return undefined;
  if (operand.kind === 'chain') return 'number';
  const [{ key }] = attributesIn(operand);
  const isOfEvents = log.eventAttributes.has(key);
  const table = isOfEvents ? log.eventAttributes : log.caseAttributes;
  const cursor = table.cursor(isOfEvents ? key : caseKey(key));
  const types = new Set<string>();
  for (let row = 0, seen = 0; row < table.length && seen < SAMPLED; row++) {
    const type = cursor.moveTo(row);
    if (type === undefined) continue;
    types.add(type === 'int' || type === 'float' ? 'number' : type);
    seen++;
  }
  return types.size === 1 ? (['number', 'date'] as const).find((kind) => types.has(kind)) : undefined;
}
