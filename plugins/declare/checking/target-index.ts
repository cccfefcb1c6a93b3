// Indexes the targets of a long case, so that an activation need not try them all. The index only rules targets out:
// the whole condition is still checked on the one that it finds.
import { order, typed, type Value } from 'sluice-pm/plugins/expressions';
import type { Plan } from './target-plan.js';
import { type Bound, type TargetFinder, TargetTree } from './target-tree.js';

/** A part of a condition, on the positions of two events in the case that is being checked. */
export type PairValue = (activation: number, target: number) => Value;

/** A time condition. `distance` is in its unit, negative if the second event is earlier, and NaN without a time. */
export interface Window {
  readonly min: number;
  readonly max: number;
  distance(from: number, to: number): number;
}

type Known = NonNullable<Value>;

export function indexTargets(
  targets: readonly number[],
  plans: readonly Plan<PairValue>[],
  window: Window | undefined,
  matches: (activation: number, target: number) => boolean,
): TargetFinder {
  const timed = window ? targets.filter((target) => window.distance(target, target) === 0) : targets;
  const finders = plans.map(({ onActivation, onTarget, equalities, bounds }): TargetFinder => {
    const eligible = timed.filter((target) => onTarget.every((test) => test(target, target)));
    const all = bounds.map(({ test, term }) => valueBound(eligible, test, term));
    if (window) all.unshift(timeBound(window));
    const keyOf = (side: 'ofActivation' | 'ofTarget', at: number) =>
      groupKey(equalities.map((each) => each[side](at, at)));
    const groups = new Map<string | undefined, number[]>();
    for (const target of eligible) {
      const key = keyOf('ofTarget', target);
      if (key !== undefined) groups.get(key)?.push(target) ?? groups.set(key, [target]);
    }
    const trees = new Map(Array.from(groups, ([key, group]) => [key, new TargetTree(group, all, matches)]));
    return (at, from, to) => {
      const tree = onActivation.every((test) => test(at, at)) ? trees.get(keyOf('ofActivation', at)) : undefined;
      return tree?.first(at, from, to) ?? -1;
    };
  });
  return (at, from, to) =>
    finders.reduce((best, find) => {
      const found = find(at, from, best < 0 ? to : best - 1);
      return found < 0 ? best : found;
    }, -1);
}

/** The same for values that can be equal, as a date and its text are. There is none if a value is missing. */
function groupKey(values: readonly Value[]): string | undefined {
  const keys = values.map((value) => {
    if (value === undefined) return undefined;
    const spelt = typed(value);
    return spelt instanceof Date ? Number(spelt) : String(value);
  });
  return keys.includes(undefined) ? undefined : JSON.stringify(keys);
}

/** Numbers, dates and words have no order among each other, so each kind has extremes of its own. */
function valueBound(targets: readonly number[], test: PairValue, term: PairValue): Bound {
  const kindOf = (value: Known) => `${typeof value} ${typeof typed(value)}`;
  const sorted = targets
    .flatMap((target) => {
      const value = term(target, target);
      return value === undefined ? [] : { target, value, spelt: typed(value), kind: kindOf(value) };
    })
    .sort((a, b) => order(a.kind, b.kind) || order(a.spelt, b.spelt) || order(a.value, b.value));
  const ranks = new Map(sorted.map(({ target }, rank) => [target, rank]));
  return {
    extremesOf: (some) =>
      some
        .flatMap((target) => ranks.get(target) ?? [])
        .sort((a, b) => a - b)
        .map((rank) => sorted[rank])
        .filter(({ kind }, at, all) => all[at - 1]?.kind !== kind || all[at + 1]?.kind !== kind)
        .map(({ target }) => target),
    mayHold: (activation, extremes) => extremes.some((target) => test(activation, target)),
  };
}

function timeBound({ min, max, distance }: Window): Bound {
  return {
    extremesOf: (some) => [
      some.reduce((earliest, target) => (distance(earliest, target) < 0 ? target : earliest)),
      some.reduce((latest, target) => (distance(latest, target) > 0 ? target : latest)),
    ],
    mayHold: (activation, [earliest, latest]) => {
      const least = distance(activation, earliest);
      const greatest = distance(activation, latest);
      return (least <= max && greatest >= min) || (least <= -min && greatest >= -max);
    },
  };
}
