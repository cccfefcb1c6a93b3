// Drops the rules that follow from a chain of others, such as Response[a, c] from Response[a, b] and Response[b, c].
import type { Monitor } from 'sluice-pm/sdk';
import type { Rule } from '../rules/rules.js';
import { demandsOf, type Scope } from '../rules/templates.js';

type Direction = 'anywhere' | 'later' | 'earlier';

const DIRECTIONS: Readonly<Record<Scope, Direction>> = {
  anywhere: 'anywhere',
  later: 'later',
  untilNext: 'later',
  next: 'later',
  earlier: 'earlier',
  sincePrevious: 'earlier',
  previous: 'earlier',
};

/** Each rule is judged by those that are still kept, so what is left allows exactly the same traces. */
export function withoutChained(rules: readonly Rule[], monitor: Monitor): Rule[] {
  const kept = new Set(rules);
  const needs = new Map<string, { rule: Rule; scope: Scope; target: string }[]>();
  const bans = new Map<string, Map<string, Rule[]>>();
  for (const rule of rules) {
    for (const { by, scope, forbids } of demandsOf(rule.template)) {
      const [from, target] = [rule.activities[by], rule.activities[1 - by]];
      const need = { rule, scope, target };
      if (!forbids) needs.get(from)?.push(need) ?? needs.set(from, [need]);
      else if (scope === 'anywhere' || scope === 'later') {
        const banned = bans.get(from) ?? new Map<string, Rule[]>();
        bans.set(from, banned.set(target, [...(banned.get(target) ?? []), rule]));
      }
    }
  }
  /** An activity, and all that must happen in a direction from it. */
  const entailed = (start: string, direction: Direction): Set<string> => {
    const reached = new Set([start]);
    for (const from of reached)
      for (const need of needs.get(from) ?? [])
        if (kept.has(need.rule) && (direction === 'anywhere' || DIRECTIONS[need.scope] === direction))
          reached.add(need.target);
    return reached;
  };
  const isBanned = (froms: Set<string>, targets: Set<string>, template?: Rule['template']) =>
    [...froms].some((from) =>
      [...targets].some((target) =>
        bans
          .get(from)
          ?.get(target)
          ?.some((ban) => kept.has(ban) && (!template || ban.template === template)),
      ),
    );
  const follows = ({ template, activities }: Rule): boolean => {
    const [a, b] = activities;
    const neverTogether = () => isBanned(entailed(a, 'anywhere'), entailed(b, 'anywhere'), 'Not Co-Existence');
    if (template === 'Not Co-Existence') return neverTogether();
    const hasOtherNeighbour = (of: string, side: Scope, than: string) =>
      needs.get(of)?.some(({ rule, scope, target }) => kept.has(rule) && scope === side && target !== than);
    if (template === 'Not Chain Succession' && (hasOtherNeighbour(a, 'next', b) || hasOtherNeighbour(b, 'previous', a)))
      return true;
    // If b came after a, then all that b needs later would come after all that a needs earlier.
    if (template === 'Not Succession' || template === 'Not Chain Succession')
      return isBanned(entailed(a, 'earlier'), entailed(b, 'later')) || neverTogether();
    const demands = demandsOf(template);
    return (
      demands.length > 0 &&
      demands.every(
        ({ by, scope, forbids }) =>
          !forbids &&
          scope === DIRECTIONS[scope] &&
          entailed(activities[by], DIRECTIONS[scope]).has(activities[1 - by]),
      )
    );
  };
  for (const rule of rules) {
    monitor.checkpoint();
    kept.delete(rule);
    if (!follows(rule)) kept.add(rule);
  }
  return rules.filter((rule) => kept.has(rule));
}
