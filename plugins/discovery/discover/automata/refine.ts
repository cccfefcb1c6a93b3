// Improves an automaton by hill climbing: make the most promising edits, align again, and keep them if they paid.
import type { Sublog } from 'sluice-pm/plugins/inductive';
import type { Monitor } from 'sluice-pm/sdk';
import { type Automaton, labelsOf, minimised, trimmed } from './automaton.js';
import { type Edit, type Prices, proposeEdits } from './edits.js';
import { Replay, type Totals } from './replay.js';

/** What is to be made as high as possible, given the totals of an automaton and the activities that it has. */
export type Goal = (totals: Totals, activities: readonly string[]) => number;

const MOST_TRIALS = 300;
/** Noting what an event tells takes about as long as aligning it on this many more states. */
const OVERHEAD = 60;

/** The best of the automata, improved. `effort` bounds the events aligned, each weighted by the number of states. */
export function refine(
  starts: readonly Automaton[],
  log: Sublog,
  goal: Goal,
  effort: number,
  monitor: Monitor,
): Automaton {
  let left = effort;
  const replayed = (automaton: Automaton) => {
    monitor.checkpoint();
    left -= log.events.length * (automaton.length + OVERHEAD);
    return new Replay(minimised(automaton), log);
  };
  const worth = ({ totals, automaton }: Pick<Replay, 'totals' | 'automaton'>) =>
    goal(
      totals,
      labelsOf(automaton).map((label) => log.names[label]),
    );
  let best = starts.map(replayed).reduce((a, b) => (worth(b) > worth(a) ? b : a));
  let lastId = best.automaton.reduce((most, { id }) => Math.max(most, id), 0);
  let edits: Edit[] | undefined;
  const failed = new Set<string>();
  for (let trial = 0, batchSize = 4; trial < MOST_TRIALS && left > 0; trial++) {
    edits ??= proposeEdits(best, pricesAt(best.totals, goal));
    const batch = independent(edits, failed, batchSize);
    if (batch.length === 0) break;
    const states = best.automaton.map(({ id, edges }) => ({ id, edges: new Map(edges) }));
    for (const edit of batch) edit.apply(states, () => ++lastId);
    const edited = trimmed(states);
    // Aligning is in vain where the activities that were lost cost more than the edits promised.
    const promised = batch.reduce((sum, { gain }) => sum + gain, 0);
    const replay = edited && worth({ ...best, automaton: edited }) + promised > worth(best) && replayed(edited);
    if (replay && worth(replay) > worth(best)) {
      [best, edits, batchSize] = [replay, undefined, 2 * batch.length];
    } else if (batch.length === 1) failed.add(batch[0].key);
    else batchSize = Math.ceil(batch.length / 3);
  }
  return best.automaton;
}

function pricesAt(totals: Totals, goal: Goal): Prices {
  const price = (key: keyof Totals) => goal(totals, []) - goal({ ...totals, [key]: totals[key] + 1 }, []);
  return {
    deviations: price('deviations'),
    worst: price('worst'),
    allowed: price('allowed'),
    used: price('used'),
    exits: price('exits'),
    edges: price('edges'),
  };
}

/** The first edits that have not failed before, and of which no two share a state. */
function independent(edits: readonly Edit[], failed: ReadonlySet<string>, most: number): Edit[] {
  const taken = new Set<number>();
  const batch: Edit[] = [];
  for (const edit of edits) {
    if (failed.has(edit.key) || edit.states.some((state) => taken.has(state))) continue;
    for (const state of edit.states) taken.add(state);
    if (batch.push(edit) === most) break;
  }
  return batch;
}
