// Looks up the attributes of a rule's conditions in a log. Nothing is ever run as code.
import { attributeGetter, compileLeniently, type Expression, type Value } from 'sluice-pm/plugins/expressions';
import type { EventLog } from 'sluice-pm/sdk';
import { parseCondition } from '../rules/condition.js';
import { attributeNamed } from '../rules/condition-tree.js';
import type { Rule } from '../rules/rules.js';

/** The key under which a case would have an attribute that a condition names. */
export function caseKey(key: string): string {
  return key.replace(/^case:/, '');
}

/** A rule's conditions on the activation and on the target, as they read with the keys of a log. */
export function conditionsOn({ activation, target }: Rule, log: EventLog): (Expression | undefined)[] {
  if (!activation && !target) return [];
  const ofCases = [...log.caseAttributes.keys()].flatMap((key) => [key, `case:${key}`]);
  const keys = [...log.eventAttributes.keys(), ...ofCases];
  return [activation, target].map((text) => (text ? parseCondition(text, keys) : undefined));
}

/** A condition, or a part of one, as a function of a case and its two events, all by their indices in the log. */
export function bindCondition(
  condition: Expression,
  log: EventLog,
): (caseIndex: number, activation: number, target: number) => Value {
  // The evaluator passes on one event, which is the activation.
  let currentTarget = 0;
  const get = compileLeniently(log, condition, (name) => {
    const { of, key } = attributeNamed(name);
    if (!log.eventAttributes.has(key)) return attributeGetter(log.caseAttributes, caseKey(key));
    const valueAt = attributeGetter(log.eventAttributes, key);
    return of === 'A' ? (_, activation) => valueAt(activation) : () => valueAt(currentTarget);
  });
  return (caseIndex, activation, target) => {
    currentTarget = target;
    return get(caseIndex, activation);
  };
}
