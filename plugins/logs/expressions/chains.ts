// Evaluates a run of terms in a loop, where a call for each operator would overflow the stack.
import type { Clock } from 'sluice-pm/sdk';
import type { Getter } from './names.js';
import type { Expression, Link } from './parse.js';
import { OPERATIONS, type Value } from './values.js';

/** Arithmetic from left to right. `placed` reports a value of the wrong type at its operator. */
export function chainGetter(
  { first, links }: Extract<Expression, { kind: 'chain' }>,
  clock: Clock,
  compile: (term: Expression) => Getter,
  placed: (link: Link, get: Getter) => Getter,
): Getter {
  const start = compile(first);
  let soFar: Value;
  const steps = links.map((link) => {
    const get = compile(link.term);
    const apply = OPERATIONS.get(link.name)?.[1];
    return placed(link, (index, event) => {
      const term = get(index, event);
      return soFar === undefined || term === undefined ? undefined : apply?.([soFar, term], clock);
    });
  });
  return (index, event) => {
    soFar = start(index, event);
    for (const step of steps) soFar = step(index, event);
    return soFar;
  };
}

/** Stops at the first condition that settles it. */
export function junctionGetter(name: 'and' | 'or', conditions: readonly Getter[]): Getter {
  const decisive = name === 'or';
  return (index, event) => {
    for (const holds of conditions) if (holds(index, event) === decisive) return decisive;
    return !decisive;
  };
}
