import { counted } from 'sluice-pm/experimental';
import {
  Analyser,
  type Context,
  EventLog,
  PetriNet,
  parseTimestamp,
  Table,
  Transformer,
  Type,
  UsageError,
} from 'sluice-pm/sdk';
import { playOut } from './play-out.js';

@Transformer({
  id: 'simulate',
  title: 'Generate a log from a model',
  summary: 'Makes a log of random runs of a net or a tree.',
  keywords: ['play-out', 'generate', 'synthetic', 'test data'],
  description:
    'Transitions are chosen by their stochastic weights, or evenly, and take their stochastic delays. A run that misses the final marking is played again.',
  examples: ['read example.xes | inductive-miner noise=0.2 | simulate cases=200 seed=1 | variants'],
  inputs: { net: PetriNet },
  outputs: { log: EventLog },
  params: {
    cases: Type.Integer({ minimum: 0, maximum: 100_000_000, default: 1000, description: 'How many cases to make.' }),
    seed: Type.Integer({ default: 0, description: 'The same seed gives the same log.' }),
    maxLength: Type.Integer({
      minimum: 0,
      maximum: 1_000_000,
      default: 1000,
      description: 'The most events in a case.',
    }),
    start: Type.String({ default: '2024-01-01T00:00:00Z', description: 'When the first case starts, in ISO 8601.' }),
    interval: Type.Number({
      unit: 'seconds',
      minimum: 0,
      default: 3600,
      description: "The seconds from one case's start to the next.",
    }),
    delays: Type.Boolean({
      default: true,
      description: "Whether to use the net's delays. Without any, events are a minute apart.",
    }),
  },
})
export class Simulate {
  run(
    {
      net,
      start,
      ...options
    }: {
      net: PetriNet;
      cases: number;
      seed: number;
      maxLength: number;
      start: string;
      interval: number;
      delays: boolean;
    },
    context: Context,
  ) {
    const time = parseTimestamp(start)?.time;
    if (time === undefined) throw new UsageError(`start must be a time such as 2024-01-31T09:00:00Z, not "${start}".`);
    if (!net.final)
      context.warn('The net has no final marking, so each case runs until it is stuck or has maxLength events.');
    const { log, discarded } = playOut(net, { ...options, start: time, monitor: context });
    if (discarded > 0)
      context.warn(
        `${counted(discarded, 'run')} got stuck or passed maxLength, and ${discarded === 1 ? 'was' : 'were'} played again.`,
      );
    return { log };
  }
}

@Analyser({
  id: 'stochastic-map',
  title: "List a net's probabilities and delays",
  summary: "Lists the weights and delays of a net's transitions.",
  examples: ['read example.xes | inductive-miner noise=0.2 | estimate-stochastic | stochastic-map'],
  inputs: { net: PetriNet },
  outputs: { map: Table },
})
export class ListStochasticMap {
  run({ net }: { net: PetriNet }, context: Context) {
    const rows = net.transitions.flatMap(({ id, label, stochastic }) =>
      stochastic
        ? {
            transition: id,
            activity: label,
            weight: stochastic.weight,
            priority: stochastic.priority,
            ...stochastic.delay,
          }
        : [],
    );
    if (rows.length === 0)
      context.warn('The net has no stochastic data. Get some from a log with estimate-stochastic.');
    return { map: new Table(rows) };
  }
}
