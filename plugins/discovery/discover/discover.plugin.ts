import { closedCases } from 'sluice-pm/experimental';
import { requireFewActivities } from 'sluice-pm/plugins/inductive';
import { mineNet } from 'sluice-pm/plugins/quality';
import { type Context, EventLog, Miner, PetriNet, Type } from 'sluice-pm/sdk';
import { Candidates } from './candidates.js';
import { discoverModel } from './discover.js';

@Miner({
  id: 'discover',
  title: 'Find a good model without tuning',
  summary: 'Finds a good, small and sound model of a log, by trying several miners.',
  keywords: ['discovery', 'automatic', 'best model', 'mine', 'flowchart', 'BPMN'],
  description:
    'It tries miners and settings on some of the cases, improves the best follows model, and judges each model on ' +
    'cases that it did not learn from. The best F-score, less charges for size and omissions, wins, unless a model with ' +
    'concurrency clearly explains the order of the events. A large log is sampled. The same log always gives the same net.',
  examples: ['read example.xes | discover | align | write report.html', 'read example.xes | discover minFitness=0.99'],
  inputs: { log: EventLog },
  outputs: { net: PetriNet, candidates: Candidates },
  params: {
    minFitness: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0,
      description: 'The least fitness that the model must have on the log, at a cost in precision and size.',
    }),
    miners: Type.Array(Type.String(), {
      default: [],
      runs: true,
      description: "Further miners that take part, each an id with its arguments: 'my-miner depth=3,heuristics-miner'.",
    }),
  },
})
export class Discover {
  async run(
    { log: all, minFitness, miners }: { log: EventLog; minFitness: number; miners: string[] },
    context: Context,
  ) {
    const log = closedCases(all, context);
    requireFewActivities(log);
    const guests = miners.map((name) => ({ name, mine: (part: EventLog) => mineNet(context, name, part) }));
    return await discoverModel(log, { minFitness, guests }, context);
  }
}
