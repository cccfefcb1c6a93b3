// Finds the rules of a log by confidence and support: Di Ciccio and Mecella, "On the discovery of declarative control
// flows for artful processes" (2015).
import { type EventLog, formatValue, type Monitor, SluiceError, unmonitored } from 'sluice-pm/sdk';
import { type Rule, Rules } from '../rules/rules.js';
import type { Template } from '../rules/templates.js';
import { BINARY_CANDIDATES, instantiate, UNARY_CANDIDATES } from './candidates.js';
import { withoutChained } from './chains.js';
import { PairLogic } from './pair-logic.js';
import { Tallies, type Tally } from './tallies.js';

export interface MiningOptions {
  readonly confidence: number;
  readonly support: number;
  /** By default, all. */
  readonly templates?: readonly Template[];
  /** Whether to drop the rules that others imply. */
  readonly prune: boolean;
}

const MOST_ACTIVITIES = 500;

/** The rules that passed, by the index of their candidate. */
type Found = Map<number, Rule>;

export function mineRules(log: EventLog, options: MiningOptions, monitor: Monitor = unmonitored): Rules {
  const { activities: names, caseCount } = log;
  if (names.length > MOST_ACTIVITIES) {
    throw new SluiceError(
      `The log has ${formatValue(names.length)} activities, and declare-miner takes ${MOST_ACTIVITIES} at most. Is the activity column right?\n` +
        'Name another with read activity=, or keep fewer activities with filter-events.',
    );
  }
  const passing = (candidates: readonly Rule[], tallies: readonly Tally[], a: number, b: number): Found => {
    const found: Found = new Map();
    for (const [at, { activated, violated }] of tallies.entries()) {
      const [confidence, support] = [(activated - violated) / activated, activated / caseCount];
      if (
        confidence >= options.confidence &&
        support >= options.support &&
        options.templates?.includes(candidates[at].template) !== false
      )
        found.set(at, { ...instantiate(candidates[at], names[a], names[b]), confidence, support });
    }
    return found;
  };
  const tallies = new Tallies(log, monitor);
  const unary = names.map((_, a) => passing(UNARY_CANDIDATES, tallies.ofActivity(a), a, a));
  const logic = options.prune ? new PairLogic() : undefined;
  const [onFirst, onSecond] = [BINARY_CANDIDATES.length, BINARY_CANDIDATES.length + UNARY_CANDIDATES.length];
  const indices = (found: Found, shift: number) => Array.from(found.keys(), (at) => at + shift);
  const prune = (found: Found, shift: number, fixed: readonly number[]) => {
    const needed = logic?.needed(indices(found, shift), fixed);
    for (const at of found.keys()) if (needed && !needed.includes(at + shift)) found.delete(at);
  };
  for (const found of unary) prune(found, onFirst, []);
  const binary: Rule[] = [];
  for (const a of names.keys()) {
    monitor.checkpoint();
    for (let b = a + 1; b < names.length; b++) {
      const found = passing(BINARY_CANDIDATES, tallies.ofPair(a, b), a, b);
      prune(found, 0, [...indices(unary[a], onFirst), ...indices(unary[b], onSecond)]);
      binary.push(...found.values());
    }
  }
  return new Rules(
    [...unary.flatMap((found) => [...found.values()]), ...(logic ? withoutChained(binary, monitor) : binary)],
    names,
  );
}
