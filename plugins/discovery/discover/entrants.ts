// The miners and settings that `discover` tries.
import { isLargeTangle } from 'sluice-pm/plugins/inductive';
import { splitModel } from 'sluice-pm/plugins/split';
import { type Context, type EventLog, type PetriNet, type ProcessTree, treeToNet } from 'sluice-pm/sdk';
import { type Automaton, automatonNet, edgeCount } from './automata/automaton.js';
import { followsModel, usualPaths } from './automata/follows.js';
import { refine } from './automata/refine.js';
import type { Balance } from './balance.js';
import { laneModel } from './lanes/lane-model.js';
import { tracesOf } from './sample.js';

/** A way to make a model. It is called with the cases to learn from, and again with all of them if it wins. */
export interface Entrant {
  readonly name: string;
  /** Why it does not take part. */
  readonly skipped?: string;
  /** `undefined` where the method has nothing to offer for this log. */
  mine(log: EventLog): PetriNet | undefined | Promise<PetriNet | undefined>;
}

const FOLLOWS_NOISES = [0, 0.05, 0.2, 0.5];
const USUAL_SHARES = [0.01, 0.03, 0.08, 0.15, 0.25];
const INDUCTIVE_NOISES = [0, 0.1, 0.2, 0.4];
const SPLIT_SETTINGS = [
  { eta: 0.4, epsilon: 0.1 },
  { eta: 0.1, epsilon: 0.3 },
];
const LANE_NOISES = [0.02, 0.1];
/** In a tangle of more activities, cuts are slow to find, and give nets with too many markings to measure. */
const MOST_ACTIVITIES_TO_CUT = 120;
/** The budget of the search among automata; see `refine`. */
const EFFORT = 400_000_000;
// The catalogue of typed ids is generated from these sources, and so cannot be used in them.
const INDUCTIVE_MINER: string = 'inductive-miner';

export function builtInEntrants(whole: EventLog, balance: Balance, context: Context): Entrant[] {
  const skipped = isLargeTangle(whole, MOST_ACTIVITIES_TO_CUT) ? 'not tried: too many activities' : undefined;
  return [
    improvedFollows(balance, context),
    ...FOLLOWS_NOISES.map((noise) => ({
      name: `follows-miner noise=${noise}`,
      mine(log: EventLog) {
        const traces = tracesOf(log);
        return automatonNet(followsModel(traces, noise, context), traces.names);
      },
    })),
    ...INDUCTIVE_NOISES.map((noise) => ({
      name: `inductive-miner noise=${noise}`,
      skipped,
      mine: async (log: EventLog) =>
        treeToNet((await context.run(INDUCTIVE_MINER, { log, noise })).tree as ProcessTree),
    })),
    ...SPLIT_SETTINGS.map((options) => ({
      name: `split-miner eta=${options.eta} epsilon=${options.epsilon}`,
      mine: (log: EventLog) => splitModel(log, options, context).net,
    })),
    ...LANE_NOISES.map((noise) => ({
      name: `parallel lanes, noise ${noise}`,
      skipped,
      mine: (log: EventLog) => laneModel(tracesOf(log), noise, context),
    })),
  ];
}

/** The best filtered follows model, improved. The second call goes on from where the first stopped. */
function improvedFollows(balance: Balance, context: Context): Entrant {
  let last: { automaton: Automaton; names: readonly string[] } | undefined;
  return {
    name: 'follows model, improved',
    mine(log) {
      const traces = tracesOf(log);
      const starts = [
        ...(last ? [renamed(last.automaton, last.names, traces.names)] : []),
        ...FOLLOWS_NOISES.map((noise) => followsModel(traces, noise, context)),
        ...USUAL_SHARES.map((share) => usualPaths(traces, share)),
      ];
      // Far too large a model is slow to align, and no few edits would make it small enough.
      const limit = Math.max(3 * balance.mostTransitions, Math.min(...starts.map(edgeCount)));
      const automaton = refine(
        starts.filter((start) => edgeCount(start) <= limit),
        traces,
        balance.goal,
        last ? EFFORT / 3 : EFFORT,
        context,
      );
      last = { automaton, names: traces.names };
      return automatonNet(automaton, traces.names);
    },
  };
}

/** The same automaton over a longer list of activities. */
function renamed(automaton: Automaton, from: readonly string[], to: readonly string[]): Automaton {
  const numbers = from.map((name) => to.indexOf(name));
  return automaton.map(({ id, edges }) => ({
    id,
    edges: new Map([...edges].map(([label, target]) => [numbers[label] ?? label, target])),
  }));
}
