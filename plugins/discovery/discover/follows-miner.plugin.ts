import { closedCases } from 'sluice-pm/experimental';
import { requireFewActivities, sublogOf } from 'sluice-pm/plugins/inductive';
import { type Context, EventLog, Miner, PetriNet, Type } from 'sluice-pm/sdk';
import { automatonNet } from './automata/automaton.js';
import { followsModel } from './automata/follows.js';

@Miner({
  id: 'follows-miner',
  title: 'Discover a model from direct successions',
  summary: 'Discovers a sound model of which activity directly follows which.',
  keywords: ['DFM', 'directly follows', 'process map', 'discovery'],
  description:
    'It takes out the rarest edge with all the cases that use it, again and again, and replays the cases that are ' +
    'left. The model has no concurrency. Its net has a place for each activity and a transition for each edge.',
  examples: ['read example.xes | follows-miner', 'read example.xes | follows-miner noise=0 | align'],
  references: [
    {
      authors: ['Leemans, Sander J. J.', 'Poppe, Erik', 'Wynn, Moe T.'],
      title: 'Directly Follows-Based Process Mining: Exploration & a Case Study',
      year: 2019,
      conference: 'International Conference on Process Mining (ICPM)',
    },
  ],
  inputs: { log: EventLog },
  outputs: { net: PetriNet },
  params: {
    noise: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.2,
      description: 'The largest share of the cases that the model may leave out.',
    }),
  },
})
export class FollowsMiner {
  run({ log: all, noise }: { log: EventLog; noise: number }, context: Context) {
    const log = closedCases(all, context);
    requireFewActivities(log);
    const traces = sublogOf(log.variants(), log.activities);
    return { net: automatonNet(followsModel(traces, noise, context), traces.names) };
  }
}
