// A value that is no number makes every comparison with numbers false, and a rule with such a condition checks nothing.
import { type EventLog, parseTimestamp } from 'sluice-pm/sdk';
import type { Condition, Operand } from '../rules/condition.js';
import { caseKey } from './predicate.js';

/** A value in a condition that cannot be what it is compared with. With `is`, it may yet be meant: it is never equal. */
export interface Misfit {
  readonly problem: string;
  readonly isEquality: boolean;
}

type Kind = 'number' | 'date';

const SAMPLED = 1000;
const WANTED = { number: 'a number, such as 1500 or 1.5', date: 'a date, such as 2024-03-01' };

export function misfitsIn(node: Condition | Operand, log: EventLog): Misfit[] {
  if ('parts' in node) return node.parts.flatMap((part) => misfitsIn(part, log));
  if ('part' in node) return misfitsIn(node.part, log);
  if (!('left' in node)) return [];
  const { kind, left, right } = node;
  const isArithmetic = '+-*/'.includes(kind);
  const check = (own: Operand, other: Operand): Misfit[] => {
    if (own.kind !== 'literal') return misfitsIn(own, log);
    const wanted = isArithmetic ? 'number' : kindOf(other, log);
    if (!wanted || spells(own.text, wanted)) return [];
    const cure = /^[\d.]+ ?(s|m|min|h|d)$/.test(own.text)
      ? ' The time between two events is the third condition, as in | | |0,3,d.'
      : '';
    return [{ problem: `has "${own.text}" where it needs ${WANTED[wanted]}.${cure}`, isEquality: /^!?=$/.test(kind) }];
  };
  return [...check(left, right), ...check(right, left)];
}

function spells(text: string, kind: Kind): boolean {
  return kind === 'date' ? parseTimestamp(text) !== undefined : text.trim() !== '' && !Number.isNaN(Number(text));
}

/** Of an attribute, the kind that all its first values have. */
function kindOf(operand: Operand, log: EventLog): Kind | undefined {
  if (operand.kind === 'literal') return undefined;
  if (operand.kind !== 'attribute') return 'number';
  const isOfEvents = log.eventAttributes.has(operand.key);
  const table = isOfEvents ? log.eventAttributes : log.caseAttributes;
  const cursor = table.cursor(isOfEvents ? operand.key : caseKey(operand.key));
  const types = new Set<string>();
  for (let row = 0, seen = 0; row < table.length && seen < SAMPLED; row++) {
    const type = cursor.moveTo(row);
    if (type === undefined) continue;
    types.add(type === 'int' || type === 'float' ? 'number' : type);
    seen++;
  }
  return types.size === 1 ? (['number', 'date'] as const).find((kind) => types.has(kind)) : undefined;
}
