import { closedCases } from 'sluice-pm/experimental';
import { requireFewActivities } from 'sluice-pm/plugins/inductive';
import { type Context, EventLog, Miner, PetriNet, Type } from 'sluice-pm/sdk';
import { type SplitOptions, splitModel } from './split-miner.js';

@Miner({
  id: 'split-miner',
  title: 'Discover a net with gateways',
  summary: 'Discovers a sound net with exclusive and parallel gateways, which need not nest.',
  keywords: ['BPMN', 'gateways', 'discovery'],
  description:
    'It filters the follows graph, and keeps every activity on a path from the start to the end. Where the paper ' +
    'would leave an inclusive join, which a Petri net cannot express, it puts the least frequent concurrent ' +
    'activities in order, and says so. Write the net as .bpmn for a diagram with a task for each activity.',
  examples: ['read example.xes | split-miner | write model.bpmn', 'read example.xes | split-miner eta=0 epsilon=0.3'],
  references: [
    {
      authors: ['Augusto, Adriano', 'Conforti, Raffaele', 'Dumas, Marlon', 'La Rosa, Marcello', 'Polyvyanyy, Artem'],
      title: 'Split Miner: Automated Discovery of Accurate and Simple Business Process Models from Event Logs',
      year: 2019,
      journal: 'Knowledge and Information Systems',
      doi: '10.1007/s10115-018-1214-x',
    },
  ],
  inputs: { log: EventLog },
  outputs: { net: PetriNet },
  params: {
    eta: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.4,
      description:
        "The filter: an arc must be more frequent than this quantile of the activities' most frequent arcs, unless " +
        'an activity needs it. 0 keeps all.',
    }),
    epsilon: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.1,
      description:
        'Two activities are concurrent if the counts of their two orders differ by less than this share of their sum.',
    }),
  },
})
export class SplitMiner {
  run({ log: all, ...options }: { log: EventLog } & SplitOptions, context: Context) {
    const log = closedCases(all, context);
    requireFewActivities(log);
    const { net, ordered } = splitModel(log, options, context);
    if (ordered > 0) {
      const pairs =
        ordered === 1 ? 'One pair of concurrent activities was' : `${ordered} pairs of concurrent activities were`;
      context.note(`${pairs} put in order, to keep the net sound.`);
    }
    return { net };
  }
}
