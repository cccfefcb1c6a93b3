import { closedCases, openMarks } from 'sluice-pm/experimental';
import { callAlign } from 'sluice-pm/plugins/alignments';
import {
  Analyser,
  type Context,
  didYouMean,
  EventLog,
  formatValue,
  oneOf,
  PetriNet,
  SluiceError,
  Transformer,
  Type,
  withStochasticMap,
} from 'sluice-pm/sdk';
import type { Aggregate } from './aggregate.js';
import { measurePerformance, PerformanceMap } from './performance-map.js';
import type { SilentTiming } from './timed-replay.js';
import { estimateStochasticMap, hasTimes, slowCases, untimedRemark } from './uses.js';

type Args = { log: EventLog; net: PetriNet };
const inputs = { log: EventLog, net: PetriNet };

async function alignTimed({ log, net }: Args, context: Context) {
  if (log.eventCount > 0 && !hasTimes(log)) context.warn('No event of the log has a time, so nothing can be timed.');
  // The waits that an open case has behind it are as real as any.
  const open = openMarks(log)?.count;
  if (open)
    context.note(
      `Taken in, though they are open: ${formatValue(open)} of ${formatValue(log.caseCount)} cases. Their waits so far count, and the steps that they have yet to take count as skipped.`,
    );
  const alignments = await callAlign(context, log, net, true);
  const untimed = untimedRemark(alignments);
  if (untimed) context.warn(untimed);
  return alignments;
}

@Analyser({
  id: 'performance-map',
  title: 'Show times on a model',
  summary: 'Gives how often each transition, place and arc of a model is used, and how long it takes.',
  keywords: ['bottleneck', 'waiting', 'throughput', 'slow', 'delay'],
  description:
    "The log is aligned first. A transition's time runs from when it became enabled to its event, and a case's first event takes none. With start times, waiting and working are also given apart.",
  references: [
    {
      authors: ['van der Aalst, Wil M. P.', 'Adriansyah, Arya', 'van Dongen, Boudewijn F.'],
      title: 'Replaying History on Process Models for Conformance Checking and Performance Analysis',
      year: 2012,
      journal: 'WIREs Data Mining and Knowledge Discovery',
    },
  ],
  examples: [
    'read example.xes | inductive-miner noise=0.2 | performance-map',
    'read example.xes | inductive-miner noise=0.2 | performance-map aggregate=median | write times.svg',
  ],
  inputs,
  outputs: { map: PerformanceMap },
  params: {
    aggregate: oneOf(['mean', 'median', 'min', 'max', 'sum', 'stdev', 'p90', 'p95'], {
      default: 'mean',
      description: 'How the times of all cases become one.',
    }),
    silent: oneOf(['last', 'first'], {
      default: 'last',
      description:
        'Where a wait goes that silent steps precede: to the last point, which is the activity, or to the first of them.',
    }),
  },
})
export class MapPerformance {
  async run(args: Args & { aggregate: Aggregate; silent: SilentTiming }, context: Context) {
    return { map: measurePerformance(await alignTimed(args, context), { ...args, monitor: context }) };
  }
}

@Transformer({
  id: 'filter-slow',
  title: 'Keep cases slow at one activity',
  summary: "Keeps the cases in which an activity's transition took longer than a limit.",
  keywords: ['cases at a bottleneck', 'outlier'],
  examples: ['read example.xes | inductive-miner | filter-slow activity="Ship goods" seconds=3600 | log-summary'],
  inputs,
  outputs: { log: EventLog },
  params: {
    activity: Type.String({ description: 'The activity to time, from when the model enables it.' }),
    seconds: Type.Number({ unit: 'seconds', minimum: 0, description: 'The time that it must exceed.' }),
    keep: Type.Boolean({ default: true, description: 'With false, it keeps all the other cases.' }),
  },
})
export class FilterSlow {
  async run(args: Args & { activity: string; seconds: number; keep: boolean }, context: Context) {
    const { log, net, activity, seconds, keep } = args;
    const labels = net.transitions.flatMap(({ label }) => label ?? []);
    if (!labels.includes(activity))
      throw new SluiceError(`The model has no activity "${activity}".${didYouMean(activity, labels)}`);
    const slow = new Set(slowCases(await alignTimed(args, context), activity, seconds, context));
    return { log: log.filterCases(({ index }) => slow.has(index) === keep) };
  }
}

@Transformer({
  id: 'estimate-stochastic',
  title: "Learn a net's probabilities and delays",
  summary: "Gives a net's transitions the weights and delays that a log shows.",
  description:
    'A weight is the firings per case. A delay is the likeliest of an exponential, uniform, normal and lognormal distribution.',
  examples: ['read example.xes | inductive-miner noise=0.2 | estimate-stochastic | simulate cases=100 | dfg'],
  inputs,
  outputs: { net: PetriNet },
})
export class EstimateStochastic {
  async run(args: Args, context: Context) {
    return {
      net: withStochasticMap(
        args.net,
        estimateStochasticMap(await alignTimed({ ...args, log: closedCases(args.log, context) }, context), context),
      ),
    };
  }
}
